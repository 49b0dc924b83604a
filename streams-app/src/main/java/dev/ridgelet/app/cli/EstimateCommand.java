package dev.ridgelet.app.cli;

import dev.ridgelet.app.BadInputException;
import dev.ridgelet.app.files.CsvOutput;
import dev.ridgelet.app.report.Figures;
import dev.ridgelet.app.run.Backtest;
import dev.ridgelet.app.run.Run;
import dev.ridgelet.events.Severity;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.MarketHistory;
import dev.ridgelet.portfolio.Decision;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Portfolio;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.Rebalance;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Print the weights for a file's last days, as instrument,weight.")
final class EstimateCommand extends Subcommand {

    @Mixin
    private RunOptions options = new RunOptions();

    @Override
    void run() throws IOException {
        Run run = options.read(this::remark);
        if (run.configuration().portfolios().size() > 1) {
            throw new BadInputException(
                    "estimate takes one portfolio, so one --estimator and one --window; 'ridgelet backtest' compares several");
        }
        Mandate mandate = run.configuration().portfolios().get(0);
        Function<String, MarketHistory> markets = Backtest.histories(run, notice -> {
            if (notice.getSeverity() == Severity.ERROR) {
                remark("Warning: " + notice.getMessage());
            }
        });
        Decision decision = Portfolio.atLastDay(mandate, markets)
                .orElseThrow(() -> new BadInputException("no date is a usable trading day"))
                .decide();
        Rebalance rebalance = decision.rebalance()
                .orElseThrow(
                        () -> new BadInputException(decision.advisories().get(0).message()));

        boolean severalMarkets = mandate.markets().size() > 1;
        CsvOutput csv = new CsvOutput(out());
        csv.row(
                severalMarkets
                        ? new Object[] {"instrument", "weight", "market"}
                        : new Object[] {"instrument", "weight"});
        for (Position position : rebalance.positions()) {
            Object[] cells = {
                position.instrument().name(),
                position.weight(),
                position.instrument().market()
            };
            csv.row(Arrays.copyOf(cells, severalMarkets ? 3 : 2));
        }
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
}
