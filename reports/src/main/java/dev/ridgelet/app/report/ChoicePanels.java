package dev.ridgelet.app.report;

import dev.ridgelet.app.results.Benchmark;
import dev.ridgelet.app.results.Comparison;
import dev.ridgelet.app.results.PortfolioResult;
import dev.ridgelet.app.results.RiskDifference;
import dev.ridgelet.events.ParentComparison;
import dev.ridgelet.internal.Phrases;
import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.time.format.TextStyle;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The parts of a report that help to choose between portfolios. */
public final class ChoicePanels {
    /** A month's return moves a heat map's colour by one level for each of these. */
    private static final double HEAT_STEP = 0.02;

    private ChoicePanels() {}

    /** Empty for a single portfolio. */
    public static Table<?> differences(List<Comparison> all) {
        Comparison first = all.get(0);
        return Table.wide("Is the difference in risk real?", all.stream().filter(any -> all.size() > 1))
                .stacking()
                .noted("Against " + first.portfolio().mandate().id() + ", on the " + Phrases.count(first.days(), "day")
                        + " that all the portfolios share. The interval is from a block bootstrap."
                        + " If you try many settings, some will look better by chance.")
                .column("Portfolio", one -> one.portfolio().mandate().id())
                .column(
                        "Verdict",
                        one -> one.equals(first)
                                ? ""
                                : one.risk()
                                        .difference()
                                        .map(ChoicePanels::verdict)
                                        .orElse("too few days"))
                .column(
                        first.fiveDay().isPresent() ? "#Risk over 5 days" : "#Risk",
                        one -> Figures.percent(one.risk().value()))
                .column("#Difference", one -> signed(one.risk().difference().map(RiskDifference::estimate)))
                .column("#95% from", one -> signed(one.risk().difference().map(RiskDifference::low)))
                .column("#95% to", one -> signed(one.risk().difference().map(RiskDifference::high)))
                .column("#Turnover a month", one -> Figures.wholePercent(one.monthlyTurnover()));
    }

    private static String signed(Optional<Double> figure) {
        return figure.map(Figures::signedPercent).orElse("");
    }

    private static Object verdict(RiskDifference difference) {
        return difference.high() < 0
                ? new Table.Strong("less risk")
                : difference.low() > 0 ? new Table.Strong("more risk") : "may be noise";
    }

    static Chart riskAgainstTurnover(List<Comparison> all) {
        Chart chart = Chart.scatter(
                "Turnover a month",
                all.get(0).fiveDay().isPresent() ? "Risk over five days against turnover" : "Risk against turnover",
                "On the days that all the portfolios share. Lower and further left is better.");
        all.forEach(one -> chart.points(
                one.portfolio().mandate().id(),
                List.of(one.monthlyTurnover()),
                List.of(one.risk().value())));
        return chart;
    }

    public static Table<?> against(List<Benchmark> benchmarks, List<Comparison> all) {
        record Pair(String portfolio, String benchmark, Benchmark.Fit fit) {}
        Table<Pair> table = Table.wide(
                        "Against " + (benchmarks.size() == 1 ? benchmarks.get(0).name() : "the benchmarks"),
                        all.stream()
                                .map(Comparison::portfolio)
                                .flatMap(own -> benchmarks.stream()
                                        .map(other -> new Pair(own.mandate().id(), other.name(), other.fit(own)))))
                .stacking()
                .noted("From returns after costs, on the dates that the benchmark has too.")
                .column("Portfolio", Pair::portfolio);
        if (benchmarks.size() > 1) {
            table.column("Benchmark", Pair::benchmark);
        }
        return table.column("#Beta", one -> Figures.times(one.fit.beta()))
                .column("#Tracking error", one -> Figures.percent(one.fit.trackingError()))
                .column("#Days", one -> one.fit.days())
                .column("#Risk", one -> Figures.percent(one.fit.risk()))
                .column("#Benchmark's risk", one -> Figures.percent(one.fit.benchmarkRisk()));
    }

    /** Empty if no portfolio has a parent. */
    public static Table<?> againstParents(List<Comparison> all) {
        return Table.wide(
                        "Against the parent",
                        all.stream().filter(one -> one.parent().isPresent()))
                .stacking()
                .noted(
                        "From returns after costs. The parent earns what its members with returns earn. The last three are means over the rebalances.")
                .column("Portfolio", one -> one.portfolio().mandate().id())
                .column("Parent", one -> one.parent().orElseThrow().name())
                .column("#Risk", one -> Figures.percent(one.parentFit().risk()))
                .column("#Parent's risk", one -> Figures.percent(one.parentFit().benchmarkRisk()))
                .column(
                        "#Tracking error",
                        one -> Figures.percent(one.parentFit().trackingError()))
                .column("#Beta", one -> Figures.times(one.parentFit().beta()))
                .column(
                        "#Active share",
                        one -> Figures.wholePercent(one.portfolio().mean(ParentComparison::getActiveShare)))
                .column(
                        "#Holdings",
                        one -> Figures.format("%.0f", one.portfolio().meanHoldings()))
                .column(
                        "#Parent without returns",
                        one -> Figures.percent(one.portfolio().mean(ParentComparison::getWeightWithoutReturns)));
    }

    static Chart returnByYear(List<PortfolioResult> portfolios) {
        Chart chart = Chart.against(
                "Year",
                "Return by year",
                "After costs. The first and the last year may be incomplete.",
                Chart.Unit.PERCENT);
        for (PortfolioResult portfolio : portfolios) {
            Map<Integer, Double> years = portfolio.returnsBy(LocalDate::getYear);
            chart.marked(portfolio.mandate().id(), List.copyOf(years.keySet()), List.copyOf(years.values()));
        }
        return chart;
    }

    static Table<?> heatMap(PortfolioResult portfolio) {
        Map<YearMonth, Double> months = portfolio.returnsBy(YearMonth::from);
        Map<Integer, Double> years = portfolio.returnsBy(LocalDate::getYear);
        var table = Table.wide("Returns by month and year", years.entrySet().stream())
                .compact()
                .noted("In percent, after costs.")
                .column("Year", Map.Entry::getKey);
        for (Month month : Month.values()) {
            table.column(
                    "#" + month.getDisplayName(TextStyle.SHORT, Locale.US),
                    year -> heat(months.get(YearMonth.of(year.getKey(), month))));
        }
        return table.column("#All", year -> new Table.Strong(tenths(year.getValue())));
    }

    private static Object heat(@Nullable Double value) {
        return value == null
                ? ""
                : new Table.Heat(tenths(value), (int)
                        Math.copySign(Math.min(4, Math.ceil(Math.abs(value) / HEAT_STEP)), value));
    }

    private static String tenths(double fraction) {
        return Figures.format("%.1f", 100 * fraction);
    }
}
