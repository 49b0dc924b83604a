package dev.ridgelet.serde;

import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;

/** Serdes for Kafka Streams programs. */
public final class EventSerdes {

    private EventSerdes() {}

    /**
     * A serde for one type of event, or for any with {@code SpecificRecord.class}.
     *
     * @param settings empty for single-object encoding; see the package's description for a registry's
     */
    public static <T extends SpecificRecord> Serde<T> of(Class<T> type, Map<String, ?> settings) {
        Serde<T> serde = Serdes.serdeFrom(new EventSerializer<>(), new EventDeserializer<>(type));
        serde.configure(settings, false);
        return serde;
    }
}
