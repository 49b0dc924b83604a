package dev.ridgelet.bench;

import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.files.PanelReader;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.estimator.Constraints;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.methods.Adaptive;
import dev.ridgelet.estimator.internal.methods.Sample;
import dev.ridgelet.estimator.internal.risk.AdaptiveFactor;
import dev.ridgelet.estimator.internal.solver.Objective;
import dev.ridgelet.estimator.internal.solver.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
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

/** One warm solve of adaptive-factor under a mandate, from last month's book. It writes the problem out for another solver. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up first.
public class SolveBenchmark {
    private static final int MONTH = 21;
    private static final double HURDLE = 0.1;
    private static final double TURNOVER = 0.2;
    private static final int SECTORS = 11;

    @Param("returns.csv")
    public String file;

    /** The lowest weight, the highest, and the most gross, with colons between them, under a hurdle. Or "index", for the rules of the example against a simulated parent. */
    @Param("-0.05:0.05:2")
    public String mandate;

    /** Gets the held weights, the convex answer, the rows of the covariance matrix and any index rules, one to a line. */
    @Param("problem.txt")
    public String problem;

    private Objective objective;
    private Problem posed;

    @Setup
    public void pose() throws IOException {
        Panel panel = new PanelReader(ReadOptions.DETECT, remark -> {}).read(Path.of(file));
        double[][] history = panel.completeReturns(
                panel.dates().get(Math.max(0, panel.dates().size() - AdaptiveFactor.DAYS)), LocalDate.MAX);
        int n = history[0].length;
        boolean isIndex = mandate.equals("index");
        Constraints.Builder limits = Constraints.on(n);
        List<double[]> rules = isIndex ? addIndexRules(limits, n) : addBounds(limits, n);
        double[] held = limits.build()
                .problem()
                .solve(objective(history, history.length - (isIndex ? 6 : 1) * MONTH))
                .weights();
        posed = (isIndex ? limits.turnover("turnover", held, TURNOVER) : limits.hurdle("hurdle", held, HURDLE))
                .build()
                .problem();
        objective = objective(history, history.length);
        Stream<double[]> covariance =
                IntStream.range(0, n).mapToObj(i -> objective.form().omega().times(Vectors.of(n, j -> i == j ? 1 : 0)));
        Files.write(
                Path.of(problem),
                Stream.of(Stream.of(held, posed.relaxed(objective).weights()), covariance, rules.stream())
                        .flatMap(rows -> rows)
                        .map(Arrays::toString)
                        .toList());
    }

    private List<double[]> addBounds(Constraints.Builder limits, int n) {
        double[] ends = Arrays.stream(mandate.split(":", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        IntStream.range(0, n).forEach(i -> limits.atLeast("bound", i, ends[0]).atMost("bound", i, ends[1]));
        limits.gross("gross", ends[0] < 0 ? ends[2] : Double.POSITIVE_INFINITY);
        return List.of();
    }

    /** Gives the caps, each instrument's sector, the sectors' lower and upper bounds, and the most turnover. */
    private static List<double[]> addIndexRules(Constraints.Builder limits, int n) {
        double[] parent = Vectors.budget(Vectors.of(n, i -> Math.pow(10.0 + i, -1.3)));
        double[] caps = Vectors.of(n, i -> Math.min(0.015, 20 * parent[i]));
        double[] sectors = Vectors.of(
                SECTORS,
                sector -> IntStream.iterate(sector, i -> i < n, i -> i + SECTORS)
                        .mapToDouble(i -> parent[i])
                        .sum());
        double[] lows = Vectors.of(SECTORS, sector -> sectors[sector] - 0.05);
        double[] highs = Vectors.of(SECTORS, sector -> sectors[sector] + 0.05);
        IntStream.range(0, n).forEach(i -> limits.atLeast("bound", i, 0).atMost("bound", i, caps[i]));
        IntStream.range(0, SECTORS)
                .forEach(sector -> limits.net("sector", i -> i % SECTORS == sector, lows[sector], highs[sector]));
        limits.minHolding("least", Vectors.filled(n, 0.0005));
        return List.of(caps, Vectors.of(n, i -> i % SECTORS), lows, highs, new double[] {TURNOVER});
    }

    private static Objective objective(double[][] history, int days) {
        return Adaptive.fit(
                        new Sample(Arrays.copyOf(history, days), Arrays.copyOfRange(history, days - MONTH, days)), 1)
                .whole();
    }

    @Benchmark
    public double[] solve() {
        return posed.solve(objective).weights();
    }
}
