package dev.ridgelet.app.files.series;

import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.layout.Layout;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.app.files.source.Vocabulary;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What one file says of one instrument, before the dates and the unit are known. */
public final class RawInstrument {
    public final String name;
    /** The name with whatever the vendor has put around it. */
    String written;

    public final String heading;
    public final Source source;
    final Layout layout;
    final Series values = new Series();
    /** The numbers that describe or adjust the values. */
    final Map<Field, Series> beside = new EnumMap<>(Field.class);
    /** Values that may be a vendor's codes for a missing one. Only the unit can tell. */
    final Series codes = new Series();
    /** By the id of the date. */
    final Map<Integer, String> sectors = new HashMap<>();

    /** As the rows name it; empty if they do not. */
    String currency = "";

    /** The first closes that stand beside returns, in the order of the file. They show the returns' unit. */
    final List<Double> firstCloses = new ArrayList<>();

    public int withPercentSign;
    /** Values other than 0, which needs no sign. */
    public int withoutPercentSign;

    public double lowest = Double.POSITIVE_INFINITY;
    public long lowestLine;

    RawInstrument(String name, String written, String heading, Source source, Layout layout) {
        this.name = name;
        this.written = written;
        this.heading = heading;
        this.source = source;
        this.layout = layout;
    }

    boolean isCrsps() {
        return layout.header().cells().stream().anyMatch(Vocabulary::isCrsps)
                && !layout.shape().equals(Layout.WIDE);
    }
}
