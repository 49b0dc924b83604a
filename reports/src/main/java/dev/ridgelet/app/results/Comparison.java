package dev.ridgelet.app.results;

import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.market.internal.history.Weekend;
import java.time.LocalDate;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * One portfolio beside the others of its run. A longer window starts later, so only the days that all of them have are used.
 *
 * @param daily the volatility of model returns on those days
 * @param fiveDay the same over five days; empty unless a portfolio of the run has several markets
 * @param monthlyTurnover for a twelfth of a year of those days, without the trades that only buy the book
 *
 * @param fit to the first benchmark, on all the portfolio's days
 * @param parent its parent's returns, if it has one
 */
public record Comparison(
        PortfolioResult portfolio,
        int days,
        Risk daily,
        Optional<Risk> fiveDay,
        double monthlyTurnover,
        Benchmark.Fit fit,
        Optional<Benchmark> parent) {
    /** The difference is from the first portfolio's, and empty for that one itself. */
    public record Risk(double value, Optional<RiskDifference> difference) {}

    public Benchmark.Fit parentFit() {
        return parent.map(known -> known.fit(portfolio)).orElse(Benchmark.Fit.NONE);
    }

    /** The measure to go by. */
    public Risk risk() {
        return fiveDay.orElse(daily);
    }

    /** One for each portfolio, in their order. One that never had weights has no figures, and takes no days from the others. */
    public static List<Comparison> of(List<PortfolioResult> portfolios, Benchmarks benchmarks) {
        NavigableSet<LocalDate> shared = new TreeSet<>();
        List<PortfolioResult> held = portfolios.stream()
                .filter(portfolio -> !portfolio.days().isEmpty())
                .toList();
        held.stream().limit(1).forEach(first -> first.days().forEach(day -> shared.add(day.getDate())));
        held.forEach(portfolio -> shared.retainAll(
                portfolio.days().stream().map(DailyRisk::getDate).collect(Collectors.toSet())));
        Function<PortfolioResult, double[]> returnsOf = portfolio -> portfolio.days().stream()
                .filter(day -> shared.contains(day.getDate()))
                .mapToDouble(DailyRisk::getModelReturn)
                .toArray();
        double[] base = returnsOf.apply(portfolios.get(0));
        int year = held.stream().mapToInt(PortfolioResult::daysAYear).min().orElse(Weekend.USUAL_YEAR);
        return portfolios.stream()
                .map(portfolio -> {
                    double[] returns = returnsOf.apply(portfolio);
                    double traded = portfolio.rebalances().stream()
                            .skip(1)
                            .filter(rebalance -> shared.floor(rebalance.getAsOf()) != null
                                    && shared.higher(rebalance.getAsOf()) != null)
                            .mapToDouble(RebalanceRisk::getTurnover)
                            .sum();
                    Function<UnaryOperator<double[]>, Risk> riskOf = measure -> new Risk(
                            Statistics.deviation(measure.apply(returns)) * Math.sqrt(year),
                            portfolio.equals(portfolios.get(0)) || base.length != returns.length
                                    ? Optional.empty()
                                    : RiskDifference.of(measure.apply(returns), measure.apply(base), year));
                    return new Comparison(
                            portfolio,
                            returns.length,
                            riskOf.apply(UnaryOperator.identity()),
                            PortfolioResult.spanMarkets(portfolios)
                                    ? Optional.of(riskOf.apply(Statistics::overFiveDays))
                                    : Optional.empty(),
                            traded * (year / 12.0) / returns.length,
                            benchmarks.given().stream()
                                    .findFirst()
                                    .map(known -> known.fit(portfolio))
                                    .orElse(Benchmark.Fit.NONE),
                            Optional.ofNullable(
                                    benchmarks.parents().get(portfolio.mandate().id())));
                })
                .toList();
    }
}
