package dev.ridgelet.app.files.series;

import dev.ridgelet.app.files.source.Source;
import java.util.HashMap;
import java.util.Map;

/** What one file says of one instrument, before the dates and the unit are known. */
public final class RawInstrument {
    public final String name;
    public final String heading;
    public final Source source;
    final Series values = new Series();
    final Series marketCaps = new Series();
    /** By the id of the date. */
    final Map<Integer, String> sectors = new HashMap<>();

    public int withPercentSign;
    /** Values other than 0, which needs no sign. */
    public int withoutPercentSign;

    public double lowest = Double.POSITIVE_INFINITY;
    public long lowestLine;

    RawInstrument(String name, String heading, Source source) {
        this.name = name;
        this.heading = heading;
        this.source = source;
    }
}
