package dev.ridgelet.portfolio;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.MarketHistory;
import java.time.LocalDate;
import java.util.Map;
import java.util.TreeMap;

/** Everything that a portfolio must remember across a restart. */
final class PortfolioState {
    /** Format 2 adds {@link #announced} at the end of format 1. */
    private static final int FORMAT = 2;

    /** The last closed date of the lead market that has been dealt with. */
    LocalDate cursor = MarketHistory.NEVER;
    /** The end of the last period that has had its rebalance, or its notice that there is none. */
    LocalDate settledThrough = MarketHistory.NEVER;
    /** The as-of date of that rebalance or notice. Later ones are strictly later, so that no id repeats. */
    LocalDate lastDecided = MarketHistory.NEVER;
    /** For each market, the newest version that the portfolio has seen whatever its date. */
    final Map<String, Long> seen = new TreeMap<>();

    ModelBook book = new ModelBook();
    Profiles profiles = Profiles.NONE;

    /** What the portfolio has last said about the markets that were removed from it. */
    RemovedMarkets announced = RemovedMarkets.NONE;

    byte[] toBytes() {
        // The oldest format that can hold the state, so that the release before can still take it over.
        int format = announced.equals(RemovedMarkets.NONE) ? 1 : 2;
        StoredWriter out = new StoredWriter(format);
        out.writeDate(cursor);
        out.writeDate(settledThrough);
        out.writeDate(lastDecided);
        out.writeAll(seen.entrySet(), market -> {
            out.writeText(market.getKey());
            out.writeLong(market.getValue());
        });
        book.writeTo(out);
        profiles.writeTo(out);
        if (format >= 2) {
            announced.writeTo(out);
        }
        return out.toBytes();
    }

    static PortfolioState fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "portfolio", FORMAT);
        PortfolioState state = new PortfolioState();
        state.cursor = in.readDate();
        state.settledThrough = in.readDate();
        state.lastDecided = in.readDate();
        for (int markets = in.readInt(); markets > 0; markets--) {
            state.seen.put(in.readText(), in.readLong());
        }
        state.book = ModelBook.readFrom(in);
        state.profiles = Profiles.readFrom(in);
        if (in.version() >= 2) {
            state.announced = RemovedMarkets.readFrom(in);
        }
        return state;
    }
}
