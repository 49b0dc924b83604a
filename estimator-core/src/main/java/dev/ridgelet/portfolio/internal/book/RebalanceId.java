package dev.ridgelet.portfolio.internal.book;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.time.LocalDate;

/**
 * Tells a portfolio's rebalances apart.
 *
 * @param number 1 for the first rebalance as of the date, and more for those after it
 */
public record RebalanceId(LocalDate asOf, int number) {
    /** {@code PORTFOLIO/DATE}, and then {@code PORTFOLIO/DATE/2}. */
    public String of(String portfolio) {
        return portfolio + "/" + asOf + (number > 1 ? "/" + number : "");
    }

    public void writeTo(StoredWriter out) {
        out.writeDate(asOf);
        out.writeInt(number);
    }

    public static RebalanceId readFrom(StoredReader in) {
        return new RebalanceId(in.readDate(), in.readInt());
    }
}
