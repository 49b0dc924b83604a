package dev.ridgelet.app.results;

import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.market.internal.history.Weekend;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Figures of a series of daily returns. Each is NaN when there are too few days. */
public final class Statistics {

    private static final int WEEK = 5;

    private Statistics() {}

    /** The trading days in a year of the market that these days are from. */
    static int daysAYear(List<DailyRisk> days) {
        return days.isEmpty()
                ? Weekend.USUAL_YEAR
                : Weekend.daysAYear(
                        days.size() - 1L,
                        ChronoUnit.DAYS.between(
                                days.get(0).getDate(), days.get(days.size() - 1).getDate()));
    }

    /** The standard deviation, with n − 1. */
    public static double deviation(double[] values) {
        double mean = mean(values);
        return values.length < 2
                ? Double.NaN
                : Math.sqrt(Arrays.stream(values)
                                .map(value -> (value - mean) * (value - mean))
                                .sum()
                        / (values.length - 1));
    }

    /**
     * Overlapping sums of five days' logarithmic returns, over √5 so that they are on the scale of a day. Markets that close at
     * different hours take in the same news on different days, which daily returns mistake for diversification.
     */
    static double[] overFiveDays(double[] returns) {
        double[] logs = Arrays.stream(returns).map(Math::log1p).toArray();
        return IntStream.rangeClosed(0, logs.length - WEEK)
                .mapToDouble(t -> Arrays.stream(logs, t, t + WEEK).sum() / Math.sqrt(WEEK))
                .toArray();
    }

    public static double annualVolatility(List<DailyRisk> days, ToDoubleFunction<DailyRisk> dailyReturn) {
        return annualVolatility(days, dailyReturn, daysAYear(days));
    }

    static double annualVolatility(List<DailyRisk> days, ToDoubleFunction<DailyRisk> dailyReturn, int daysAYear) {
        return deviation(days.stream().mapToDouble(dailyReturn).toArray()) * Math.sqrt(daysAYear);
    }

    /** The annual volatility within each calendar year. */
    public static Map<Integer, Double> volatilityByYear(NavigableMap<LocalDate, Double> returns) {
        Map<Integer, Double> years = new TreeMap<>();
        returns.keySet().stream()
                .collect(Collectors.groupingBy(LocalDate::getYear))
                .forEach((year, dates) -> years.put(
                        year,
                        deviation(dates.stream()
                                        .mapToDouble(date -> returns.getOrDefault(date, 0.0))
                                        .toArray())
                                * Math.sqrt(Weekend.daysAYear(
                                        returns.size() - 1L,
                                        ChronoUnit.DAYS.between(returns.firstKey(), returns.lastKey())))));
        return years;
    }

    /** The compound rate. */
    static double annualReturn(List<DailyRisk> days, ToDoubleFunction<DailyRisk> dailyReturn) {
        return Math.expm1(daysAYear(days)
                * days.stream()
                        .mapToDouble(dailyReturn)
                        .map(value -> Math.log1p(Math.max(-1, value)))
                        .average()
                        .orElse(Double.NaN));
    }

    /** The annual mean over the annual standard deviation, with no risk-free rate. */
    static double sharpe(double[] returns, int daysAYear) {
        return mean(returns) / deviation(returns) * Math.sqrt(daysAYear);
    }

    /** The same over the root mean square of the losses, with gains counting as 0. */
    static double sortino(double[] returns, int daysAYear) {
        double downside = Math.sqrt(mean(Arrays.stream(returns)
                .map(value -> value < 0 ? value * value : 0)
                .toArray()));
        return downside > 0 ? mean(returns) / downside * Math.sqrt(daysAYear) : Double.NaN;
    }

    public static double mean(double[] values) {
        return Arrays.stream(values).average().orElse(Double.NaN);
    }

    static double median(double[] values) {
        double[] sorted =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        return sorted.length == 0 ? Double.NaN : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** Kupiec's test: the chance of a count of breaches at least this far from the expected rate, if that rate were right. */
    static double kupiec(int days, int breaches, double rate) {
        if (days == 0) {
            return Double.NaN;
        }
        double ratio =
                2 * (logLikelihood(days, breaches, (double) breaches / days) - logLikelihood(days, breaches, rate));
        // The upper tail of χ² with one degree of freedom.
        return org.apache.commons.numbers.gamma.Erfc.value(Math.sqrt(Math.max(0, ratio) / 2));
    }

    private static double logLikelihood(int days, int breaches, double rate) {
        return (breaches == 0 ? 0 : breaches * Math.log(rate))
                + (breaches == days ? 0 : (days - breaches) * Math.log1p(-rate));
    }
}
