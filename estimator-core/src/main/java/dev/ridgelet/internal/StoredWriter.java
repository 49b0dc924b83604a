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
    private ByteBuffer buffer = ByteBuffer.allocate(256);

    public StoredWriter(int version) {
        buffer.put((byte) version);
    }

    public void writeBoolean(boolean value) {
        room(1).put((byte) (value ? 1 : 0));
    }

    public void writeInt(int value) {
        room(Integer.BYTES).putInt(value);
    }

    public void writeLong(long value) {
        room(Long.BYTES).putLong(value);
    }

    public void writeDouble(double value) {
        room(Double.BYTES).putDouble(value);
    }

    public void writeDate(LocalDate date) {
        writeInt(Math.toIntExact(date.toEpochDay()));
    }

    public void writeDoubles(double[] values) {
        writeInt(values.length);
        room(values.length * Double.BYTES).asDoubleBuffer().put(values);
        buffer.position(buffer.position() + values.length * Double.BYTES);
    }

    public void writeBytes(byte[] bytes) {
        writeInt(bytes.length);
        room(bytes.length).put(bytes);
    }

    public void writeText(String text) {
        writeBytes(text.getBytes(UTF_8));
    }

    public void writeTexts(String[] texts) {
        writeInt(texts.length);
        for (String text : texts) {
            writeText(text);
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
        buffer.position(1);
    }

    public byte[] toBytes() {
        return Arrays.copyOf(buffer.array(), buffer.position());
    }

    private ByteBuffer room(int bytes) {
        if (buffer.remaining() < bytes) {
            buffer = ByteBuffer.allocate(2 * (buffer.position() + bytes)).put(buffer.flip());
        }
        return buffer;
    }
}
