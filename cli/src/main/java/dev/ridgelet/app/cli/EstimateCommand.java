package dev.ridgelet.app.cli;

import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.report.Figures;
import dev.ridgelet.app.run.Run;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.Decision;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.internal.engine.Portfolio;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Print the weights for a file's last days, as instrument,weight.")
final class EstimateCommand extends Subcommand {

    @Mixin
    private RunOptions options = new RunOptions();

    @Option(names = "--portfolio", paramLabel = "NAME", description = "Which one, if --config has several.")
    private Optional<String> portfolio = Optional.empty();

    @Override
    void run() throws IOException {
        Run run = options.read(this::remark);
        Mandate mandate = chosen(run.configuration().portfolios());
        Alarms alarms = new Alarms(run);
        Function<String, MarketHistory> markets = run.histories(alarms::add);
        alarms.lines().forEach(this::remark);
        Decision decision = Portfolio.atLastDay(mandate, markets)
                .orElseThrow(() -> new BadInputException("no date is a usable trading day"))
                .decide();
        Rebalance rebalance = decision.rebalance()
                .orElseThrow(
                        () -> new BadInputException(decision.advisories().get(0).message()));

        CsvOutput csv = new CsvOutput(out());
        CsvOutput.Columns<Position> table = csv.table(rebalance.positions())
                .column("instrument", position -> position.instrument().name())
                .column("weight", Position::weight);
        if (mandate.markets().size() > 1) {
            table.column("market", position -> position.instrument().market());
        }
        table.write();
        csv.flush();

        remark("As of " + rebalance.asOf() + ": " + Phrases.count(rebalance.universeSize(), "instrument")
                + ", forecast risk " + Figures.percent(rebalance.forecastVolatility()) + ", gross "
                + Figures.times(rebalance.gross()) + ".");
        if (!rebalance.exclusions().isEmpty()) {
            remark("Left out: "
                    + Phrases.list(rebalance.exclusions().entrySet().stream()
                            .map(left -> left.getKey() + " (" + left.getValue().words() + ")")
                            .toList())
                    + ".");
        }
        decision.advisories().stream()
                .filter(advisory -> advisory.code().severity() != Advisory.Severity.INFO)
                .forEach(advisory -> remark("Warning: " + advisory.message()));
    }

    private Mandate chosen(List<Mandate> all) {
        List<Mandate> named = all.stream()
                .filter(mandate -> portfolio.map(mandate.id()::equals).orElse(true))
                .toList();
        if (named.size() != 1) {
            throw new BadInputException("estimate takes one portfolio. Choose one of "
                    + Phrases.list(all.stream().map(Mandate::id).toList())
                    + " with --portfolio, or compare them with 'ridgelet backtest'");
        }
        return named.get(0);
    }
}
