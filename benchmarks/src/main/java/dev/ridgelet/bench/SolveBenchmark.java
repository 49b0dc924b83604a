package dev.ridgelet.bench;

import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.files.PanelReader;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.methods.Adaptive;
import dev.ridgelet.estimator.internal.methods.Sample;
import dev.ridgelet.estimator.internal.risk.AdaptiveFactor;
import dev.ridgelet.estimator.internal.solver.ConstrainedMinimum;
import dev.ridgelet.estimator.internal.solver.Inequality;
import dev.ridgelet.estimator.internal.solver.Objective;
import dev.ridgelet.estimator.internal.solver.Region;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One warm solve of adaptive-factor under a mandate with a hurdle, from last month's book. It writes the problem out for another solver. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up first.
public class SolveBenchmark {
    private static final int MONTH = 21;
    private static final double HURDLE = 0.1;

    @Param("returns.csv")
    public String file;

    /** The lowest weight, the highest, and the most gross, with colons between them. */
    @Param("-0.05:0.05:2")
    public String mandate;

    /** Gets the held weights, the answer and the rows of the covariance matrix, one to a line. */
    @Param("problem.txt")
    public String problem;

    private Objective objective;
    private Region region;
    private double[] held;

    @Setup
    public void pose() throws IOException {
        Panel panel = new PanelReader(ReadOptions.DETECT, remark -> {}).read(Path.of(file));
        double[][] history = panel.completeReturns(
                panel.dates().get(Math.max(0, panel.dates().size() - AdaptiveFactor.DAYS)), LocalDate.MAX);
        int n = history[0].length;
        double[] limits = Arrays.stream(mandate.split(":", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        String[] names = Collections.nCopies(n, "bound").toArray(String[]::new);
        region = new Region(
                Vectors.filled(n, limits[0]),
                Vectors.filled(n, limits[1]),
                names,
                names,
                limits[0] < 0 ? List.of(Inequality.distance("gross", new double[n], limits[2])) : List.of());
        held = ConstrainedMinimum.of(objective(history, history.length - MONTH), region)
                .weights();
        objective = objective(history, history.length);
        Stream<double[]> covariance =
                IntStream.range(0, n).mapToObj(i -> objective.form().omega().times(Vectors.of(n, j -> i == j ? 1 : 0)));
        Files.write(
                Path.of(problem),
                Stream.concat(Stream.of(held, solve()), covariance)
                        .map(Arrays::toString)
                        .toList());
    }

    private static Objective objective(double[][] history, int days) {
        return Adaptive.fit(
                        new Sample(Arrays.copyOf(history, days), Arrays.copyOfRange(history, days - MONTH, days)), 1)
                .whole();
    }

    @Benchmark
    public double[] solve() {
        return ConstrainedMinimum.withHurdle(objective, region, "hurdle", held, HURDLE)
                .weights();
    }
}
