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
import org.junit.jupiter.api.Test;

/** The two translations into {@link OutputEvent} that the compiler cannot check for a forgotten case. */
class OutputEventTest {
    @Test
    void everyKindIsRecognisedWhenItIsReadBackAndGoesToItsOwnTopic() {
        assertThat(OutputEvent.blanks()).map(OutputEvent::topic).hasSameElementsAs(Topic.outputs());
        assertThat(OutputEvent.blanks()).allSatisfy(event -> {
            assertThat(OutputEvent.of(event.topic(), event.avro())).isEqualTo(event);
            assertThat(Topic.outputs()).contains(event.topic());
        });
        // A released consumer must never meet a type that it does not know, so a new kind needs a new topic.
        assertThat(OutputEvent.blanks())
                .map(event ->
                        event.topic().suffix() + " " + event.avro().getSchema().getName())
                .containsExactlyInAnyOrder(
                        "weights TargetWeights",
                        "risk RebalanceRisk",
                        "risk DailyRisk",
                        "notices Notice",
                        "dead-letters DeadLetter",
                        "proposals TargetWeights",
                        "answers CommandAnswer",
                        "books PortfolioBook");
    }

    @Test
    void inputIsNeverTakenForOutput() {
        assertThatThrownBy(() -> OutputEvent.of(Topic.RISK, new MarketClose("US", Tape.date("2024-03-28"), null)))
                .hasMessage("MarketClose is not an output event");
        assertThat(Topic.outputs()).doesNotContain(Topic.RETURNS, Topic.COMMANDS);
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
