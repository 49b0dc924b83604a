package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.market.internal.history.DatedTable;
import java.time.LocalDate;

/** One version of one closed date of a market. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public final class ClosedDay {
    final DatedTable own;

    ClosedDay(DatedTable own) {
        this.own = own;
    }

    public static ClosedDay fromBytes(byte[] bytes) {
        return new ClosedDay(DatedTable.fromBytes(bytes));
    }

    public byte[] toBytes() {
        return own.toBytes();
    }

    public LocalDate date() {
        return own.version().date();
    }

    public long sequence() {
        return own.version().sequence();
    }

    public ClosedDay sharingNamesWith(ClosedDay other) {
        return new ClosedDay(own.sharingNamesWith(other.own));
    }
}
