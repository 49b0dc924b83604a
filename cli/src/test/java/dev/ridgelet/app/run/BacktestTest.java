package dev.ridgelet.app.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Backtests;
import dev.ridgelet.app.Output;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.topology.Driver;
import dev.ridgelet.events.TargetWeights;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacktestTest {
    private final Tape tape = Tape.weekdays("US", 30, "2016-06-01", "2016-08-05");

    @Test
    void topologyPublishesWhatABacktestDoes(@TempDir Path folder) throws IOException {
        String yaml =
                "portfolios: {a: {markets: [US], window: 10}, b: {markets: [US, JP], estimator: ridgelet2-long, max-weight: 0.06, cost-bps: 5}}";
        Tape japan = Tape.weekdays("JP", 12, "2016-06-01", "2016-08-05").without("2016-07-18", "2016-07-18");

        Output output = Driver.run(
                yaml,
                Stream.concat(tape.events().stream(), japan.events().stream()).toList());

        assertThat(output.weights())
                .extracting(TargetWeights::getRebalanceId)
                .containsExactlyInAnyOrder("a/2016-06-30", "a/2016-07-29", "b/2016-06-30", "b/2016-07-29");
        assertThat(output.results())
                .isEqualTo(Backtests.of(Output.configuration(yaml), folder, tape, japan)
                        .results());
    }
}
