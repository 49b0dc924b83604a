package dev.ridgelet.app.topology.message;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.events.Positions;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.history.MarketUpdate;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ShardInputTest {
    private static final LocalDate DATE = LocalDate.of(2024, 3, 28);

    /** In the order of their codes. */
    private static final List<ShardInput> SAMPLES = List.of(
            new ShardInput.Closed(new MarketUpdate(Optional.empty(), DATE, false)),
            new ShardInput.Misrouted(DATE, "ABC"),
            new ShardInput.Wake(3),
            new ShardInput.Closed(new MarketUpdate(Optional.empty(), DATE, true)),
            new ShardInput.Synced(Instant.ofEpochMilli(5)),
            new ShardInput.Command(OperatorCommand.newBuilder()
                    .setCommandId("a")
                    .setAction("pause")
                    .setIssuedBy("me")
                    .build()),
            new ShardInput.Report(new Positions("us", DATE, 1.0, List.of(), "me"), 1, 2, 3),
            new ShardInput.Piece(1, 2, 3, new byte[] {4}, Set.of()),
            new ShardInput.Announced(new InstrumentAction(DATE, "ABC", InstrumentAction.Kind.SPLIT, 0, "", true)));

    @Test
    void everyKindIsWrittenUnderItsCodeAndReadBack() {
        assertThat(SAMPLES.stream().<Class<?>>map(Object::getClass))
                .containsOnly(ShardInput.class.getPermittedSubclasses());
        assertThat(SAMPLES).allSatisfy(sample -> {
            assertThat(ByteBuffer.wrap(sample.toBytes()).getInt(1)).isEqualTo(SAMPLES.indexOf(sample));
            assertThat(ShardInput.fromBytes(sample.toBytes()))
                    .usingRecursiveComparison()
                    .isEqualTo(sample);
        });
    }
}
