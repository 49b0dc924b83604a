package dev.ridgelet.app.topology;

import dev.ridgelet.app.events.Fault;
import dev.ridgelet.events.DeadLetter;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Keeps a record that cannot be used, with the reason. */
final class DeadLetters {
    private static final int KEPT_KEY_BYTES = 1 << 20;
    private static final int KEPT_VALUE_BYTES = 16 << 20;

    private DeadLetters() {}

    static DeadLetter of(Record<byte[], byte[]> record, RecordMetadata source, Fault fault) {
        boolean truncated = (record.key() != null && record.key().length > KEPT_KEY_BYTES)
                || (record.value() != null && record.value().length > KEPT_VALUE_BYTES);
        return new DeadLetter(
                fault.reason().name(),
                fault.detail(),
                source.topic(),
                source.partition(),
                source.offset(),
                Instant.ofEpochMilli(record.timestamp()),
                head(record.key(), KEPT_KEY_BYTES),
                head(record.value(), KEPT_VALUE_BYTES),
                truncated);
    }

    private static @Nullable ByteBuffer head(byte @Nullable [] bytes, int most) {
        return bytes == null ? null : ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, most));
    }
}
