package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Output.held;
import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.TargetWeights;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** One instrument's returns go missing. */
class SilentHoldingTest {
    private static final String START = "2020-10-01";
    private static final String LAST = "2020-11-30";

    private final Tape tape = Tape.weekdays("US", 60, START, LAST);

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
