package dev.ridgelet.app.topology.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.internal.history.DatedTable;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.Version;
import java.lang.ref.SoftReference;
import java.time.Duration;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowStore;
import org.jspecify.annotations.Nullable;

/**
 * One market's closed days and facts in a window store: a window for each date, and a key for each version.
 *
 * <p>A window store expires entries by the newest time it has seen under any key, so a live market would expire one that
 * backfills beside it. Here a day is one millisecond of the store's time and retention is a century of that time, which
 * no date can reach. Old days are deleted explicitly.
 */
public final class StoredDays implements MarketHistory.Archive {
    private final WindowStore<String, byte[]> store;
    private final String market;
    private final int pieceBytes;
    /** Portfolios read the same days again and again. The heap takes these back when it needs to. */
    private final Map<Long, SoftReference<DatedTable>> decoded = new HashMap<>();

    /** How many pieces the versions have that are too large to be whole, so that deleting one needs no read. */
    private final Map<Long, Integer> pieces = new HashMap<>();

    private final boolean keepDecoded;
    private @Nullable DatedTable lastDecoded;

    private StoredDays(WindowStore<String, byte[]> store, String market, int pieceBytes, boolean keepDecoded) {
        this.pieceBytes = pieceBytes;
        this.store = store;
        this.market = market;
        this.keepDecoded = keepDecoded;
    }

    public static WindowBytesStoreSupplier supplier(String name) {
        return Stores.persistentWindowStore(name, Duration.ofDays(36_500), Duration.ofMillis(1), false);
    }

    /** Opens the history of each of these markets. Any other market's days stay in the store, untouched. */
    public static Map<String, MarketHistory> histories(
            WindowStore<String, byte[]> store,
            Set<String> markets,
            Function<String, LocalDate> completeThrough,
            int pieceBytes,
            boolean keepDecoded) {
        Map<String, StoredDays> archives = new HashMap<>();
        Map<String, MarketHistory> histories = new HashMap<>();
        for (String market : markets) {
            StoredDays archive = new StoredDays(store, market, pieceBytes, keepDecoded);
            archives.put(market, archive);
            histories.put(market, new MarketHistory(archive, completeThrough.apply(market)));
        }
        try (KeyValueIterator<Windowed<String>, byte[]> days = store.all()) {
            days.forEachRemaining(day -> {
                String market = marketOf(day.key.key());
                if (markets.contains(market)) {
                    DatedTable table =
                            decode(store, day.key.key(), day.key.window().start(), day.value);
                    requireNonNull(archives.get(market)).notePieces(table.version(), SplitValues.count(day.value));
                    requireNonNull(histories.get(market)).restore(table);
                }
            });
        }
        return histories;
    }

    private static DatedTable decode(WindowStore<String, byte[]> store, String key, long window, byte[] stored) {
        return DatedTable.fromBytes(SplitValues.whole(key, stored, piece -> store.fetch(piece, window)));
    }

    /** For a piece, something that is no market's name. */
    static String marketOf(String key) {
        return key.substring(0, key.indexOf('/'));
    }

    @Override
    public void write(DatedTable day) {
        long window = window(day.version());
        notePieces(
                day.version(),
                SplitValues.write(
                        key(day.version()), day.toBytes(), pieceBytes, (key, value) -> store.put(key, value, window)));
    }

    private void notePieces(Version version, int count) {
        if (count > 0) {
            pieces.put(version.sequence(), count);
        }
    }

    @Override
    public DatedTable read(Version version) {
        SoftReference<DatedTable> reference = decoded.get(version.sequence());
        DatedTable known = reference == null ? null : reference.get();
        if (known != null) {
            return known;
        }
        byte[] stored = requireNonNull(
                store.fetch(key(version), window(version)),
                () -> market + " has lost its stored day " + version.date());
        return remember(decode(store, key(version), window(version), stored));
    }

    @Override
    public void delete(Version version) {
        for (int index = requireNonNullElse(pieces.remove(version.sequence()), 0); index > 0; index--) {
            store.put(SplitValues.key(key(version), index - 1), null, window(version));
        }
        store.put(key(version), null, window(version));
        decoded.remove(version.sequence());
    }

    private DatedTable remember(DatedTable day) {
        if (!keepDecoded) {
            return day;
        }
        lastDecoded = day.sharingNamesWith(requireNonNullElse(lastDecoded, day));
        decoded.put(day.version().sequence(), new SoftReference<>(lastDecoded));
        return lastDecoded;
    }

    private String key(Version version) {
        return market + "/" + version.sequence();
    }

    /** Never negative, which a window store would refuse. */
    private static long window(Version version) {
        return ChronoUnit.DAYS.between(Bounds.FIRST_DATE, version.date());
    }
}
