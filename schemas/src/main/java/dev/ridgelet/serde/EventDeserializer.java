package dev.ridgelet.serde;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.DatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Reads Ridgelet events, of this release or any other. Thread-safe once configured.
 *
 * <p>A {@link SerializationException} always means that the record is bad. Trouble with a schema registry is reported by
 * other exceptions, so it is never mistaken for bad data.
 */
public final class EventDeserializer<T extends SpecificRecord> implements Deserializer<T> {
    private static final int MOST_SCHEMAS = 1000;

    private interface Reader {
        SpecificRecord read(byte[] bytes, int offset) throws IOException;
    }

    private record Codec(Schema written, Reader reader) {
        static Codec of(Schema written) {

            long fingerprint = SchemaNormalization.parsingFingerprint64(written);
            if (fingerprint == ReturnReader.DAILY_RETURN) {
                return new Codec(written, (bytes, offset) -> new ReturnReader(bytes, offset).dailyReturn());
            }
            if (fingerprint == ReturnReader.RETURN_BATCH) {
                return new Codec(written, (bytes, offset) -> new ReturnReader(bytes, offset).returnBatch());
            }
            DatumReader<SpecificRecord> general = EventType.of(written).reader(written);
            return new Codec(written, (bytes, offset) -> AvroShape.read(general, written, bytes, offset));
        }
    }

    private final Class<? extends SpecificRecord> expected;
    private final Map<Long, Codec> byFingerprint = new ConcurrentHashMap<>();
    private final Map<SchemaId, Codec> byRegistryId = new ConcurrentHashMap<>();
    private @Nullable SchemaRegistry registry;

    /** Reads events of any type. This is the constructor that {@code value.deserializer} calls. */
    public EventDeserializer() {
        this.expected = SpecificRecord.class;
    }

    /** Reads events of one type, and refuses others. */
    public EventDeserializer(Class<T> type) {
        this.expected = type;
    }

    @Override
    public void configure(Map<String, ?> settings, boolean isKey) {
        registry = SchemaRegistry.from(settings).orElse(null);
    }

    @Override
    public @Nullable T deserialize(String topic, byte @Nullable [] bytes) {
        return bytes == null ? null : read(bytes, null, null);
    }

    @Override
    public @Nullable T deserialize(String topic, Headers headers, byte @Nullable [] bytes) {
        return bytes == null
                ? null
                : read(bytes, headers.lastHeader(EventType.SCHEMA_HEADER), headers.lastHeader(SchemaId.HEADER));
    }

    private T read(byte[] bytes, @Nullable Header schema, @Nullable Header schemaId) {

        if (schemaId == null
                && bytes.length >= 10
                && Arrays.equals(bytes, 0, 2, EventType.SINGLE_OBJECT_MARKER, 0, 2)) {
            return decode(
                    codec(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(2), schema), bytes, 10);
        }
        SchemaId id = SchemaId.of(bytes, schemaId)
                .orElseThrow(() -> new SerializationException("the value does not start as an Avro event does"));
        return decode(codec(id), bytes, id.offset());
    }

    private Codec codec(long fingerprint, @Nullable Header header) {
        Codec known = byFingerprint.get(fingerprint);
        if (known != null) {
            return known;
        }
        Schema written = WrittenSchemas.withFingerprint(fingerprint)
                .or(() -> Optional.ofNullable(header)
                        .map(Header::value)
                        .map(text -> parse(List.of(new String(text, UTF_8)))))
                .filter(schema -> SchemaNormalization.parsingFingerprint64(schema) == fingerprint)
                .orElseThrow(() ->
                        new SerializationException("the Avro schema with fingerprint " + Long.toHexString(fingerprint)
                                + " is unknown, and no " + EventType.SCHEMA_HEADER + " header gives it"));
        return remember(byFingerprint, fingerprint, Codec.of(written));
    }

    private Codec codec(SchemaId id) {
        if (registry == null) {
            throw new SerializationException("the value looks framed for a schema registry, and none is configured");
        }
        Codec known = byRegistryId.get(id);
        return known != null ? known : remember(byRegistryId, id, Codec.of(registry.schemaOf(id)));
    }

    private static <K> Codec remember(Map<K, Codec> codecs, K key, Codec codec) {
        if (codecs.size() >= MOST_SCHEMAS) {
            codecs.clear();
        }
        codecs.put(key, codec);
        return codec;
    }

    /** The last of these schemas, which may use the names of those before it. */
    static Schema parse(List<String> texts) {
        try {
            Schema.Parser parser = new Schema.Parser();
            texts.subList(0, texts.size() - 1).forEach(parser::parse);
            return parser.parse(texts.get(texts.size() - 1));
        } catch (RuntimeException | StackOverflowError e) {
            throw new SerializationException("the writer's schema is not valid Avro", e);
        }
    }

    @SuppressWarnings("unchecked") // Checked against the constructor's type; without one, T is the caller's promise.
    private T decode(Codec codec, byte[] bytes, int offset) {
        SpecificRecord event;
        try {
            event = codec.reader.read(bytes, offset);
        } catch (IOException | RuntimeException e) {
            throw new SerializationException("the value is not a whole " + codec.written.getName() + " in Avro", e);
        }
        if (!expected.isInstance(event)) {
            throw new SerializationException(
                    "expected " + expected.getSimpleName() + " and found " + codec.written.getName());
        }
        return (T) event;
    }
}
