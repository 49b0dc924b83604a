package dev.ridgelet.app.results;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The CSV files of a run. Columns are only ever added, at the right. */
public final class ResultFiles {

    private ResultFiles() {}

    public static void write(Results results, List<Comparison> comparisons, Path folder) throws IOException {
        try (CsvOutput summary = CsvOutput.to(folder.resolve("summary.csv"));
                CsvOutput weights = CsvOutput.to(folder.resolve("weights.csv"));
                CsvOutput rebalances = CsvOutput.to(folder.resolve("rebalances.csv"));
                CsvOutput daily = CsvOutput.to(folder.resolve("daily.csv"));
                CsvOutput notices = CsvOutput.to(folder.resolve("notices.csv"))) {
            summary.row(
                    "portfolio",
                    "estimator",
                    "window",
                    "days",
                    "risk",
                    "return_before_costs",
                    "return_after_costs",
                    "annual_cost",
                    "max_drawdown",
                    "mean_gross",
                    "mean_turnover",
                    "max_weight",
                    "rebalances",
                    "skipped",
                    "realised_over_forecast",
                    "var_breaches",
                    "var_expected",
                    "kupiec_p",
                    "sharpe",
                    "sortino",
                    "beta",
                    "tracking_error",
                    "shared_days",
                    "shared_risk",
                    "monthly_turnover",
                    "risk_difference",
                    "risk_difference_low",
                    "risk_difference_high");
            weights.row("portfolio", "as_of", "instrument", "weight", "market", "previous_weight", "trade");
            rebalances.row(
                    "portfolio",
                    "as_of",
                    "instruments",
                    "forecast_volatility",
                    "gross",
                    "largest_weight",
                    "effective_positions",
                    "turnover",
                    "factors",
                    "c1",
                    "kept_pairs",
                    "excluded",
                    "binding_limits");
            daily.row(
                    "portfolio",
                    "date",
                    "model_return",
                    "held_return",
                    "cost",
                    "volatility",
                    "value_at_risk",
                    "expected_shortfall",
                    "drawdown",
                    "gross");
            comparisons.forEach(comparison -> write(comparison, summary));
            for (PortfolioResult portfolio : results.portfolios()) {

                portfolio.weights().forEach(event -> write(event, weights));
                portfolio.rebalances().forEach(event -> write(event, rebalances));
                portfolio
                        .days()
                        .forEach(day -> daily.row(
                                day.getPortfolio(),
                                day.getDate(),
                                day.getModelReturn(),
                                day.getHeldReturn(),
                                day.getCost(),
                                day.getVolatility(),
                                day.getValueAtRisk(),
                                day.getExpectedShortfall(),
                                day.getDrawdown(),
                                day.getGross()));
            }
            notices.row("portfolio", "market", "date", "severity", "code", "message");
            results.notices()
                    .forEach(notice -> notices.row(
                            orBlank(notice.getPortfolio()),
                            orBlank(notice.getMarket()),
                            notice.getDate(),
                            notice.getSeverity(),
                            notice.getCode(),
                            notice.getMessage()));
        }
    }

    private static void write(Comparison comparison, CsvOutput out) {
        PortfolioResult p = comparison.portfolio();
        RiskDifference difference =
                comparison.difference().orElse(new RiskDifference(Double.NaN, Double.NaN, Double.NaN));
        out.row(
                p.mandate().id(),
                p.mandate().estimator().name(),
                p.mandate().window(),
                p.days().size(),
                p.risk(),
                p.returnBeforeCosts(),
                p.returnAfterCosts(),
                p.annualCost(),
                p.maxDrawdown(),
                p.meanGross(),
                p.meanTurnover(),
                p.maxWeight(),
                p.rebalances().size(),
                p.skipped().size(),
                p.realisedOverForecast(),
                p.breaches(),
                p.testedDays() / (1 / PortfolioResult.BREACH_RATE),
                p.kupiecPValue(),
                p.sharpe(),
                p.sortino(),
                comparison.fit().beta(),
                comparison.fit().trackingError(),
                comparison.days(),
                comparison.risk(),
                comparison.monthlyTurnover(),
                difference.estimate(),
                difference.low(),
                difference.high());
    }

    private static void write(TargetWeights event, CsvOutput out) {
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

    private static void write(RebalanceRisk r, CsvOutput out) {
        out.row(
                r.getPortfolio(),
                r.getAsOf(),
                r.getUniverseSize(),
                r.getForecastVolatility(),
                r.getGross(),
                r.getLargestWeight(),
                r.getEffectivePositions(),
                r.getTurnover(),
                orBlank(r.getFactors()),
                orBlank(r.getC1()),
                orBlank(r.getKeptPairs()),
                r.getExclusions().size(),
                String.join(" ", r.getBindingLimits()));
    }

    private static Object orBlank(@Nullable Object value) {
        return requireNonNullElse(value, "");
    }
}
