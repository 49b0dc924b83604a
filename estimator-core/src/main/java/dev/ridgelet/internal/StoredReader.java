package dev.ridgelet.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads what a {@link StoredWriter} wrote. */
public final class StoredReader {
    private final ByteBuffer buffer;
    private final String what;
    private final int version;

    /** Refuses a value from a later release: reading it by an older layout would corrupt a portfolio. */
    public StoredReader(byte[] bytes, String what, int newestVersion) {
        buffer = ByteBuffer.wrap(bytes);
        this.what = what;
        version = buffer.get();
        if (version < 1 || version > newestVersion) {
            throw fromALaterRelease(
                    "has format version " + version + ", but this release reads up to " + newestVersion);
        }
    }

    /** The format that the value was written in, so that a reader can pass over the fields which it does not have yet. */
    public int version() {
        return version;
    }

    /** The refusal of a value that this release cannot read. */
    public IllegalStateException fromALaterRelease(String problem) {
        return new IllegalStateException(
                "a stored " + what + " " + problem + "; run the release that wrote it, or a later one");
    }

    public boolean hasMore() {
        return buffer.hasRemaining();
    }

    public boolean readBoolean() {
        return buffer.get() != 0;
    }

    public int readInt() {
        return buffer.getInt();
    }

    public long readLong() {
        return buffer.getLong();
    }

    public double readDouble() {
        return buffer.getDouble();
    }

    public LocalDate readDate() {
        return LocalDate.ofEpochDay(readInt());
    }

    public double[] readDoubles() {
        double[] values = new double[readInt()];
        buffer.asDoubleBuffer().get(values);
        buffer.position(buffer.position() + values.length * Double.BYTES);
        return values;
    }

    public byte[] readBytes() {
        byte[] bytes = new byte[readInt()];
        buffer.get(bytes);
        return bytes;
    }

    public String readText() {
        int length = readInt();
        int start = buffer.position();
        buffer.position(start + length);
        return new String(buffer.array(), start, length, UTF_8);
    }

    /** The array may be shared, and is not to be changed. */
    public String[] readTexts() {
        int from = buffer.position();
        int count = readInt();
        boolean isLong = count >= RecentTexts.SHORTEST;
        Optional<RecentTexts.Entry> known = isLong ? RecentTexts.at(buffer.array(), from) : Optional.empty();
        if (known.isPresent()) {
            buffer.position(from + known.get().bytes().length);
            return known.get().texts();
        }
        String[] texts = new String[count];
        for (int k = 0; k < texts.length; k++) {
            texts[k] = readText();
        }
        if (isLong) {
            RecentTexts.add(texts, buffer.array(), from, buffer.position());
        }
        return texts;
    }

    public <T> List<T> readAll(Supplier<T> readItem) {
        int count = readInt();
        List<T> items = new ArrayList<>(count);
        for (int k = 0; k < count; k++) {
            items.add(readItem.get());
        }
        return items;
    }

    public <T> Optional<T> readOptional(Supplier<T> readItem) {
        return readBoolean() ? Optional.of(readItem.get()) : Optional.empty();
    }

    public <T> Map<String, T> readMap(Supplier<T> readValue) {
        return readMap(this::readText, readValue);
    }

    /** In the order of writing. */
    public <K, T> Map<K, T> readMap(Supplier<K> readKey, Supplier<T> readValue) {
        Map<K, T> items = new LinkedHashMap<>();
        for (int count = readInt(); count > 0; count--) {
            items.put(readKey.get(), readValue.get());
        }
        return items;
    }
}
