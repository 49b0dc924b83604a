package dev.ridgelet.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The last few long arrays of texts that were written or read, each with its stored form. Nearly every day of a market has the names of
 * the day before, which are then copied or compared as one block of bytes. It changes no result. Thread-safe.
 */
final class RecentTexts {
    /** A shorter array is quicker to encode than to look for. */
    static final int SHORTEST = 16;

    /** The names and the sectors of a few markets. */
    private static final int KEPT = 8;

    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    record Entry(String[] texts, byte[] bytes) {}

    /** The newest first. Two threads that add at once may lose one of the two, which costs only time. */
    private static volatile List<Entry> entries = List.of();

    private RecentTexts() {}

    static Optional<Entry> of(String[] texts) {
        for (Entry entry : entries) {
            if (Arrays.equals(entry.texts, texts)) {
                return Optional.of(entry);
            }
        }
        return Optional.empty();
    }

    /** The one whose stored form starts at this place. */
    static Optional<Entry> at(byte[] stored, int from) {
        for (Entry entry : entries) {
            int to = Math.min(stored.length, from + entry.bytes.length);
            if (Arrays.equals(entry.bytes, 0, entry.bytes.length, stored, from, to)) {
                return Optional.of(entry);
            }
        }
        return Optional.empty();
    }

    /** Keeps the array of texts. */
    static void add(String[] texts, byte[] stored, int from, int to) {
        entries = Stream.concat(Stream.of(new Entry(texts, Arrays.copyOfRange(stored, from, to))), entries.stream())
                .limit(KEPT)
                .toList();
    }
}
