package dev.ridgelet.app.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Backtests;
import dev.ridgelet.app.Output;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.events.OutputEvents;
import dev.ridgelet.app.topology.Driver;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.portfolio.Backtest;
import dev.ridgelet.portfolio.Mandate;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacktestRunTest {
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

    @Test
    void libraryGivesWhatTheCommandDoesWithAFollowerThatEndsEarly(@TempDir Path folder) throws IOException {
        Configuration configuration =
                Output.configuration("portfolios: {b: {markets: [US, JP], max-weight: 0.06, cost-bps: 5}}");
        Mandate mandate = configuration.portfolios().get(0);
        Tape japan = Tape.weekdays("JP", 12, "2016-06-01", "2016-07-08");
        Output library = new Output();

        Backtest.run(mandate, Map.of("US", tape.returns(), "JP", japan.returns()))
                .forEach(event -> OutputEvents.of(mandate, event).forEach(output -> library.events.add(output.avro())));

        assertThat(library.asOfDates()).containsExactly("2016-06-30", "2016-07-29");
        assertThat(library.results())
                .isEqualTo(Backtests.of(configuration, folder, tape, japan).results());
    }
}
