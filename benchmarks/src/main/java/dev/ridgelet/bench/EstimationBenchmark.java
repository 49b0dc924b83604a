package dev.ridgelet.bench;

import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.files.PanelReader;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.estimator.Constraints;
import dev.ridgelet.estimator.Estimate;
import dev.ridgelet.estimator.Estimator;
import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.estimator.ReturnWindow;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One warm estimate, with its cross-validation, on the last days of a file. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up first.
public class EstimationBenchmark {

    private static final int MONTH = 21;

    @Param("returns.csv")
    public String file;

    @Param("63")
    public int days;

    @Param("ridgelet2")
    public String estimator;

    /** One of none, box, gross, long-only, turnover and hurdle. */
    @Param("none")
    public String limits;

    private Estimator method;
    private ReturnWindow window;
    private Constraints constraints;

    @Setup
    public void read() {
        method = Estimators.named(estimator);
        Panel panel = new PanelReader(ReadOptions.DETECT, remark -> {}).read(Path.of(file));
        List<LocalDate> dates = panel.dates();
        LocalDate first = dates.get(Math.max(0, dates.size() - Math.max(days, method.historyDays())));
        window = ReturnWindow.lastDaysOf(panel.completeReturns(first, LocalDate.MAX), days);
        int n = window.instruments();
        Constraints.Builder builder = Constraints.on(n);
        switch (limits) {
            case "none" -> {}
            case "box" -> bound(builder, -0.02, 0.02);
            case "gross" -> bound(builder, -0.03, 0.03).gross("gross", 1.6);
            case "long-only" -> bound(builder, 0, 0.05);
            case "turnover" ->
                builder.turnover("turnover", Estimators.named("equal-weight").weights(window), 0.5);
            case "hurdle" -> {
                ReturnWindow earlier = ReturnWindow.lastDaysOf(
                        IntStream.range(0, window.historyDays() - MONTH)
                                .mapToObj(window::historyDay)
                                .toArray(double[][]::new),
                        days);
                bound(builder, -0.05, 0.05).gross("gross", 2);
                builder.hurdle(
                        "hurdle", method.estimate(earlier, builder.build()).weights(), 0.1);
            }
            default -> throw new IllegalArgumentException("unknown limits " + limits);
        }
        constraints = builder.build();
    }

    private Constraints.Builder bound(Constraints.Builder builder, double min, double max) {
        IntStream.range(0, window.instruments())
                .forEach(i -> builder.atLeast("min", i, min).atMost("max", i, max));
        return builder;
    }

    @Benchmark
    public Estimate estimate() {
        return method.estimate(window, constraints);
    }
}
