package dev.ridgelet.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.estimator.internal.solver.QuadraticForm;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparsityTest {
    private static final Estimator ADAPTIVE = Estimators.named("adaptive-factor");

    private static RandomProblem problem(long seed, int mostInstruments) {
        RandomProblem problem = RandomProblem.feasible(seed, mostInstruments);
        Random random = new Random(31 * seed + 5);
        problem.upper = Math.min(problem.upper * 2, 1);
        problem.lower = Math.min(0, Math.max(problem.lower, -1));
        problem.least = seed % 3 == 0 ? 0 : (0.2 + random.nextDouble()) / problem.n;
        problem.most = seed % 3 == 1 ? Integer.MAX_VALUE : problem.n / 2 + random.nextInt(problem.n / 3);
        problem.turnover *= 2;
        problem.hurdle = seed % 4 == 0 ? 0.1 : 0;
        return problem;
    }

    @Test
    void smallProblemsGetTheOptimumThatOjAlgoFindsByTryingEveryWay() {
        int compared = 0;

        for (long seed = 0; seed < 12; seed++) {
            RandomProblem problem = problem(seed, 6);
            QuadraticForm form = IndependentSolverTest.objective("adaptive-factor", problem.window)
                    .form();
            OptionalDouble rival = IndependentSolver.minimiseEachWay(problem, form)
                    .map(weights -> Arrays.stream(weights)
                            .map(w -> Math.abs(w) < 1e-8 ? 0 : w)
                            .toArray())
                    .filter(weights -> problem.violation(weights) < 1e-7)
                    .mapToDouble(weights -> problem.cost(form, weights))
                    .min();
            if (rival.isPresent()) {
                Estimate ours = ADAPTIVE.estimate(problem.window, problem.constraints());
                double ratio = problem.cost(form, ours.weights()) / rival.getAsDouble();
                assertThat(problem.violation(ours.weights())).isLessThan(1e-9);
                assertThat(ratio).as("seed %d", seed).isCloseTo(1, within(1e-5));
                compared++;
            }
        }
        assertThat(compared).isGreaterThan(8);
    }

    @Test
    void gapIsMeasuredFromTheMinimumWithoutTheTwoLimits() {
        RandomProblem problem = new RandomProblem(ReturnWindow.of(Panels.simulated(60, 40, 3)));
        problem.lower = 0;
        problem.hurdle = 0.05;
        QuadraticForm form = IndependentSolverTest.objective("adaptive-factor", problem.window)
                .form();
        Estimate convex = ADAPTIVE.estimate(problem.window, problem.constraints());
        problem.least = 1e-9;
        Estimate idle = ADAPTIVE.estimate(problem.window, problem.constraints());
        problem.most = 4;
        Estimate few = ADAPTIVE.estimate(problem.window, problem.constraints());

        assertThat(convex.optimalityGap()).isEmpty();
        assertThat(idle.weights()).isEqualTo(convex.weights());
        assertThat(idle.optimalityGap()).hasValue(0);
        assertThat(few.bindingConstraints()).contains("most");
        assertThat(few.optimalityGap().orElseThrow())
                .isPositive()
                .isCloseTo(problem.cost(form, few.weights()) / problem.cost(form, convex.weights()) - 1, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0.02, 500, 0",
        "0, 0, 10, 0",
        "-0.2, 0.01, 30, 0.1",
        "-0.05, 0.001, 500, 0.1",
        "0, 0.1, 10, 0.1",
        "0, 0.0005, 80, 0"
    })
    void largeBookIsThinnedHoweverFarItMustBe(double lower, double least, int most, double hurdle) {
        RandomProblem problem = new RandomProblem(ReturnWindow.lastDaysOf(Panels.simulated(200, 500, 8), 22));
        problem.lower = lower;
        problem.upper = Math.max(1.2 / most, 0.03);
        problem.least = least;
        problem.most = most;
        problem.hurdle = hurdle;
        for (Estimator estimator :
                List.of(ADAPTIVE, hurdle > 0 ? Estimators.named("equal-weight") : Estimators.ridgelet2())) {
            assertThat(problem.violation(estimator
                            .estimate(problem.window, problem.constraints())
                            .weights()))
                    .isLessThan(1e-9);
        }
    }

    @Test
    void anotherSolversWeightsAreCheckedAgainstEveryKind() {
        Constraints limits = Constraints.on(3)
                .minHolding("least", new double[] {0.1, 0.1, 0.1})
                .maxHoldings("most", 2)
                .exposure("carbon", new double[] {1e6, 0, 0}, 0, 5e5)
                .build();

        assertThat(limits.brokenBy(new double[] {0.5, 0.5, 0})).isEmpty();
        assertThat(limits.brokenBy(new double[] {0.55, 0.5, -0.05})).containsExactly("carbon", "least", "most");
    }
}
