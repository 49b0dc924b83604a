package dev.ridgelet.app.topology.store;

import dev.ridgelet.app.results.LastRebalance;
import dev.ridgelet.app.topology.message.ShardInput;
import dev.ridgelet.app.topology.message.ShardInput.Piece;
import dev.ridgelet.app.topology.message.StoredEvent;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.feed.Announcements;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.ReportArchive;
import dev.ridgelet.portfolio.internal.rebalance.RebalanceRecord;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The keys and values of the second stage's key-value store. */
public final class ShardStore {
    private static final int FORMAT = 1;

    private final ValueStore store;
    private final MisroutedLog misrouted;
    private final Map<String, Announcements> announcements = new HashMap<>();

    public ShardStore(ValueStore store) {
        this.store = store;
        misrouted = new MisroutedLog(store);
    }

    public Set<String> markets() {
        return store.names(StoredKind.MARKET.key(""));
    }

    public Set<String> portfolios() {
        return store.names(StoredKind.RECENT.key(""));
    }

    public LocalDate completeThrough(String market) {
        return get(StoredKind.MARKET.key(market)).map(ShardStore::dateFrom).orElse(MarketHistory.NEVER);
    }

    static LocalDate dateFrom(byte[] bytes) {
        return new StoredReader(bytes, "market date", FORMAT).readDate();
    }

    public void saveCompleteThrough(String market, LocalDate date) {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeDate(date);
        store.put(StoredKind.MARKET.key(market), out.toBytes());
    }

    public Announcements announcements(String market) {
        return announcements.computeIfAbsent(market, first -> {
            Announcements stored = new Announcements();
            StoredActions.restore(store, market, stored::put);
            return stored;
        });
    }

    public void announce(String market, InstrumentAction action) {
        announcements(market).put(action);
        StoredActions.keep(store, market, action);
    }

    public MisroutedLog misrouted() {
        return misrouted;
    }

    /** Keeps a piece of a message, and gives the message once this was its last. A transaction may end between two. */
    public Optional<ShardInput> gather(Piece piece) {
        String prefix = StoredKind.INCOMING.key(piece.source() + "/");
        if (piece.index() + 1 < piece.count()) {
            store.put(prefix + piece.index(), piece.toBytes());
            return Optional.empty();
        }
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        for (int index = 0; index < piece.index(); index++) {
            whole.writeBytes(((Piece) ShardInput.fromBytes(get(prefix + index).orElseThrow())).bytes());
            store.delete(prefix + index);
        }
        whole.writeBytes(piece.bytes());
        return Optional.of(ShardInput.fromBytes(whole.toByteArray()));
    }

    public Optional<byte[]> state(String portfolio) {
        return get(StoredKind.PORTFOLIO.key(portfolio));
    }

    public void saveState(String portfolio, byte[] state) {
        store.put(StoredKind.PORTFOLIO.key(portfolio), state);
    }

    public RecentEvents recent(String portfolio) {
        return get(StoredKind.RECENT.key(portfolio))
                .map(RecentEvents::fromBytes)
                .orElseGet(RecentEvents::new);
    }

    public void saveRecent(String portfolio, RecentEvents recent) {
        store.put(StoredKind.RECENT.key(portfolio), recent.toBytes());
    }

    public Optional<LastRebalance> lastRebalance(String portfolio) {
        return get(StoredKind.REBALANCE.key(portfolio)).map(ShardStore::lastRebalanceFrom);
    }

    public static LastRebalance lastRebalanceFrom(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "last rebalance", FORMAT);
        return new LastRebalance(StoredEvent.read(in, TargetWeights.class), StoredEvent.read(in, RebalanceRisk.class));
    }

    public void saveLastRebalance(String portfolio, LastRebalance last) {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeBytes(StoredEvent.of(last.weights()).bytes());
        out.writeBytes(StoredEvent.of(last.risk()).bytes());
        store.put(StoredKind.REBALANCE.key(portfolio), out.toBytes());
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
        return get(StoredKind.SYNCED.key(market)).map(ShardStore::timeFrom).orElse(Long.MIN_VALUE);
    }

    static long timeFrom(byte[] bytes) {
        return new StoredReader(bytes, "time of a sync", FORMAT).readLong();
    }

    public void saveSynced(String market, Instant time) {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeLong(Math.max(syncedAt(market), time.toEpochMilli()));
        store.put(StoredKind.SYNCED.key(market), out.toBytes());
    }

    private Optional<byte[]> get(String key) {
        return Optional.ofNullable(store.get(key));
    }
}
