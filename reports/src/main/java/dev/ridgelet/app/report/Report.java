package dev.ridgelet.app.report;

import dev.ridgelet.app.report.Page.Section;
import dev.ridgelet.app.results.Benchmark;
import dev.ridgelet.app.results.Benchmarks;
import dev.ridgelet.app.results.Comparison;
import dev.ridgelet.app.results.PortfolioResult;
import dev.ridgelet.app.results.Results;
import dev.ridgelet.app.results.Statistics;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.market.Advisory;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The page that sums up a backtest or a replay. */
public final class Report {
    /** Daily series are thinned to about this many points, which is more than a chart has pixels. */
    private static final int MOST_POINTS = 1500;

    private static final int MOST_MOVES = 20;

    private Report() {}

    /** Lays out the results of a run whose input is described by {@code source}. */
    public static Page of(Results results, List<Comparison> comparisons, Benchmarks benchmarks, String source) {
        List<PortfolioResult> portfolios = results.portfolios();
        List<Section> sections = new ArrayList<>();
        Section overview = Section.of(portfolios.size() > 1 ? "Comparison" : "Performance")
                .with(comparison(comparisons)
                        .noted(
                                "Risk is the annual volatility of out-of-sample returns at the target weights. Returns are compounded annual rates, with weights left to drift."
                                        + " Turnover counts buys and sells, per rebalance. The Sharpe and Sortino ratios are after costs, with a risk-free rate of 0."
                                        + (PortfolioResult.spanMarkets(portfolios)
                                                ? " Markets close at different hours, which hides risk from daily returns, so go by that over five days."
                                                : "")))
                .with(ChoicePanels.differences(comparisons))
                .with(ChoicePanels.againstParents(comparisons))
                .with(ChoicePanels.against(benchmarks.given(), comparisons));
        Chart gross =
                Chart.overTime("Gross exposure", "The sum of absolute weights at each rebalance.", Chart.Unit.NUMBER);
        Chart turnover =
                Chart.overTime("Turnover", "Buys and sells at each rebalance after the first.", Chart.Unit.PERCENT);
        for (PortfolioResult p : portfolios) {
            List<LocalDate> dates = each(p, RebalanceRisk::getAsOf);
            gross.line(p.mandate().id(), dates, each(p, RebalanceRisk::getGross));
            turnover.line(
                    p.mandate().id(),
                    dates.stream().skip(1).toList(),
                    each(p, RebalanceRisk::getTurnover).stream().skip(1).toList());
        }
        sections.add(overview.with(ChoicePanels.riskAgainstTurnover(comparisons))
                .with(growth(portfolios, benchmarks))
                .with(drawdown(portfolios))
                .with(ChoicePanels.returnByYear(portfolios))
                .with(riskByYear(portfolios, benchmarks))
                .with(gross)
                .with(turnover)
                .with(breachCounts(portfolios))
                .with(calibration(portfolios)));
        if (!results.marketNotices().isEmpty()) {
            sections.add(Section.of("The data")
                    .with(noticeCounts(results.marketNotices()))
                    .with(suspectMoves(results.marketNotices())));
        }
        for (PortfolioResult portfolio : portfolios) {
            sections.add(details(portfolio).folded(!portfolio.equals(portfolios.get(0))));
        }
        return new Page("Ridgelet report", source, sections);
    }

    /** One row for each portfolio. The least risk stands out, as measured on the days that they all have. */
    public static Table<?> comparison(List<Comparison> comparisons) {
        List<PortfolioResult> portfolios =
                comparisons.stream().map(Comparison::portfolio).toList();
        boolean spansMarkets = PortfolioResult.spanMarkets(portfolios);
        int shared = comparisons.stream().mapToInt(Comparison::days).max().orElse(0);
        double least = comparisons.stream()
                .mapToDouble(one -> one.risk().value())
                .filter(Double::isFinite)
                .min()
                .orElse(Double.NaN);
        Function<PortfolioResult, Object> ranked = p -> {
            double risk = comparisons.get(portfolios.indexOf(p)).risk().value();
            return portfolios.size() > 1 && risk == least
                    ? new Table.Strong(Figures.percent(risk))
                    : Figures.percent(risk);
        };
        Table<PortfolioResult> table = Table.wide("", portfolios.stream())
                .stacking()
                .column("Portfolio", p -> p.mandate().id())
                .column("#Days", p -> p.days().size());
        if (spansMarkets) {
            table.column("#Risk", p -> Figures.percent(p.risk()));
        }
        String measure = spansMarkets ? "#Over 5 days" : "#Risk";
        if (portfolios.stream().anyMatch(p -> p.days().size() > shared)) {
            table.column(measure, p -> Figures.percent(spansMarkets ? p.fiveDayRisk() : p.risk()));
            measure = "#On shared days";
        }
        return table.column(measure, ranked)
                .column("#Return", p -> Figures.percent(p.returnBeforeCosts()))
                .column("#After costs", p -> Figures.percent(p.returnAfterCosts()))
                .column("#Drawdown", p -> Figures.percent(p.maxDrawdown()))
                .column("#Gross", p -> Figures.times(p.meanGross()))
                .column("#Turnover", p -> Figures.wholePercent(p.meanTurnover()))
                .column("#Max weight", p -> Figures.percent(p.maxWeight()))
                .column("#Sharpe", p -> Figures.times(p.sharpe()))
                .column("#Sortino", p -> Figures.times(p.sortino()));
    }

    private static Table<?> calibration(List<PortfolioResult> portfolios) {
        return Table.wide(
                        "Can the risk figures be believed?", portfolios.stream().filter(p -> p.testedDays() > 0))
                .stacking()
                .noted(
                        "The median ratio of realised to forecast volatility should be near 1, and the 99% value at risk should be breached on one day in a hundred.")
                .column("Portfolio", p -> p.mandate().id())
                .column("#Realised / forecast", p -> Figures.times(p.realisedOverForecast()))
                .column("#VaR breaches", PortfolioResult::breaches)
                .column("#Expected", p -> Figures.format("%.1f", p.testedDays() * PortfolioResult.BREACH_RATE))
                .column("#Kupiec p", p -> Figures.format("%.3f", p.kupiecPValue()))
                .column("Verdict at 5%", Report::verdict);
    }

    private static Object verdict(PortfolioResult p) {
        boolean isMany = p.breaches() > p.testedDays() * PortfolioResult.BREACH_RATE;
        return p.kupiecPValue() >= 0.05
                ? "consistent"
                : new Table.Strong(isMany ? "too many breaches" : "too few breaches");
    }

    private static Chart growth(List<PortfolioResult> portfolios, Benchmarks benchmarks) {
        Chart chart = Chart.overTime("Growth of 1", "After costs, on a logarithmic scale.", Chart.Unit.NUMBER)
                .logY();
        portfolios.forEach(p -> daily(chart, p.mandate().id(), dates(p), compounded(p, PortfolioResult::netReturn)));
        if (portfolios.size() == 1 && portfolios.get(0).annualCost() > 0) {
            daily(
                    chart,
                    "before costs",
                    dates(portfolios.get(0)),
                    compounded(portfolios.get(0), DailyRisk::getHeldReturn));
        }
        benchmarks.all().forEach(benchmark -> {
            Map<LocalDate, Double> returns = during(portfolios, benchmark);
            daily(
                    chart,
                    benchmark.name(),
                    List.copyOf(returns.keySet()),
                    compounded(returns.values().stream().mapToDouble(value -> value)));
        });
        return chart;
    }

    /** Its returns from the portfolios' first day to their last. */
    private static NavigableMap<LocalDate, Double> during(List<PortfolioResult> portfolios, Benchmark benchmark) {
        NavigableSet<LocalDate> dates =
                portfolios.stream().flatMap(p -> dates(p).stream()).collect(Collectors.toCollection(TreeSet::new));
        return dates.isEmpty() ? new TreeMap<>() : benchmark.returns().subMap(dates.first(), true, dates.last(), true);
    }

    private static List<LocalDate> dates(PortfolioResult portfolio) {
        return portfolio.days().stream().map(DailyRisk::getDate).toList();
    }

    private static double[] compounded(PortfolioResult portfolio, ToDoubleFunction<DailyRisk> dailyReturn) {
        return compounded(portfolio.days().stream().mapToDouble(dailyReturn));
    }

    private static double[] compounded(DoubleStream returns) {
        double[] values = returns.map(value -> 1 + value).toArray();
        Arrays.parallelPrefix(values, (before, factor) -> before * factor);
        return values;
    }

    private static Chart drawdown(List<PortfolioResult> portfolios) {
        Chart chart = Chart.overTime("Drawdown", "The fall from the previous peak, before costs.", Chart.Unit.PERCENT);
        portfolios.forEach(p -> daily(
                chart,
                p.mandate().id(),
                dates(p),
                p.days().stream().mapToDouble(day -> -day.getDrawdown()).toArray()));
        return chart;
    }

    private static Chart breachCounts(List<PortfolioResult> portfolios) {
        Chart chart = Chart.overTime(
                "Value-at-risk breaches",
                "Days that lost more than the 99% value at risk, added up.",
                Chart.Unit.NUMBER);
        for (PortfolioResult p : portfolios) {
            double[] counts = IntStream.range(0, p.days().size())
                    .mapToDouble(day -> p.isBreach(day) ? 1 : 0)
                    .toArray();
            Arrays.parallelPrefix(counts, Double::sum);
            daily(chart, p.mandate().id(), dates(p), counts);
        }
        List<DailyRisk> days = portfolios.get(0).days();
        return days.isEmpty()
                ? chart
                : chart.dashes(
                        "expected",
                        List.of(days.get(0).getDate(), days.get(days.size() - 1).getDate()),
                        List.of(0.0, portfolios.get(0).testedDays() * PortfolioResult.BREACH_RATE));
    }

    /** Keeps the lowest value of each run of days, so that no trough is lost, on dates that all portfolios share. */
    private static void daily(Chart chart, String label, List<LocalDate> dates, double[] values) {
        int run = values.length > MOST_POINTS ? 7 : 1;
        NavigableMap<LocalDate, Double> points = new TreeMap<>();
        for (int day = 0; day < values.length; day++) {
            points.merge(
                    LocalDate.ofEpochDay(Math.floorDiv(dates.get(day).toEpochDay(), run) * run),
                    values[day],
                    Math::min);
        }
        chart.line(label, List.copyOf(points.keySet()), List.copyOf(points.values()));
    }

    private static Chart riskByYear(List<PortfolioResult> portfolios, Benchmarks benchmarks) {
        Chart chart = Chart.against(
                "Year", "Risk by year", "Annualised volatility within each calendar year.", Chart.Unit.PERCENT);
        for (PortfolioResult p : portfolios) {
            Map<Integer, List<DailyRisk>> years = p.days().stream()
                    .collect(Collectors.groupingBy(day -> day.getDate().getYear(), TreeMap::new, Collectors.toList()));
            chart.marked(
                    p.mandate().id(),
                    List.copyOf(years.keySet()),
                    years.values().stream()
                            .map(days -> Statistics.annualVolatility(days, DailyRisk::getModelReturn))
                            .toList());
        }
        for (Benchmark benchmark : benchmarks.all()) {
            Map<Integer, Double> years = Statistics.volatilityByYear(during(portfolios, benchmark));
            chart.marked(benchmark.name(), List.copyOf(years.keySet()), List.copyOf(years.values()));
        }
        return chart;
    }

    private static <T> List<T> each(PortfolioResult portfolio, Function<RebalanceRisk, T> figure) {
        return portfolio.rebalances().stream().map(figure).toList();
    }

    private static Section details(PortfolioResult portfolio) {
        Section section = Section.of(portfolio.mandate().id()).noted(BookPanels.describe(portfolio.mandate()));
        portfolio.last().ifPresent(last -> BookPanels.addTo(section, last));
        List<LocalDate> dates = each(portfolio, RebalanceRisk::getAsOf);
        List<Double> realised =
                Arrays.stream(portfolio.realisedVolatilities()).boxed().toList();
        return section.with(Chart.overTime(
                                "Forecast and realised volatility",
                                "Each rebalance's forecast, and what followed it.",
                                Chart.Unit.PERCENT)
                        .line("forecast", dates, each(portfolio, RebalanceRisk::getForecastVolatility))
                        .line("realised", dates, realised))
                .with(Chart.overTime("Universe", "The number of instruments at each rebalance.", Chart.Unit.NUMBER)
                        .line("eligible", dates, each(portfolio, risk -> (double) risk.getUniverseSize()))
                        .line(
                                "held",
                                dates,
                                each(
                                        portfolio,
                                        risk -> risk.getHoldings() == null
                                                ? Double.NaN
                                                : risk.getHoldings().doubleValue()))
                        .line("left out", dates, each(portfolio, risk ->
                                (double) risk.getExclusions().size())))
                .with(ChoicePanels.heatMap(portfolio))
                .with(noticeCounts(portfolio.notices()));
    }

    private static Table<?> noticeCounts(List<Notice> notices) {
        Map<String, Notice> latest = new TreeMap<>();
        notices.forEach(notice -> latest.put(notice.getCode(), notice));
        Map<String, Long> counts =
                notices.stream().collect(Collectors.groupingBy(Notice::getCode, Collectors.counting()));
        Comparator<Notice> gravestFirst =
                Comparator.comparing(Notice::getSeverity).reversed();
        return Table.wide("Notices", latest.values().stream().sorted(gravestFirst))
                .stacking()
                .noted("notices.csv has them all.")
                .column("Kind", notice -> BookPanels.words(notice.getCode()))
                .column("Severity", BookPanels::severity)
                .column("#Count", notice -> counts.getOrDefault(notice.getCode(), 0L))
                .column("Latest", Notice::getDate)
                .column("Its text", Notice::getMessage);
    }

    /** One such move can decide a whole backtest, so they are listed and not just counted. */
    private static Table<?> suspectMoves(List<Notice> notices) {
        List<Notice> moves = notices.stream()
                .filter(notice -> notice.getCode().equals(Advisory.Code.SUSPECT_MOVE.name()))
                .toList();
        String title =
                moves.size() > MOST_MOVES ? "The first " + MOST_MOVES + " days with suspect moves" : "Suspect moves";
        return Table.wide(title, moves.stream().limit(MOST_MOVES))
                .stacking()
                .column("Market", Notice::getMarket)
                .column("Notice", Notice::getMessage);
    }
}
