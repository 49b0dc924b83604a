package dev.ridgelet.app.files;

import java.util.HashMap;
import java.util.Map;

/** What one file says of one instrument, before the dates and the unit are known. */
final class RawInstrument {
    final String name;
    final String heading;
    final Source source;
    final Series values = new Series();
    final Series marketCaps = new Series();
    /** By the id of the date. */
    final Map<Integer, String> sectors = new HashMap<>();

    int withPercentSign;
    /** Values other than 0, which needs no sign. */
    int withoutPercentSign;

    double lowest = Double.POSITIVE_INFINITY;
    long lowestLine;

    RawInstrument(String name, String heading, Source source) {
        this.name = name;
        this.heading = heading;
        this.source = source;
    }
}
