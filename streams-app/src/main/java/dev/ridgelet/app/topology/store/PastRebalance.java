package dev.ridgelet.app.topology.store;

import dev.ridgelet.app.events.RebalanceSummary;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.portfolio.internal.rebalance.RebalanceRecord;
import java.util.Map;

/**
 * A published rebalance in brief.
 *
 * @param number its place among the portfolio's recorded rebalances, which a retraction cannot upset
 * @param readings what it read of each market
 */
record PastRebalance(RebalanceSummary summary, long number, Map<String, RebalanceRecord.Reading> readings) {
    private static final int FORMAT = 1;

    byte[] toBytes() {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeText(summary.id());
        out.writeLong(number);
        out.writeDate(summary.asOf());
        out.writeDouble(summary.turnover());
        out.writeDouble(summary.gross());
        out.writeDouble(summary.forecastVolatility());
        out.writeMap(readings, reading -> reading.writeTo(out));
        return out.toBytes();
    }

    static PastRebalance fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "past rebalance", FORMAT);
        String id = in.readText();
        long number = in.readLong();
        var summary = new RebalanceSummary(id, in.readDate(), in.readDouble(), in.readDouble(), in.readDouble());
        return new PastRebalance(summary, number, in.readMap(() -> RebalanceRecord.Reading.readFrom(in)));
    }
}
