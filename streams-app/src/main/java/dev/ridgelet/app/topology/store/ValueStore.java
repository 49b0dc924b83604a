package dev.ridgelet.app.topology.store;

import java.util.HashSet;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** A key-value store that takes values of any size, by keeping the large ones in {@link SplitValues}. */
public final class ValueStore {
    /** What is needed of the store underneath. Putting null deletes. */
    private record Backing(
            Function<String, byte @Nullable []> get,
            BiConsumer<String, byte @Nullable []> put,
            BiConsumer<String, BiConsumer<String, byte[]>> scan) {}

    private final Backing store;
    private final int pieceBytes;
    /** The keys that have pieces, so that no other write needs a read first. */
    private final Set<String> inPieces = new HashSet<>();

    public ValueStore(KeyValueStore<String, byte[]> store, int pieceBytes) {
        this(
                new Backing(store::get, store::put, (prefix, listener) -> {
                    try (KeyValueIterator<String, byte[]> entries = store.prefixScan(prefix, new StringSerializer())) {
                        entries.forEachRemaining(entry -> listener.accept(entry.key, entry.value));
                    }
                }),
                pieceBytes);
    }

    public static ValueStore inMemory(int pieceBytes) {
        NavigableMap<String, byte[]> values = new TreeMap<>();
        return new ValueStore(
                new Backing(
                        values::get,
                        (key, value) -> values.compute(key, (same, old) -> value),
                        (prefix, listener) -> values.subMap(prefix, prefix + Character.MAX_VALUE)
                                .forEach(listener)),
                pieceBytes);
    }

    private ValueStore(Backing store, int pieceBytes) {
        this.store = store;
        this.pieceBytes = pieceBytes;
        inPieces.addAll(names(SplitValues.key("", 0)));
    }

    public byte @Nullable [] get(String key) {
        byte[] stored = store.get.apply(key);
        return stored == null ? null : SplitValues.whole(key, stored, store.get);
    }

    public void put(String key, byte[] value) {
        deletePieces(key);
        if (SplitValues.write(key, value, pieceBytes, store.put) > 0) {
            inPieces.add(key);
        }
    }

    public void delete(String key) {
        deletePieces(key);
        store.put.accept(key, null);
    }

    private void deletePieces(String key) {
        for (int index = inPieces.remove(key) ? SplitValues.count(store.get.apply(key)) : 0; index > 0; index--) {
            store.put.accept(SplitValues.key(key, index - 1), null);
        }
    }

    /** Passes on each key with this prefix and its value, in the order of the keys. */
    public void scan(String prefix, BiConsumer<String, byte[]> listener) {
        store.scan.accept(prefix, (key, stored) -> listener.accept(key, SplitValues.whole(key, stored, store.get)));
    }

    /** What follows this prefix in the keys. */
    NavigableSet<String> names(String prefix) {
        NavigableSet<String> names = new TreeSet<>();
        store.scan.accept(prefix, (key, stored) -> names.add(key.substring(prefix.length())));
        return names;
    }
}
