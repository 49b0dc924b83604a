package dev.ridgelet.app.topology.message;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.serde.EventSerdes;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serde;

/** An event with its single-object encoding, which is how stores hold events even where the topics use a registry. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record StoredEvent<T extends SpecificRecord>(T event, byte[] bytes) {
    private static final Serde<SpecificRecord> SERDE = EventSerdes.of(SpecificRecord.class, Map.of());

    public static <T extends SpecificRecord> StoredEvent<T> of(T event) {
        return new StoredEvent<>(event, SERDE.serializer().serialize("", event));
    }

    public static <T extends SpecificRecord> StoredEvent<T> of(byte[] bytes, Class<T> type) {
        return new StoredEvent<>(type.cast(SERDE.deserializer().deserialize("", bytes)), bytes);
    }

    public static <T extends SpecificRecord> T read(StoredReader in, Class<T> type) {
        return of(in.readBytes(), type).event;
    }
}
