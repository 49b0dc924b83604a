package dev.ridgelet.estimator;

import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.solver.QuadraticForm;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** A seeded window with a random mix of constraints, stated plainly so that tests can check them independently. */
final class RandomProblem {
    static final double NONE = Double.POSITIVE_INFINITY;

    final ReturnWindow window;
    final int n;
    double lower = -NONE;
    double upper = NONE;
    double gross = NONE;
    double turnover = NONE;
    double hurdle;
    double least;
    int most = Integer.MAX_VALUE;
    double[] held;
    /** Instrument i is in group i mod 3. */
    final double[] groupMin = Vectors.filled(3, -NONE);

    final double[] groupMax = Vectors.filled(3, NONE);

    RandomProblem(ReturnWindow window) {
        this.window = window;
        n = window.instruments();
        held = Vectors.filled(n, 1.0 / n);
    }

    /** What a hurdle has minimised. */
    double cost(QuadraticForm form, double[] w) {
        return IndependentSolver.value(form, w) / IndependentSolver.value(form, held)
                + hurdle
                        * IntStream.range(0, n)
                                .mapToDouble(i -> Math.abs(w[i] - held[i]))
                                .sum();
    }

    /** Equal weights meet every constraint, so the problem is feasible. */
    static RandomProblem feasible(long seed, int mostInstruments) {
        Random random = new Random(seed * 104729 + 17);
        int n = 6 + 3 * random.nextInt(mostInstruments / 3 - 1);
        int days = 10 + random.nextInt(30);
        RandomProblem problem = new RandomProblem(ReturnWindow.lastDaysOf(Panels.paired(days + 40, n, seed), days));
        if (random.nextBoolean()) {
            problem.upper = (1.1 + 4 * random.nextDouble()) / n;
        }
        if (random.nextBoolean()) {
            problem.lower = random.nextBoolean() ? 0 : (0.5 - 3 * random.nextDouble()) / n;
        }
        if (random.nextBoolean()) {
            problem.gross = random.nextInt(5) == 0 ? 1 : 1 + random.nextDouble();
        }
        if (random.nextBoolean()) {
            problem.held =
                    Vectors.budget(Vectors.of(n, i -> random.nextInt(5) == 0 ? 0 : 1 + 0.6 * random.nextGaussian()));
            problem.turnover =
                    Arrays.stream(problem.held).map(h -> Math.abs(h - 1.0 / n)).sum() + 0.3 * random.nextDouble();
        }
        for (int group = 0; group < 3; group++) {
            if (random.nextInt(3) == 0) {
                double slack = random.nextInt(4) == 0 ? 0 : 0.1 * random.nextDouble();
                problem.groupMin[group] = 1.0 / 3 - slack;
                problem.groupMax[group] = 1.0 / 3 + slack;
            }
        }
        return problem;
    }

    Constraints constraints() {
        Constraints.Builder constraints = Constraints.on(n)
                .gross("gross", gross)
                .turnover("turnover", held, turnover)
                .hurdle("hurdle", held, hurdle)
                .minHolding("least", Vectors.filled(n, least))
                .maxHoldings("most", most);
        IntStream.range(0, n)
                .forEach(i -> constraints.atLeast("lower", i, lower).atMost("upper", i, upper));
        IntStream.range(0, 3)
                .forEach(group ->
                        constraints.net("group" + group, i -> i % 3 == group, groupMin[group], groupMax[group]));
        return constraints.build();
    }

    /** The most by which any constraint is broken. */
    double violation(double[] w) {
        double worst = Math.abs(Arrays.stream(w).sum() - 1);
        worst = Math.max(
                worst,
                Arrays.stream(w).map(x -> Math.max(lower - x, x - upper)).max().orElseThrow());
        worst = Math.max(worst, Arrays.stream(w).map(Math::abs).sum() - gross);
        worst = Math.max(
                worst,
                IntStream.range(0, n).mapToDouble(i -> Math.abs(w[i] - held[i])).sum() - turnover);
        for (int group = 0; group < 3; group++) {
            double net = IntStream.iterate(group, i -> i < n, i -> i + 3)
                    .mapToDouble(i -> w[i])
                    .sum();
            worst = Math.max(worst, Math.max(groupMin[group] - net, net - groupMax[group]));
        }
        worst = Math.max(
                worst,
                Arrays.stream(w)
                        .filter(x -> x != 0)
                        .map(x -> least - Math.abs(x))
                        .max()
                        .orElseThrow());
        return Math.max(worst, (double) Arrays.stream(w).filter(x -> x != 0).count() - most);
    }
}
