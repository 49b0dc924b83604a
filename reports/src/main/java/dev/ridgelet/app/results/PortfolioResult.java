package dev.ridgelet.app.results;

import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.ParentComparison;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.portfolio.Mandate;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The events of one portfolio in one run, to which only {@link Results} adds, and the figures that follow. Returns and risks are annual. */
public record PortfolioResult(
        Mandate mandate,
        List<TargetWeights> weights,
        List<RebalanceRisk> rebalances,
        List<DailyRisk> days,
        List<Notice> notices) {
    /** The share of days on which a 99% value at risk should be breached. */
    public static final double BREACH_RATE = 0.01;

    private static final int FEWEST_DAYS_FOR_A_VOLATILITY = 5;

    PortfolioResult(Mandate mandate) {
        this(mandate, new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    public Optional<LastRebalance> last() {
        int count = Math.min(weights.size(), rebalances.size());
        return count == 0
                ? Optional.empty()
                : Optional.of(new LastRebalance(weights.get(count - 1), rebalances.get(count - 1)));
    }

    int daysAYear() {
        return Statistics.daysAYear(days);
    }

    /** The volatility of model returns, which is the paper's measure. */
    public double risk() {
        return Statistics.annualVolatility(days, DailyRisk::getModelReturn);
    }

    /** The same from {@linkplain Statistics#overFiveDays sums of five days}. */
    public double fiveDayRisk() {
        return Statistics.deviation(Statistics.overFiveDays(
                        days.stream().mapToDouble(DailyRisk::getModelReturn).toArray()))
                * Math.sqrt(daysAYear());
    }

    /** Whether any of these has several markets, so that risk over five days is the measure to go by. */
    public static boolean spanMarkets(List<PortfolioResult> portfolios) {
        return portfolios.stream()
                .anyMatch(portfolio -> portfolio.mandate.markets().size() > 1);
    }

    public double returnBeforeCosts() {
        return Statistics.annualReturn(days, DailyRisk::getHeldReturn);
    }

    public double returnAfterCosts() {
        return Statistics.annualReturn(days, PortfolioResult::netReturn);
    }

    public static double netReturn(DailyRisk day) {
        return day.getHeldReturn() - day.getCost();
    }

    /** After costs. */
    public double sharpe() {
        return Statistics.sharpe(
                days.stream().mapToDouble(PortfolioResult::netReturn).toArray(), daysAYear());
    }

    /** After costs. */
    public double sortino() {
        return Statistics.sortino(
                days.stream().mapToDouble(PortfolioResult::netReturn).toArray(), daysAYear());
    }

    /** The compounded return after costs in each period, such as a month, that has any day. */
    public <K extends Comparable<K>> NavigableMap<K, Double> returnsBy(Function<LocalDate, K> period) {
        NavigableMap<K, Double> returns = new TreeMap<>();
        days.forEach(day -> returns.merge(period.apply(day.getDate()), netReturn(day), (a, b) -> a + b + a * b));
        return returns;
    }

    public double annualCost() {
        return daysAYear()
                * days.stream().mapToDouble(DailyRisk::getCost).average().orElse(Double.NaN);
    }

    public double maxDrawdown() {
        return days.stream().mapToDouble(DailyRisk::getDrawdown).max().orElse(Double.NaN);
    }

    public double meanGross() {
        return rebalances.stream()
                .mapToDouble(RebalanceRisk::getGross)
                .average()
                .orElse(Double.NaN);
    }

    /** Per rebalance, without the first, which only buys the book. */
    public double meanTurnover() {
        return rebalances.stream()
                .skip(1)
                .mapToDouble(RebalanceRisk::getTurnover)
                .average()
                .orElse(Double.NaN);
    }

    public double meanHoldings() {
        return rebalances.stream()
                .map(RebalanceRisk::getHoldings)
                .filter(Objects::nonNull)
                .mapToInt(count -> count)
                .average()
                .orElse(Double.NaN);
    }

    /** Of a figure against the parent, over the rebalances. */
    public double mean(ToDoubleFunction<ParentComparison> figure) {
        return rebalances.stream()
                .map(RebalanceRisk::getParent)
                .filter(Objects::nonNull)
                .mapToDouble(figure)
                .average()
                .orElse(Double.NaN);
    }

    public double maxWeight() {
        return rebalances.stream()
                .mapToDouble(RebalanceRisk::getLargestWeight)
                .max()
                .orElse(Double.NaN);
    }

    public List<Notice> skipped() {
        return notices.stream()
                .filter(notice -> notice.getCode().equals(Advisory.Code.REBALANCE_SKIPPED.name()))
                .toList();
    }

    /** For each rebalance, the volatility of model returns until the next; over a week or more where periods are shorter. */
    public double[] realisedVolatilities() {
        double[] realised = new double[rebalances.size()];
        int from = 0;
        for (int k = 0; k < realised.length; k++) {
            from = firstDayAfter(rebalances.get(k).getAsOf(), from);
            int to = k + 1 < realised.length
                    ? firstDayAfter(rebalances.get(k + 1).getAsOf(), from)
                    : days.size();
            to = Math.max(to, from + FEWEST_DAYS_FOR_A_VOLATILITY);
            realised[k] = to > days.size()
                    ? Double.NaN
                    : Statistics.annualVolatility(days.subList(from, to), DailyRisk::getModelReturn, daysAYear());
        }
        return realised;
    }

    private int firstDayAfter(LocalDate date, int start) {
        int day = start;
        while (day < days.size() && !days.get(day).getDate().isAfter(date)) {
            day++;
        }
        return day;
    }

    /** The median, over rebalances. */
    public double realisedOverForecast() {
        double[] ratios = realisedVolatilities();
        Arrays.setAll(ratios, k -> ratios[k] / rebalances.get(k).getForecastVolatility());
        return Statistics.median(ratios);
    }

    /** Whether a day lost more than the value at risk published the day before. */
    public boolean isBreach(int day) {
        return day > 0 && days.get(day).getHeldReturn() < -days.get(day - 1).getValueAtRisk();
    }

    public int breaches() {
        return (int) IntStream.range(0, days.size()).filter(this::isBreach).count();
    }

    /** The days that had a value at risk to breach. */
    public int testedDays() {
        return Math.max(0, days.size() - 1);
    }

    public double kupiecPValue() {
        return Statistics.kupiec(testedDays(), breaches(), BREACH_RATE);
    }
}
