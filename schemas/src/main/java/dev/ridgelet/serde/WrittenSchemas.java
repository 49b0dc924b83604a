package dev.ridgelet.serde;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/**
 * Every schema that any release has written with. Input and stored events name their schema only by its fingerprint, so
 * this list is what keeps them readable once a field has been added. Lines are only ever appended to it.
 */
final class WrittenSchemas {
    /** One schema a line, in Avro's parsing canonical form. */
    static final String RESOURCE = "written-schemas.jsonl";

    private static final Map<Long, Schema> BY_FINGERPRINT = text(WrittenSchemas.class, RESOURCE)
            .lines()
            .map(line -> new Schema.Parser().parse(line))
            .collect(Collectors.toUnmodifiableMap(SchemaNormalization::parsingFingerprint64, schema -> schema));

    private WrittenSchemas() {}

    static Optional<Schema> withFingerprint(long fingerprint) {
        return Optional.ofNullable(BY_FINGERPRINT.get(fingerprint));
    }

    static String text(Class<?> beside, String resource) {
        try (InputStream in = requireNonNull(beside.getResourceAsStream(resource), resource)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
