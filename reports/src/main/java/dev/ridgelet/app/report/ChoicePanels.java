package dev.ridgelet.app.report;

import dev.ridgelet.app.results.Benchmark;
import dev.ridgelet.app.results.Comparison;
import dev.ridgelet.app.results.PortfolioResult;
import dev.ridgelet.app.results.RiskDifference;
import dev.ridgelet.internal.Phrases;
import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The parts of a report that help to choose between portfolios. */
public final class ChoicePanels {
    /** A month's return moves a heat map's colour by one level for each of these. */
    private static final double HEAT_STEP = 0.02;

    private ChoicePanels() {}

    /** Empty for a single portfolio. */
    public static Table differences(List<Comparison> all) {
        Comparison first = all.get(0);
        Table table = Table.wide(
                        "Is the difference in risk real?",
                        "Portfolio",
                        "Verdict",
                        "#Risk",
                        "#Difference",
                        "#95% from",
                        "#95% to",
                        "#Turnover a month")
                .stacking()
                .noted("Against " + first.portfolio().mandate().id() + ", on the " + Phrases.count(first.days(), "day")
                        + " that all the portfolios share. The interval is from a block bootstrap."
                        + " If you try many settings, some will look better by chance.");
        for (Comparison one : all.size() > 1 ? all : List.<Comparison>of()) {
            Function<ToDoubleFunction<RiskDifference>, String> part = figure -> one.difference()
                    .map(difference -> Figures.signedPercent(figure.applyAsDouble(difference)))
                    .orElse("");
            table.row(
                    one.portfolio().mandate().id(),
                    one.equals(first)
                            ? ""
                            : one.difference().map(ChoicePanels::verdict).orElse("too few days"),
                    Figures.percent(one.risk()),
                    part.apply(RiskDifference::estimate),
                    part.apply(RiskDifference::low),
                    part.apply(RiskDifference::high),
                    Figures.wholePercent(one.monthlyTurnover()));
        }
        return table;
    }

    private static Object verdict(RiskDifference difference) {
        return difference.high() < 0
                ? new Table.Strong("less risk")
                : difference.low() > 0 ? new Table.Strong("more risk") : "may be noise";
    }

    static Chart riskAgainstTurnover(List<Comparison> all) {
        Chart chart = Chart.scatter(
                "Turnover a month",
                "Risk against turnover",
                "On the days that all the portfolios share. Lower and further left is better.");
        all.forEach(one ->
                chart.points(one.portfolio().mandate().id(), List.of(one.monthlyTurnover()), List.of(one.risk())));
        return chart;
    }

    public static Table against(Benchmark benchmark, List<Comparison> all) {
        Table table = Table.wide("Against " + benchmark.name(), "Portfolio", "#Beta", "#Tracking error", "#Days")
                .stacking()
                .noted("From returns after costs, on the dates that the benchmark has too.");
        all.forEach(one -> table.row(
                one.portfolio().mandate().id(),
                Figures.times(one.fit().beta()),
                Figures.percent(one.fit().trackingError()),
                one.fit().days()));
        return table;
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

    static Table heatMap(PortfolioResult portfolio) {
        List<String> headings = new ArrayList<>(List.of("Year"));
        Stream.of(Month.values())
                .forEach(month -> headings.add("#" + month.getDisplayName(TextStyle.SHORT, Locale.US)));
        headings.add("#All");
        Table table = Table.wide("Returns by month and year", headings.toArray(String[]::new))
                .compact()
                .noted("In percent, after costs.");
        Map<YearMonth, Double> months = portfolio.returnsBy(YearMonth::from);
        portfolio.returnsBy(LocalDate::getYear).forEach((year, whole) -> {
            List<Object> row = new ArrayList<>(List.of(year));
            for (Month month : Month.values()) {
                Double value = months.get(YearMonth.of(year, month));
                row.add(
                        value == null
                                ? ""
                                : new Table.Heat(tenths(value), (int)
                                        Math.copySign(Math.min(4, Math.ceil(Math.abs(value) / HEAT_STEP)), value)));
            }
            row.add(new Table.Strong(tenths(whole)));
            table.row(row.toArray());
        });
        return table;
    }

    private static String tenths(double fraction) {
        return Figures.format("%.1f", 100 * fraction);
    }
}
