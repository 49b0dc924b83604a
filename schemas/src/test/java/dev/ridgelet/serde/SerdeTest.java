package dev.ridgelet.serde;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.ReturnBatch;
import dev.ridgelet.events.TargetWeights;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SerdeTest {
    private final Serde<SpecificRecord> serde = EventSerdes.of(SpecificRecord.class, Map.of());

    static List<SpecificRecord> events() {
        return Samples.ALL;
    }

    @ParameterizedTest
    @MethodSource("events")
    void eventSurvivesTheRoundTripInStandardSingleObjectEncoding(SpecificRecord event) throws IOException {
        byte[] bytes = serde.serializer().serialize("t", event);

        assertThat(serde.deserializer().deserialize("t", bytes)).isEqualTo(event);
        assertThat(new BinaryMessageDecoder<SpecificRecord>(
                                SpecificData.getForClass(event.getClass()), event.getSchema())
                        .decode(bytes))
                .isEqualTo(event);
    }

    @ParameterizedTest
    @MethodSource("events")
    void everyFieldIsDocumented(SpecificRecord event) {
        assertThat(event.getSchema().getFields())
                .allSatisfy(field -> assertThat(field.doc()).isNotBlank());
    }

    @Test
    void outputsCarryTheirSchemaAndInputsDoNot() {
        RecordHeaders output = new RecordHeaders();
        RecordHeaders input = new RecordHeaders();

        serde.serializer().serialize("t", output, Samples.WEIGHTS);
        serde.serializer().serialize("t", input, Samples.RETURN);

        assertThat(new Schema.Parser()
                        .parse(new String(output.lastHeader("ridgelet.schema").value(), UTF_8))
                        .getName())
                .isEqualTo("TargetWeights");
        assertThat(input).isEmpty();
    }

    @Test
    void typedDeserializerRefusesOtherEvents() {
        assertThatThrownBy(() -> new EventDeserializer<>(TargetWeights.class)
                        .deserialize("t", serde.serializer().serialize("t", Samples.RETURN)))
                .hasMessage("expected TargetWeights and found DailyReturn");
    }

    @ParameterizedTest
    @MethodSource("events")
    void cutOrPaddedBytesAreRefused(SpecificRecord event) {
        byte[] whole = serde.serializer().serialize("t", event);

        IntStream.rangeClosed(0, whole.length + 1)
                .filter(length -> length != whole.length)
                .forEach(length -> assertThatThrownBy(
                                () -> serde.deserializer().deserialize("t", Arrays.copyOf(whole, length)))
                        .isInstanceOf(SerializationException.class));
    }

    @Test
    void claimOfTwoBillionItemsIsRefusedWithoutAllocatingThem() {
        assertThatThrownBy(() ->
                        readClaimingItems(new TargetWeights("p/1", "p", Samples.DAY, "e", 22, Map.of(), List.of()), 2))
                .isInstanceOf(SerializationException.class)
                .hasRootCauseMessage("more items than bytes");
        assertThatThrownBy(() -> readClaimingItems(new ReturnBatch("US", Samples.DAY, List.of()), 0))
                .isInstanceOf(SerializationException.class)
                .hasRootCauseInstanceOf(EOFException.class);
    }

    /** The event must end with an empty array, and then this many bytes. */
    private void readClaimingItems(SpecificRecord event, int bytesAfter) {
        byte[] empty = serde.serializer().serialize("t", event);
        serde.deserializer()
                .deserialize(
                        "t",
                        ByteBuffer.allocate(empty.length - bytesAfter + 4)
                                .put(empty, 0, empty.length - bytesAfter - 1)
                                .put(HexFormat.of().parseHex("80d0acf30e"))
                                .array());
    }

    /** Returns have a reader of their own, which must agree with Avro's on good bytes and on damaged ones. */
    @Test
    void returnsAreReadAsAvroReadsThem() {
        Random random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 4000; trial++) {
            List<BatchedReturn> rows = Stream.generate(() -> new BatchedReturn(
                            "\u00e9X".repeat(random.nextInt(40)),
                            random.nextGaussian(),
                            random.nextBoolean() ? null : random.nextDouble(),
                            random.nextBoolean() ? null : "S" + random.nextInt()))
                    .limit(1 + random.nextInt(3))
                    .toList();
            BatchedReturn first = rows.get(0);
            LocalDate date = LocalDate.ofEpochDay(random.nextInt(-60_000, 60_000));
            SpecificRecord event = random.nextBoolean()
                    ? new ReturnBatch("US", date, rows)
                    : new DailyReturn(
                            "US",
                            date,
                            first.getInstrument(),
                            first.getValue(),
                            first.getMarketCap(),
                            first.getSector());
            byte[] bytes = serde.serializer().serialize("t", event);
            assertThat(serde.deserializer().deserialize("t", bytes)).isEqualTo(event);

            bytes[random.nextInt(10, bytes.length)] = (byte) random.nextInt();
            Optional<SpecificRecord> general = generalReading(event.getSchema(), bytes);
            if (general.isPresent()) {
                assertThat(serde.deserializer().deserialize("t", bytes)).isEqualTo(general.get());
            } else {
                assertThatThrownBy(() -> serde.deserializer().deserialize("t", bytes))
                        .isInstanceOf(SerializationException.class);
                refused++;
            }
        }
        assertThat(refused).isBetween(100, 3000);
    }

    private static Optional<SpecificRecord> generalReading(Schema schema, byte[] bytes) {
        try {
            return Optional.of(AvroShape.read(EventType.of(schema).reader(schema), schema, bytes, 10));
        } catch (IOException | RuntimeException e) {
            return Optional.empty();
        }
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void schemaThatNestsCountlessEmptyRecordsIsRefusedAtOnce() {
        Schema schema = Schema.createRecord("Empty", null, null, false, List.of());
        for (int level = 0; level < 15; level++) {
            Schema inner = schema;
            schema = Schema.createRecord(
                    "Level" + level,
                    null,
                    null,
                    false,
                    IntStream.range(0, 10)
                            .mapToObj(k -> new Schema.Field("f" + k, inner))
                            .toList());
        }
        Schema nested = schema;

        assertThatThrownBy(() -> AvroShape.read(
                        new org.apache.avro.generic.GenericDatumReader<>(nested), nested, new byte[10], 10))
                .hasMessage("far more values than bytes");
    }
}
