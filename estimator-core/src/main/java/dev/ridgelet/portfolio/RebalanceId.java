package dev.ridgelet.portfolio;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.time.LocalDate;

/**
 * Tells a portfolio's rebalances apart.
 *
 * @param number 1 for the first rebalance as of the date, and more for those after it
 */
record RebalanceId(LocalDate asOf, int number) {
    /** {@code PORTFOLIO/DATE}, and then {@code PORTFOLIO/DATE/2}. */
    String of(String portfolio) {
        return portfolio + "/" + asOf + (number > 1 ? "/" + number : "");
    }

    void writeTo(StoredWriter out) {
        out.writeDate(asOf);
        out.writeInt(number);
    }

    static RebalanceId readFrom(StoredReader in) {
        return new RebalanceId(in.readDate(), in.readInt());
    }
}
