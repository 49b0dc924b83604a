package dev.ridgelet.app.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.app.Tape;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.portfolio.Backtest;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioEvent;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

/** The two translations into {@link OutputEvent} that the compiler cannot check for a forgotten case. */
class OutputEventTest {
    @Test
    void everyKindIsRecognisedWhenItIsReadBackAndGoesToAnOutputTopic() throws ReflectiveOperationException {
        Map<String, String> topics = new TreeMap<>();
        for (Class<?> kind : OutputEvent.class.getPermittedSubclasses()) {
            SpecificRecord avro = (SpecificRecord)
                    kind.getRecordComponents()[0].getType().getConstructor().newInstance();

            assertThat(OutputEvent.of(avro)).isInstanceOf(kind);
            assertThat(Topic.outputs()).contains(OutputEvent.of(avro).topic());
            topics.put(avro.getSchema().getName(), OutputEvent.of(avro).topic().suffix());
        }

        // A released consumer must never meet a type that it does not know, so a new kind needs a new topic.
        assertThat(topics)
                .isEqualTo(Map.of(
                        "TargetWeights",
                        "weights",
                        "RebalanceRisk",
                        "risk",
                        "DailyRisk",
                        "risk",
                        "Notice",
                        "notices",
                        "DeadLetter",
                        "dead-letters"));
    }

    @Test
    void inputIsNeverTakenForOutput() {
        assertThatThrownBy(() -> OutputEvent.of(new MarketClose("US", Tape.date("2024-03-28"), null)))
                .hasMessage("MarketClose is not an output event");
        assertThat(Topic.outputs()).doesNotContain(Topic.RETURNS);
    }

    @Test
    void everyKindOfPortfolioEventIsTranslated() {
        Mandate mandate = Mandate.of("p", List.of("US"));
        Tape tape = Tape.weekdays("US", 9, "2024-01-15", "2024-03-05");

        List<PortfolioEvent> events = Backtest.run(mandate, Map.of("US", tape.returns()));

        assertThat(events.stream().<Class<?>>map(Object::getClass).distinct())
                .containsExactlyInAnyOrder(PortfolioEvent.class.getPermittedSubclasses());
        assertThat(events)
                .allSatisfy(event -> assertThat(OutputEvents.of(mandate, event)).isNotEmpty());
    }
}
