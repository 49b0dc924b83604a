package dev.ridgelet.app.topology.store;

import dev.ridgelet.app.topology.message.ShardInput;
import dev.ridgelet.market.internal.history.MarketHistory;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** One return for each date of which any came on the wrong partition. */
public final class MisroutedLog {
    private static final String PREFIX = StoredKind.MISROUTED.key("");

    private final ValueStore store;
    private final Map<String, NavigableMap<LocalDate, String>> markets = new HashMap<>();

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
        of(market).put(misrouted.date(), misrouted.instrument());
    }

    /** Deletes the dates that are older than the market's history, since no window can have them. */
    public void trim(String market, MarketHistory history) {
        NavigableMap<LocalDate, String> dates = of(market);
        while (!dates.isEmpty() && history.hasExpired(dates.firstKey())) {
            store.delete(key(market, dates.pollFirstEntry().getKey()));
        }
    }

    public NavigableMap<LocalDate, String> of(String market) {
        return markets.computeIfAbsent(market, added -> new TreeMap<>());
    }

    private static String key(String market, LocalDate date) {
        return PREFIX + market + "/" + date;
    }
}
