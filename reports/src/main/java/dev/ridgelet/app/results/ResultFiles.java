package dev.ridgelet.app.results;

import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.ParentComparison;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** The CSV files of a run. Columns are only ever added, at the right. */
public final class ResultFiles {

    private ResultFiles() {}

    public static void write(Results results, List<Comparison> comparisons, Path folder) throws IOException {
        try (CsvOutput summary = CsvOutput.to(folder.resolve("summary.csv"));
                CsvOutput weights = CsvOutput.to(folder.resolve("weights.csv"));
                CsvOutput rebalances = CsvOutput.to(folder.resolve("rebalances.csv"));
                CsvOutput daily = CsvOutput.to(folder.resolve("daily.csv"));
                CsvOutput notices = CsvOutput.to(folder.resolve("notices.csv"))) {
            writeSummary(comparisons, summary);
            writeWeights(all(results, PortfolioResult::weights), weights);
            writeRebalances(all(results, PortfolioResult::rebalances), rebalances);
            daily.table(all(results, PortfolioResult::days))
                    .column("portfolio", DailyRisk::getPortfolio)
                    .column("date", DailyRisk::getDate)
                    .column("model_return", DailyRisk::getModelReturn)
                    .column("held_return", DailyRisk::getHeldReturn)
                    .column("cost", DailyRisk::getCost)
                    .column("volatility", DailyRisk::getVolatility)
                    .column("value_at_risk", DailyRisk::getValueAtRisk)
                    .column("expected_shortfall", DailyRisk::getExpectedShortfall)
                    .column("drawdown", DailyRisk::getDrawdown)
                    .column("gross", DailyRisk::getGross)
                    .write();
            notices.table(results.notices())
                    .column("portfolio", Notice::getPortfolio)
                    .column("market", Notice::getMarket)
                    .column("date", Notice::getDate)
                    .column("severity", Notice::getSeverity)
                    .column("code", Notice::getCode)
                    .column("message", Notice::getMessage)
                    .write();
        }
    }

    private static <T> List<T> all(Results results, Function<PortfolioResult, List<T>> events) {
        return results.portfolios().stream().map(events).flatMap(List::stream).toList();
    }

    private static void writeSummary(List<Comparison> comparisons, CsvOutput out) {
        CsvOutput.Columns<Comparison> table = out.table(comparisons)
                .column("portfolio", c -> c.portfolio().mandate().id())
                .column("estimator", c -> c.portfolio().mandate().estimator().name())
                .column("window", c -> c.portfolio().mandate().window())
                .column("days", c -> c.portfolio().days().size())
                .column("risk", c -> c.portfolio().risk())
                .column("return_before_costs", c -> c.portfolio().returnBeforeCosts())
                .column("return_after_costs", c -> c.portfolio().returnAfterCosts())
                .column("annual_cost", c -> c.portfolio().annualCost())
                .column("max_drawdown", c -> c.portfolio().maxDrawdown())
                .column("mean_gross", c -> c.portfolio().meanGross())
                .column("mean_turnover", c -> c.portfolio().meanTurnover())
                .column("max_weight", c -> c.portfolio().maxWeight())
                .column("rebalances", c -> c.portfolio().rebalances().size())
                .column("skipped", c -> c.portfolio().skipped().size())
                .column("realised_over_forecast", c -> c.portfolio().realisedOverForecast())
                .column("var_breaches", c -> c.portfolio().breaches())
                .column("var_expected", c -> c.portfolio().testedDays() / (1 / PortfolioResult.BREACH_RATE))
                .column("kupiec_p", c -> c.portfolio().kupiecPValue())
                .column("sharpe", c -> c.portfolio().sharpe())
                .column("sortino", c -> c.portfolio().sortino())
                .column("beta", c -> c.fit().beta())
                .column("tracking_error", c -> c.fit().trackingError())
                .column("shared_days", Comparison::days)
                .column("shared_risk", c -> c.daily().value())
                .column("monthly_turnover", Comparison::monthlyTurnover);
        addDifference(table, "risk_difference", Comparison::daily);
        if (comparisons.get(0).fiveDay().isPresent()) {
            table.column("five_day_risk", c -> c.portfolio().fiveDayRisk())
                    .column("shared_five_day_risk", c -> c.risk().value());
            addDifference(table, "five_day_risk_difference", Comparison::risk);
        }
        if (comparisons.stream().anyMatch(c -> c.parent().isPresent())) {
            table.column("parent_risk", c -> c.parentFit().benchmarkRisk())
                    .column("parent_beta", c -> c.parentFit().beta())
                    .column("parent_tracking_error", c -> c.parentFit().trackingError())
                    .column("mean_active_share", c -> c.portfolio().mean(ParentComparison::getActiveShare))
                    .column("mean_holdings", c -> c.portfolio().meanHoldings());
        }
        table.write();
    }

    private static void addDifference(
            CsvOutput.Columns<Comparison> table, String name, Function<Comparison, Comparison.Risk> risk) {
        Function<Comparison, RiskDifference> of =
                c -> risk.apply(c).difference().orElse(new RiskDifference(Double.NaN, Double.NaN, Double.NaN));
        table.column(name, c -> of.apply(c).estimate())
                .column(name + "_low", c -> of.apply(c).low())
                .column(name + "_high", c -> of.apply(c).high());
    }

    /** By far the longest file, so it is written row by row. */
    private static void writeWeights(List<TargetWeights> events, CsvOutput out) {
        out.row("portfolio", "as_of", "instrument", "weight", "market", "previous_weight", "trade");
        for (TargetWeights event : events) {
            String asOf = event.getAsOf().toString();
            for (TargetPosition position : event.getPositions()) {
                out.row(
                        event.getPortfolio(),
                        asOf,
                        position.getInstrument(),
                        position.getWeight(),
                        position.getMarket(),
                        position.getPreviousWeight(),
                        position.getTrade());
            }
        }
    }

    private static void writeRebalances(List<RebalanceRisk> events, CsvOutput out) {
        CsvOutput.Columns<RebalanceRisk> table = out.table(events)
                .column("portfolio", RebalanceRisk::getPortfolio)
                .column("as_of", RebalanceRisk::getAsOf)
                .column("instruments", RebalanceRisk::getUniverseSize)
                .column("forecast_volatility", RebalanceRisk::getForecastVolatility)
                .column("gross", RebalanceRisk::getGross)
                .column("largest_weight", RebalanceRisk::getLargestWeight)
                .column("effective_positions", RebalanceRisk::getEffectivePositions)
                .column("turnover", RebalanceRisk::getTurnover)
                .column("factors", RebalanceRisk::getFactors)
                .column("c1", RebalanceRisk::getC1)
                .column("kept_pairs", RebalanceRisk::getKeptPairs)
                .column("excluded", risk -> risk.getExclusions().size())
                .column("binding_limits", risk -> String.join(" ", risk.getBindingLimits()));
        if (events.stream().anyMatch(risk -> risk.getHoldings() != null)) {
            table.column("holdings", RebalanceRisk::getHoldings)
                    .column("optimality_gap", RebalanceRisk::getOptimalityGap)
                    .column(
                            "active_share",
                            risk -> risk.getParent() == null
                                    ? Double.NaN
                                    : risk.getParent().getActiveShare())
                    .column(
                            "parent_without_returns",
                            risk -> risk.getParent() == null
                                    ? Double.NaN
                                    : risk.getParent().getWeightWithoutReturns());
        }
        table.write();
    }
}
