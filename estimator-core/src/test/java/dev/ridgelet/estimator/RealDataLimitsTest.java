package dev.ridgelet.estimator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.solver.ConstrainedMinimum;
import dev.ridgelet.estimator.internal.solver.Objective;
import dev.ridgelet.estimator.internal.solver.QuadraticForm;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Limited solves on every month of the US data. */
@EnabledIfSystemProperty(named = "ridgelet.data", matches = ".+")
class RealDataLimitsTest {
    private static final int DAYS = 22;

    private static List<ReturnWindow> monthEnds() throws IOException {
        List<String[]> rows;
        try (InputStream in = new GZIPInputStream(
                Files.newInputStream(Path.of(System.getProperty("ridgelet.data"), "us-returns.csv.gz")))) {
            rows = new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .toList();
        }
        return IntStream.range(DAYS, rows.size())
                .filter(t -> !rows.get(t)[0].regionMatches(0, rows.get(t - 1)[0], 0, 7))
                .mapToObj(end -> {
                    List<String[]> days = rows.subList(end - DAYS, end);
                    int[] usable = IntStream.range(1, days.get(0).length)
                            .filter(i -> days.stream().noneMatch(day -> day[i].isEmpty())
                                    && 2
                                                    * days.stream()
                                                            .filter(day -> Double.parseDouble(day[i]) == 0)
                                                            .count()
                                            <= DAYS)
                            .toArray();
                    return ReturnWindow.of(Matrices.ofRows(
                            DAYS, t -> Vectors.of(usable.length, k -> Double.parseDouble(days.get(t)[usable[k]]))));
                })
                .toList();
    }

    /**
     * The solver checks the KKT conditions itself. A dense solve of 500 instruments takes ojAlgo too long for 286 months, so it
     * gets the 15 largest positions and 7 others, with the rest held: no optimum can be improved on any subset.
     */
    @ParameterizedTest
    @ValueSource(strings = {"gross", "long-only", "turnover"})
    void everyMonthIsFeasibleAndOjAlgoCannotImproveIt(String limits) throws IOException {
        List<ReturnWindow> windows = monthEnds();
        long compared = windows.parallelStream()
                .filter(window -> {
                    RandomProblem problem = new RandomProblem(window);
                    problem.upper =
                            limits.equals("gross") ? 0.03 : limits.equals("long-only") ? 0.05 : RandomProblem.NONE;
                    problem.lower = limits.equals("long-only") ? 0 : -problem.upper;
                    problem.gross = limits.equals("gross") ? 1.6 : RandomProblem.NONE;
                    problem.turnover = limits.equals("turnover") ? 0.5 : RandomProblem.NONE;
                    Objective objective = IndependentSolverTest.objective("ridgelet2", window);

                    double[] w = ConstrainedMinimum.of(
                                    objective, problem.constraints().problem().region())
                            .weights();

                    assertThat(problem.violation(w)).isLessThan(1e-9);
                    if (limits.equals("long-only")) {
                        assertThat(optimalityGap(objective.form(), w)).isLessThan(1e-6);
                    }
                    int[] movable = IntStream.concat(
                                    IntStream.range(0, w.length)
                                            .boxed()
                                            .sorted(Comparator.comparingDouble(i -> -Math.abs(w[i])))
                                            .limit(15)
                                            .mapToInt(i -> i),
                                    new Random(w.length).ints(7, 0, w.length))
                            .distinct()
                            .sorted()
                            .toArray();
                    double[] rival =
                            withinBounds(IndependentSolver.minimise(problem, objective.form(), w, movable), problem);
                    boolean feasible = problem.violation(rival) < 1e-9;
                    assertThat(!feasible
                                    || IndependentSolver.value(objective.form(), w)
                                            < IndependentSolver.value(objective.form(), rival) * (1 + 1e-6))
                            .isTrue();
                    return feasible
                            && IndependentSolver.value(objective.form(), rival)
                                    < IndependentSolver.value(objective.form(), w) * 1.001;
                })
                .count();

        assertThat(windows).hasSize(286);
        System.out.println(limits + ": ojAlgo came within 0.1% of the minimum in " + compared + " of " + windows.size()
                + " months");
        assertThat(compared).isGreaterThan(250);
    }

    /** ojAlgo may overstep a bound slightly, which would flatter it. The excess goes to the weight with the most room. */
    private static double[] withinBounds(double[] weights, RandomProblem problem) {
        double[] clipped = Arrays.stream(weights)
                .map(w -> Math.min(problem.upper, Math.max(problem.lower, w)))
                .toArray();
        int roomiest = IntStream.range(0, clipped.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> Math.min(problem.upper - clipped[i], clipped[i] - problem.lower)))
                .orElseThrow();
        clipped[roomiest] += 1 - Vectors.sum(clipped);
        return clipped;
    }

    /** By convexity, no weights from 0 to 5% beat w by more than this share: the tangent's own minimum buys its 20 lowest slopes. */
    private static double optimalityGap(QuadraticForm form, double[] w) {
        double[] slopes = form.omega().times(w);
        Vectors.addTo(slopes, 1 / form.delta(), Matrices.transposeTimes(form.x(), Matrices.times(form.x(), w)));
        return 2
                * (Vectors.dot(slopes, w)
                        - 0.05 * Arrays.stream(slopes).sorted().limit(20).sum())
                / IndependentSolver.value(form, w);
    }
}
