package dev.ridgelet.app.topology.store;

import dev.ridgelet.app.events.RebalanceSummary;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.portfolio.internal.rebalance.RebalanceRecord;
import java.time.LocalDate;
import java.util.Map;

/**
 * A published rebalance in brief.
 *
 * @param number its place among the portfolio's recorded rebalances, which a retraction cannot upset
 * @param readings what it read of each market
 */
public record PastRebalance(
        String id,
        long number,
        LocalDate asOf,
        double turnover,
        double gross,
        double forecastVolatility,
        Map<String, RebalanceRecord.Reading> readings)
        implements RebalanceSummary {
    private static final int FORMAT = 1;

    byte[] toBytes() {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeText(id);
        out.writeLong(number);
        out.writeDate(asOf);
        out.writeDouble(turnover);
        out.writeDouble(gross);
        out.writeDouble(forecastVolatility);
        out.writeMap(readings, reading -> reading.writeTo(out));
        return out.toBytes();
    }

    static PastRebalance fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "past rebalance", FORMAT);
        return new PastRebalance(
                in.readText(),
                in.readLong(),
                in.readDate(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readMap(() -> RebalanceRecord.Reading.readFrom(in)));
    }
}
