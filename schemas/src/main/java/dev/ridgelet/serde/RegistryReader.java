package dev.ridgelet.serde;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.avro.Conversions;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * Reads any Avro record that is framed for a schema registry, such as a vendor's. Dates, times and decimals come as Java's own
 * types. Thread-safe. As with {@link EventDeserializer}, a {@link SerializationException} always means a bad record.
 */
public final class RegistryReader {
    private static final int MOST_SCHEMAS = 1000;

    private final GenericData data = new GenericData();
    private final Map<SchemaId, Schema> schemas = new ConcurrentHashMap<>();
    private final @Nullable SchemaRegistry registry;

    /** Takes the settings of an {@link EventDeserializer}. */
    public RegistryReader(Map<String, ?> settings) {
        registry = SchemaRegistry.from(settings).orElse(null);
        Stream.of(
                        new Conversions.DecimalConversion(),
                        new TimeConversions.DateConversion(),
                        new TimeConversions.TimestampMillisConversion(),
                        new TimeConversions.TimestampMicrosConversion(),
                        new TimeConversions.LocalTimestampMillisConversion(),
                        new TimeConversions.LocalTimestampMicrosConversion())
                .forEach(data::addLogicalTypeConversion);
        // The fast reader would be built anew for each record.
        data.setFastReaderEnabled(false);
    }

    /** Gives what Avro's generic reader does, which for a record is a {@code GenericRecord}. */
    public @Nullable Object read(byte[] bytes) {
        return read(bytes, new RecordHeaders());
    }

    /** The same, for a record that may name its schema in a header. */
    public @Nullable Object read(byte[] bytes, Headers headers) {
        SchemaId id = SchemaId.of(bytes, headers.lastHeader(SchemaId.HEADER)).orElse(null);
        if (registry == null || id == null) {
            throw new SerializationException("the value is not framed for a schema registry, or none is configured");
        }
        Schema schema = schemas.get(id);
        if (schema == null) {
            schema = registry.schemaOf(id);
            if (schemas.size() < MOST_SCHEMAS) {
                schemas.put(id, schema);
            }
        }
        try {
            return AvroShape.read(new GenericDatumReader<>(schema, schema, data), schema, bytes, id.offset());
        } catch (IOException | RuntimeException e) {
            throw new SerializationException("the value is not a whole " + schema.getName() + " in Avro", e);
        }
    }
}
