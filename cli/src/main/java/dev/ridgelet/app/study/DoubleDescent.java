package dev.ridgelet.app.study;

import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.report.Chart;
import dev.ridgelet.app.report.Figures;
import dev.ridgelet.app.report.Page;
import dev.ridgelet.app.report.Page.Section;
import dev.ridgelet.app.report.Table;
import dev.ridgelet.app.results.Statistics;
import dev.ridgelet.estimator.Estimator;
import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.estimator.ReturnWindow;
import dev.ridgelet.market.internal.history.Weekend;
import dev.ridgelet.simulation.Population;
import dev.ridgelet.simulation.Population.Tails;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Risk on both sides of N = T: the paper's figures, and the limits of its two theorems. */
public final class DoubleDescent implements Study {
    private static final int SHORT_WINDOW = 22;
    private static final int FIXED_INSTRUMENTS = 500;
    /** The limits are for large N and T together, so they are shown at a longer window. */
    private static final int LONG_WINDOW = 250;

    private static final List<Integer> BY_N =
            List.of(2, 4, 6, 9, 12, 15, 18, 20, 22, 24, 27, 32, 40, 55, 75, 100, 150, 220, 320, 500, 700, 1000);
    private static final List<Integer> BY_T =
            List.of(10, 22, 44, 63, 125, 250, 350, 420, 470, 500, 530, 580, 700, 1000);
    private static final List<Integer> NEAR_LIMIT = List.of(25, 60, 100, 150, 190, 220, 285, 330, 400, 500, 700, 1000);

    /** One estimator at one size, in one of the study's four sweeps. */
    private record Design(String sweep, Population population, int days, int instruments, Estimator estimator) {}

    private record Point(Design design, double inSample, double outOfSample, double oracle, double relativeVariance) {
        double relativeRisk() {
            return outOfSample / oracle - 1;
        }
    }

    private final Experiment experiment;
    private final List<Point> points = new ArrayList<>();

    public DoubleDescent(Experiment experiment) {
        this.experiment = experiment;
        Population first = experiment.population(1);
        Population second = experiment.population(2);
        List<Design> designs = new ArrayList<>();
        for (Estimator estimator : List.of(Estimators.ridgelet1(), Estimators.named("ridgeless"))) {
            BY_N.forEach(n -> designs.add(new Design("by-instruments", second.first(n), SHORT_WINDOW, n, estimator)));
        }
        BY_T.forEach(days -> designs.add(new Design(
                "by-days", second.first(FIXED_INSTRUMENTS), days, FIXED_INSTRUMENTS, Estimators.ridgelet1())));
        for (int n : NEAR_LIMIT) {
            designs.add(new Design("theorem-1", first.first(n), LONG_WINDOW, n, Estimators.ridgelet1()));
            designs.add(new Design(
                    "theorem-2",
                    second.first(n),
                    LONG_WINDOW,
                    n,
                    Estimators.ridgelet(second.first(n).residualCovariance())));
        }
        List<double[][]> results =
                experiment.repeat(designs.stream().map(DoubleDescent::trial).toList());
        for (int k = 0; k < designs.size(); k++) {
            Design design = designs.get(k);
            double[] means =
                    Arrays.stream(results.get(k)).mapToDouble(Statistics::mean).toArray();
            points.add(new Point(design, means[0], means[1], annual(design.population.leastVariance()), means[2]));
        }
    }

    private static Function<RandomGenerator, double[]> trial(Design design) {
        double least = design.population.leastVariance();
        return random -> {
            double[][] returns = design.population.draw(design.days, Tails.GAUSSIAN, random);
            double[] weights = design.estimator.weights(ReturnWindow.of(returns));
            double inSample = Arrays.stream(returns)
                    .mapToDouble(day -> IntStream.range(0, day.length)
                            .mapToDouble(i -> day[i] * weights[i])
                            .sum())
                    .map(value -> value * value)
                    .average()
                    .orElseThrow();
            double variance = design.population.variance(weights);
            return new double[] {annual(inSample), annual(variance), variance / least};
        };
    }

    private static double annual(double dailyVariance) {
        return Math.sqrt(Weekend.USUAL_YEAR * dailyVariance);
    }

    /** The limit of relative variance as N and T grow with N/T fixed; NaN at N = T. */
    static double limit(int instruments, int days) {
        return instruments == days ? Double.NaN : (double) Math.max(instruments, days) / Math.abs(instruments - days);
    }

    @Override
    public void writeCsv(CsvOutput out) {
        out.table(points)
                .column("sweep", p -> p.design.sweep)
                .column("window", p -> p.design.days)
                .column("instruments", p -> p.design.instruments)
                .column("estimator", p -> p.design.estimator.name())
                .column("in_sample_risk", Point::inSample)
                .column("out_of_sample_risk", Point::outOfSample)
                .column("oracle_risk", Point::oracle)
                .column("relative_risk", Point::relativeRisk)
                .column("relative_variance", Point::relativeVariance)
                .column(
                        "limit",
                        p -> p.design.sweep.startsWith("theorem")
                                ? limit(p.design.instruments, p.design.days)
                                : Double.NaN)
                .write();
    }

    @Override
    public List<Table<?>> summary() {
        return List.of(Table.wide(
                        "Relative variance at T = " + LONG_WINDOW,
                        IntStream.range(0, NEAR_LIMIT.size()).boxed())
                .column("#N", NEAR_LIMIT::get)
                .column("#Limit", k -> Figures.times(limit(NEAR_LIMIT.get(k), LONG_WINDOW)))
                .column(
                        "#Ridgelet1, Setting 1",
                        k -> Figures.times(sweep("theorem-1").get(k).relativeVariance))
                .column(
                        "#True-covariance Ridgelet2, Setting 2",
                        k -> Figures.times(sweep("theorem-2").get(k).relativeVariance)));
    }

    @Override
    public Page page() {
        List<Point> ridgelet = sweep("by-instruments").subList(0, BY_N.size());
        List<Point> ridgeless = sweep("by-instruments").subList(BY_N.size(), 2 * BY_N.size());
        return new Page(
                "Double descent",
                experiment.subtitle(),
                List.of(
                        Section.of("Risk against N")
                                .noted(
                                        "Annualised, at T = 22 in Setting 2. Past N = T, Ridgelet's in-sample risk is 0 and its true risk falls again.")
                                .with(risks("Ridgelet1", ridgelet))
                                .with(risks("Ridgeless", ridgeless)),
                        Section.of("Relative risk of Ridgelet1")
                                .noted("True risk over the oracle's, less 1, in Setting 2. It peaks where N = T.")
                                .with(Chart.against("N", "Against N", "T = 22.", Chart.Unit.NUMBER)
                                        .logX()
                                        .logY()
                                        .marked("Ridgelet1", BY_N, values(ridgelet, Point::relativeRisk)))
                                .with(Chart.against("T", "Against T", "N = 500.", Chart.Unit.NUMBER)
                                        .logX()
                                        .logY()
                                        .marked("Ridgelet1", BY_T, values(sweep("by-days"), Point::relativeRisk))),
                        Section.of("The theorems")
                                .noted(
                                        "Relative variance at T = 250, with its limit: 1/(1 − γ) below γ = N/T = 1, and γ/(γ − 1) above.")
                                .with(theorem("Theorem 1", "Ridgelet1 in Setting 1.", "theorem-1"))
                                .with(theorem(
                                        "Theorem 2",
                                        "Ridgelet2 with the true residual covariance, in Setting 2.",
                                        "theorem-2"))
                                .with(summary().get(0))));
    }

    /** The peak at N = T can be thousands of times the rest, so it is cut off. */
    private static Chart risks(String title, List<Point> points) {
        return Chart.against("N", title, "Means above 100% are off the chart.", Chart.Unit.PERCENT)
                .logX()
                .marked("out of sample", BY_N, values(points, p -> p.outOfSample > 1 ? Double.NaN : p.outOfSample))
                .marked("in sample", BY_N, values(points, Point::inSample))
                .dashes("oracle", BY_N, values(points, Point::oracle));
    }

    private Chart theorem(String title, String note, String sweep) {
        List<Integer> curve = IntStream.rangeClosed(5, 200)
                .map(k -> 5 * k)
                .filter(n -> Math.abs(n - LONG_WINDOW) > 10)
                .boxed()
                .toList();
        return Chart.against("N", title, note, Chart.Unit.NUMBER)
                .logY()
                .points("simulated", NEAR_LIMIT, values(sweep(sweep), Point::relativeVariance))
                .dashes(
                        "limit",
                        curve,
                        curve.stream().map(n -> limit(n, LONG_WINDOW)).toList());
    }

    private List<Point> sweep(String name) {
        return points.stream().filter(point -> point.design.sweep.equals(name)).toList();
    }

    private static List<Double> values(List<Point> points, Function<Point, Double> figure) {
        return points.stream().map(figure).toList();
    }
}
