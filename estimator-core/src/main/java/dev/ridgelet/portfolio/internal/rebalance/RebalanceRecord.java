package dev.ridgelet.portfolio.internal.rebalance;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.internal.book.Holdings;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Map;

/**
 * A published rebalance: all that is needed to make it again, and what came out. Immutable.
 *
 * @param readings by market
 * @param inputs kept as bytes, since restating risk needs only the target, and must not fail on a setting that it cannot read.
 *     They are not to be changed.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record RebalanceRecord(Map<String, Reading> readings, Holdings target, double forecastVariance, byte[] inputs) {
    private static final int FORMAT = 1;

    /**
     * What a rebalance read of one market.
     *
     * @param reach no earlier date had any effect on it
     * @param sequence it saw every version up to this one, and no other
     */
    public record Reading(LocalDate reach, long sequence) {
        /** Whether the history still has every date that was read. */
        public boolean isStoredIn(MarketHistory history) {
            return !history.firstDate().isAfter(reach);
        }

        public void writeTo(StoredWriter out) {
            out.writeDate(reach);
            out.writeLong(sequence);
        }

        public static Reading readFrom(StoredReader in) {
            return new Reading(in.readDate(), in.readLong());
        }
    }

    public RebalanceRecord {
        readings = Collections.unmodifiableMap(readings);
    }

    public static RebalanceRecord of(DueRebalance due, Rebalance rebalance) {

        return new RebalanceRecord(
                due.readings(),
                rebalance.solution().toHoldings(),
                rebalance.solution().forecastVariance(),
                due.inputs().toBytes());
    }

    /** A copy, since holdings drift. */
    @Override
    public Holdings target() {
        return target.fresh();
    }

    public byte[] toBytes() {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeMap(readings, reading -> reading.writeTo(out));
        target.writeTo(out);
        out.writeDouble(forecastVariance);
        out.writeBytes(inputs);
        return out.toBytes();
    }

    public static RebalanceRecord fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "record of a rebalance", FORMAT);
        return new RebalanceRecord(
                in.readMap(() -> Reading.readFrom(in)), Holdings.readFrom(in), in.readDouble(), in.readBytes());
    }
}
