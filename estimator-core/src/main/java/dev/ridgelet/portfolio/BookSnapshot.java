package dev.ridgelet.portfolio;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.time.LocalDate;
import java.util.Optional;

/**
 * A report of positions as weights, whose sum falls short of 1 by the share of cash.
 *
 * @param afterWeights the id of the weights that stood when the report came; empty if there were none
 * @param settledShareOfPeak present if the holdings have been drifted on, and stand for all reports and days up to the date
 *     that they are stored under. It is then the book's value over its highest so far.
 */
record BookSnapshot(
        String reportId,
        LocalDate reportDate,
        String afterWeights,
        Holdings holdings,
        Optional<Double> settledShareOfPeak) {
    private static final int FORMAT = 1;

    BookSnapshot settledAt(double shareOfPeak) {
        return new BookSnapshot(reportId, reportDate, afterWeights, holdings, Optional.of(shareOfPeak));
    }

    byte[] toBytes() {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeText(reportId);
        out.writeDate(reportDate);
        out.writeText(afterWeights);
        holdings.writeTo(out);
        out.writeOptional(settledShareOfPeak, out::writeDouble);
        return out.toBytes();
    }

    static BookSnapshot fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "report of positions", FORMAT);
        return new BookSnapshot(
                in.readText(), in.readDate(), in.readText(), Holdings.readFrom(in), in.readOptional(in::readDouble));
    }
}
