package dev.ridgelet.serde;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.ridgelet.events.MarketClose;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The files under released/ are never edited. A release that changes a schema adds a folder beside them. */
class CompatibilityTest {
    private static final Path RELEASED = Path.of("src/test/resources/released");

    static Stream<Arguments> releasedEvents() throws IOException {
        try (Stream<Path> releases = Files.list(RELEASED)) {
            return releases.toList().stream()
                    .flatMap(release -> Samples.ALL.stream()
                            .filter(event -> Files.exists(
                                    release.resolve(event.getSchema().getName() + ".avsc")))
                            .map(event ->
                                    arguments(release.resolve(event.getSchema().getName()), event)));
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("releasedEvents")
    void releasedBytesStillDecodeWithoutAHeader(Path stem, SpecificRecord event) throws IOException {
        byte[] bytes =
                HexFormat.of().parseHex(Files.readString(Path.of(stem + ".hex")).strip());

        assertThat(new EventDeserializer<>().deserialize("t", bytes)).isEqualTo(event);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("releasedEvents")
    void schemasAreCompatibleBothWays(Path stem, SpecificRecord event) throws IOException {
        Schema released = new Schema.Parser().parse(new File(stem + ".avsc"));

        assertThat(SchemaCompatibility.checkReaderWriterCompatibility(event.getSchema(), released)
                        .getResult()
                        .getIncompatibilities())
                .isEmpty();
        assertThat(SchemaCompatibility.checkReaderWriterCompatibility(released, event.getSchema())
                        .getResult()
                        .getIncompatibilities())
                .isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void todaysSchemaIsOnRecordForLaterReleasesAndHasASample(EventType type) {
        assertThat(WrittenSchemas.withFingerprint(type.fingerprint()))
                .as("Append this line to %s:%n%s%n", WrittenSchemas.RESOURCE, type.canonicalForm())
                .isPresent();
        assertThat(Samples.ALL).extracting(SpecificRecord::getSchema).contains(type.schema());
    }

    @Test
    void everySchemaFileHasItsTypeAndEveryReleasedFileItsSample() throws IOException {
        try (Stream<Path> current = Files.list(Path.of("src/main/avro"));
                Stream<Path> released = Files.walk(RELEASED)) {
            assertThat(current.map(file -> file.getFileName().toString()))
                    .containsExactlyInAnyOrderElementsOf(Stream.of(EventType.values())
                            .map(type -> type.schema().getName() + ".avsc")
                            .toList());
            assertThat(released.filter(file -> file.toString().endsWith(".hex")))
                    .hasSize((int) releasedEvents().count());
        }
    }

    @Test
    void eventOfALaterReleaseIsReadThroughItsHeader() throws IOException {
        Schema later = new Schema.Parser()
                .parse(EventType.MARKET_CLOSE
                        .canonicalForm()
                        .replace("\"fields\":[", "\"fields\":[{\"name\":\"added\",\"type\":\"string\"},"));
        GenericRecord event = new GenericRecordBuilder(later)
                .set("added", "x")
                .set("market", "US")
                .set("tradeDate", 19_810)
                .set("nextTradeDate", null)
                .build();
        byte[] bytes = new BinaryMessageEncoder<GenericRecord>(GenericData.get(), later)
                .encode(event)
                .array();
        RecordHeaders headers = new RecordHeaders();
        headers.add("ridgelet.schema", SchemaNormalization.toParsingForm(later).getBytes(UTF_8));

        assertThat(new EventDeserializer<>().deserialize("t", headers, bytes))
                .isEqualTo(new MarketClose("US", Samples.DAY, null));
        assertThatThrownBy(() -> new EventDeserializer<>().deserialize("t", bytes))
                .isInstanceOf(SerializationException.class)
                .hasMessageContaining("fingerprint");
    }
}
