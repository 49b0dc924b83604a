package dev.ridgelet.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Writes a stored value: a format version, then big-endian fields in an order that {@link StoredReader} follows. */
public final class StoredWriter {
    private byte[] buffer = new byte[128];
    private int size;

    public StoredWriter(int version) {
        buffer[size++] = (byte) version;
    }

    public void writeBoolean(boolean value) {
        int at = take(1);
        buffer[at] = (byte) (value ? 1 : 0);
    }

    public void writeInt(int value) {
        int at = take(Integer.BYTES);
        buffer[at] = (byte) (value >> 24);
        buffer[at + 1] = (byte) (value >> 16);
        buffer[at + 2] = (byte) (value >> 8);
        buffer[at + 3] = (byte) value;
    }

    public void writeLong(long value) {
        writeInt((int) (value >> 32));
        writeInt((int) value);
    }

    public void writeDouble(double value) {
        writeLong(Double.doubleToRawLongBits(value));
    }

    public void writeDate(LocalDate date) {
        writeInt(Math.toIntExact(date.toEpochDay()));
    }

    public void writeDoubles(double[] values) {
        writeInt(values.length);
        if (values.length == 1) {
            writeDouble(values[0]);
        } else if (values.length > 0) {
            int at = take(values.length * Double.BYTES);
            ByteBuffer.wrap(buffer, at, size - at).asDoubleBuffer().put(values);
        }
    }

    public void writeBytes(byte[] bytes) {
        writeInt(bytes.length);
        append(bytes);
    }

    private void append(byte[] bytes) {
        int at = take(bytes.length);
        System.arraycopy(bytes, 0, buffer, at, bytes.length);
    }

    public void writeText(String text) {
        writeBytes(text.getBytes(UTF_8));
    }

    public void writeTexts(String[] texts) {
        boolean isLong = texts.length >= RecentTexts.SHORTEST;
        Optional<RecentTexts.Entry> known = isLong ? RecentTexts.of(texts) : Optional.empty();
        if (known.isPresent()) {
            append(known.get().bytes());
            return;
        }
        int from = size;
        writeInt(texts.length);
        for (String text : texts) {
            writeText(text);
        }
        if (isLong) {
            RecentTexts.add(texts.clone(), buffer, from, size);
        }
    }

    public <T> void writeAll(Collection<T> items, Consumer<T> writeItem) {
        writeInt(items.size());
        items.forEach(writeItem);
    }

    public <T> void writeOptional(Optional<T> item, Consumer<T> writeItem) {
        writeBoolean(item.isPresent());
        item.ifPresent(writeItem);
    }

    public <T> void writeMap(Map<String, T> items, Consumer<T> writeValue) {
        writeMap(items, this::writeText, writeValue);
    }

    public <K, T> void writeMap(Map<K, T> items, Consumer<K> writeKey, Consumer<T> writeValue) {
        writeAll(items.entrySet(), item -> {
            writeKey.accept(item.getKey());
            writeValue.accept(item.getValue());
        });
    }

    /** Goes back to just after the version, and keeps the room. */
    public void clear() {
        size = 1;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(buffer, size);
    }

    /** Makes room for so many more bytes, and gives the place of the first. */
    private int take(int bytes) {
        if (buffer.length - size < bytes) {
            buffer = Arrays.copyOf(buffer, Math.max(2 * buffer.length, size + bytes + 64));
        }
        size += bytes;
        return size - bytes;
    }
}
