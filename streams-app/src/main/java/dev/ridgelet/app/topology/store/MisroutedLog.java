package dev.ridgelet.app.topology.store;

import dev.ridgelet.app.topology.message.ShardInput;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.internal.rebalance.MisroutingRule;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** One return for each date of which any came on the wrong partition. */
public final class MisroutedLog implements MisroutingRule.Log {
    private static final String PREFIX = StoredKind.MISROUTED.key("");

    private final ValueStore store;
    private final Map<String, NavigableMap<LocalDate, MisroutingRule.Lost>> markets = new HashMap<>();

    MisroutedLog(ValueStore store) {
        this.store = store;
        store.scan(
                PREFIX,
                (key, value) -> remember(key.substring(PREFIX.length(), key.lastIndexOf('/')), (ShardInput.Misrouted)
                        ShardInput.fromBytes(value)));
    }

    public void add(String market, ShardInput.Misrouted misrouted) {
        store.put(key(market, misrouted.date()), misrouted.toBytes());
        remember(market, misrouted);
    }

    private void remember(String market, ShardInput.Misrouted misrouted) {
        of(market).put(misrouted.date(), new MisroutingRule.Lost(misrouted.date(), misrouted.instrument()));
    }

    @Override
    public List<MisroutingRule.Lost> between(String market, LocalDate from, LocalDate to) {
        return List.copyOf(of(market).subMap(from, true, to, true).values());
    }

    /** Deletes the dates that are older than the market's history, since no window can have them. */
    public void trim(String market, MarketHistory history) {
        NavigableMap<LocalDate, MisroutingRule.Lost> dates = of(market);
        while (!dates.isEmpty() && history.hasExpired(dates.firstKey())) {
            store.delete(key(market, dates.pollFirstEntry().getKey()));
        }
    }

    private NavigableMap<LocalDate, MisroutingRule.Lost> of(String market) {
        return markets.computeIfAbsent(market, added -> new TreeMap<>());
    }

    private static String key(String market, LocalDate date) {
        return PREFIX + market + "/" + date;
    }
}
