package dev.ridgelet.app.results;

import dev.ridgelet.events.DailyRisk;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;

/** The daily returns that portfolios are measured against. */
public record Benchmark(String name, NavigableMap<LocalDate, Double> returns) {
    /** A portfolio's returns after costs against the benchmark's. The risks and the tracking error are annual, and every figure is NaN without days. */
    public record Fit(int days, double beta, double trackingError, double risk, double benchmarkRisk) {
        static final Fit NONE = new Fit(0, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }

    /** Both series are compounded from each date that they share to the next, since their holidays may differ. */
    public Fit fit(PortfolioResult portfolio) {
        List<double[]> pairs = new ArrayList<>();
        LocalDate shared = null;
        double growth = 1;
        for (DailyRisk day : portfolio.days()) {
            growth *= 1 + PortfolioResult.netReturn(day);
            if (returns.containsKey(day.getDate())) {
                if (shared != null) {
                    pairs.add(new double[] {
                        growth - 1,
                        returns.subMap(shared, false, day.getDate(), true).values().stream()
                                .reduce(0.0, (a, b) -> a + b + a * b)
                    });
                }
                shared = day.getDate();
                growth = 1;
            }
        }
        double[] own = pairs.stream().mapToDouble(pair -> pair[0]).toArray();
        double[] market = pairs.stream().mapToDouble(pair -> pair[1]).toArray();
        double covariance = Statistics.mean(
                        pairs.stream().mapToDouble(pair -> pair[0] * pair[1]).toArray())
                - Statistics.mean(own) * Statistics.mean(market);
        double year = Math.sqrt(Statistics.daysAYear(portfolio.days().stream()
                .filter(day -> returns.containsKey(day.getDate()))
                .toList()));
        return new Fit(
                pairs.size(),
                covariance * pairs.size() / (pairs.size() - 1) / Math.pow(Statistics.deviation(market), 2),
                Statistics.deviation(pairs.stream()
                                .mapToDouble(pair -> pair[0] - pair[1])
                                .toArray())
                        * year,
                Statistics.deviation(own) * year,
                Statistics.deviation(market) * year);
    }
}
