package dev.ridgelet.app.topology.store;

import dev.ridgelet.app.results.LastRebalance;
import dev.ridgelet.app.topology.message.ShardInput;
import dev.ridgelet.app.topology.message.StoredEvent;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.MarketHistory;
import dev.ridgelet.portfolio.RebalanceRecord;
import dev.ridgelet.portfolio.ReportArchive;
import dev.ridgelet.portfolio.internal.MisroutingRule;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** The keys and values of the second stage's key-value store. */
public final class ShardStore {
    private static final int FORMAT = 1;
    private static final String MARKET = "market/";
    private static final String SYNCED = "synced/";
    private static final String MISROUTED = "misrouted/";
    private static final String PORTFOLIO = "portfolio/";
    private static final String RECENT = "recent/";
    private static final String REBALANCE = "rebalance/";

    private final KeyValueStore<String, byte[]> store;

    public ShardStore(KeyValueStore<String, byte[]> store) {
        this.store = store;
    }

    public Set<String> markets() {
        return names(store, MARKET);
    }

    public Set<String> portfolios() {
        return names(store, RECENT);
    }

    static Set<String> names(KeyValueStore<String, byte[]> store, String prefix) {
        Set<String> names = new TreeSet<>();
        try (KeyValueIterator<String, byte[]> entries = store.prefixScan(prefix, new StringSerializer())) {
            entries.forEachRemaining(entry -> names.add(entry.key.substring(prefix.length())));
        }
        return names;
    }

    public LocalDate completeThrough(String market) {
        return get(MARKET + market)
                .map(bytes -> new StoredReader(bytes, "market date", FORMAT).readDate())
                .orElse(MarketHistory.NEVER);
    }

    public void saveCompleteThrough(String market, LocalDate date) {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeDate(date);
        store.put(MARKET + market, out.toBytes());
    }

    public void saveMisrouted(String market, ShardInput.Misrouted misrouted) {
        store.put(MISROUTED + market + "/" + misrouted.date(), misrouted.toBytes());
    }

    /** One misrouted return for each date in the range that had any. */
    public List<MisroutingRule.Lost> misrouted(String market, LocalDate from, LocalDate to) {
        List<MisroutingRule.Lost> found = new ArrayList<>();
        try (KeyValueIterator<String, byte[]> entries =
                store.range(MISROUTED + market + "/" + from, MISROUTED + market + "/" + to)) {
            entries.forEachRemaining(entry -> {
                ShardInput.Misrouted stored = (ShardInput.Misrouted) ShardInput.fromBytes(entry.value);
                found.add(new MisroutingRule.Lost(stored.date(), stored.instrument()));
            });
        }
        return found;
    }

    public Optional<byte[]> state(String portfolio) {
        return get(PORTFOLIO + portfolio);
    }

    public void saveState(String portfolio, byte[] state) {
        store.put(PORTFOLIO + portfolio, state);
    }

    public RecentEvents recent(String portfolio) {
        return get(RECENT + portfolio).map(RecentEvents::fromBytes).orElseGet(RecentEvents::new);
    }

    public void saveRecent(String portfolio, RecentEvents recent) {
        store.put(RECENT + portfolio, recent.toBytes());
    }

    public Optional<LastRebalance> lastRebalance(String portfolio) {
        return get(REBALANCE + portfolio).map(ShardStore::lastRebalanceFrom);
    }

    public static LastRebalance lastRebalanceFrom(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "last rebalance", FORMAT);
        return new LastRebalance(
                StoredEvent.of(in.readBytes(), TargetWeights.class).event(),
                StoredEvent.of(in.readBytes(), RebalanceRisk.class).event());
    }

    public void saveLastRebalance(String portfolio, LastRebalance last) {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeBytes(StoredEvent.of(last.weights()).bytes());
        out.writeBytes(StoredEvent.of(last.risk()).bytes());
        store.put(REBALANCE + portfolio, out.toBytes());
    }

    public CommandLog commands(String portfolio) {
        return new CommandLog(store, portfolio);
    }

    public ReportArchive reports(String portfolio) {
        return new StoredReports(store, portfolio);
    }

    public StoredRebalances rebalances(String portfolio, Function<String, MarketHistory> markets) {
        return new StoredRebalances(store, portfolio, markets);
    }

    /** The published rebalances that have read a market. The store is searched only if they are asked about. */
    public MarketHistory.Readers readersOf(String market) {
        Map<String, Set<RebalanceRecord.Reading>> found = new HashMap<>();
        return (date, from, to) ->
                found.computeIfAbsent(market, same -> StoredRebalances.readings(store, market)).stream()
                        .anyMatch(reading -> !reading.reach().isAfter(date)
                                && reading.sequence() >= from
                                && reading.sequence() < to);
    }

    /** Whether each of these markets has passed a sync at least this late. */
    public boolean isSynced(List<String> markets, Instant time) {
        return markets.stream().allMatch(market -> syncedAt(market) >= time.toEpochMilli());
    }

    private long syncedAt(String market) {
        return get(SYNCED + market)
                .map(bytes -> new StoredReader(bytes, "time of a sync", FORMAT).readLong())
                .orElse(Long.MIN_VALUE);
    }

    public void saveSynced(String market, Instant time) {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeLong(Math.max(syncedAt(market), time.toEpochMilli()));
        store.put(SYNCED + market, out.toBytes());
    }

    private Optional<byte[]> get(String key) {
        return Optional.ofNullable(store.get(key));
    }
}
