package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Output.held;
import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.Severity;
import dev.ridgelet.events.TargetWeights;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** One instrument's returns go missing, or stop moving. */
class SilentHoldingTest {
    private static final String START = "2020-10-01";
    private static final String LAST = "2020-11-30";

    private final Tape tape = Tape.weekdays("US", 60, START, LAST);

    @Test
    void frozenPriceDrawsAWarningAndCountsAsSilence() {
        tape.days.subMap(date("2020-11-16"), true, date(LAST), true).values().forEach(day -> day.put("US07", 0.0));

        Output bought = Rig.run("portfolios: {us: {markets: [US]}}", tape.events());
        Output guarded = Rig.run("portfolios: {us: {markets: [US], max-silent-days: 2}}", tape.events());

        assertThat(bought.notices("FROZEN_PRICE")).singleElement().satisfies(notice -> {
            assertThat(notice.getSeverity()).isEqualTo(Severity.WARNING);
            assertThat(notice.getMessage()).contains("US07");
        });
        assertThat(held(bought.weightsAsOf(LAST))).containsKey("US07");
        assertThat(held(guarded.weightsAsOf(LAST))).hasSize(59).doesNotContainKey("US07");
    }

    @Test
    void exampleConfigurationKeepsAHoldingThroughTwoGaps() throws IOException {
        tape.on("2020-11-10").remove("US07");
        tape.on("2020-11-18").remove("US07");

        Output output = Rig.run(Files.readString(Path.of("../ops/ridgelet.yaml")), tape.events(START, LAST));

        assertThat(output.weights())
                .filteredOn(weights -> weights.getAsOf().equals(date(LAST)))
                .extracting(
                        TargetWeights::getPortfolio, weights -> held(weights).containsKey("US07"))
                .containsExactlyInAnyOrder(tuple("us-minimum-variance", true), tuple("us-paper", false));
    }
}
