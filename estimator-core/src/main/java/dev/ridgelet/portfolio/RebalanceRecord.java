package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.MarketHistory;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.Map;

/** A published rebalance, with all that is needed to make it again. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public final class RebalanceRecord {
    final dev.ridgelet.portfolio.internal.rebalance.RebalanceRecord own;

    RebalanceRecord(dev.ridgelet.portfolio.internal.rebalance.RebalanceRecord own) {
        this.own = own;
    }

    public record Reading(LocalDate reach, long sequence) {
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

    public Map<String, Reading> readings() {
        Map<String, Reading> readings = new LinkedHashMap<>();
        own.readings().forEach((market, read) -> readings.put(market, new Reading(read.reach(), read.sequence())));
        return readings;
    }

    public byte[] toBytes() {
        return own.toBytes();
    }

    public static RebalanceRecord fromBytes(byte[] bytes) {
        return new RebalanceRecord(dev.ridgelet.portfolio.internal.rebalance.RebalanceRecord.fromBytes(bytes));
    }
}
