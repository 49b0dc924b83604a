package dev.ridgelet.serde;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.events.ReturnBatch;
import dev.ridgelet.events.TargetWeights;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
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
        byte[] empty = serde.serializer().serialize("t", new ReturnBatch("US", Samples.DAY, List.of()));
        byte[] claim = ByteBuffer.allocate(empty.length + 4)
                .put(empty, 0, empty.length - 1)
                .put(HexFormat.of().parseHex("80d0acf30e"))
                .array();

        assertThatThrownBy(() -> serde.deserializer().deserialize("t", claim))
                .isInstanceOf(SerializationException.class)
                .hasRootCauseMessage("more items than bytes");
    }
}
