package dev.ridgelet.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.solver.Objective;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HurdleTest {
    private static RandomProblem problem(long seed, int mostInstruments) {
        RandomProblem problem = RandomProblem.feasible(seed, mostInstruments);
        problem.hurdle = new double[] {0.02, 0.1, 0.5, 3}[(int) seed % 4];
        return problem;
    }

    @ParameterizedTest
    @ValueSource(strings = {"adaptive-factor", "linear-shrinkage"})
    void ojAlgoFindsTheSameMinimumAndNeverALowerOne(String estimator) {
        int agreed = 0;
        for (long seed = 0; seed < 25; seed++) {
            RandomProblem problem = problem(seed, 30);
            Objective objective = IndependentSolverTest.objective(estimator, problem.window);
            double[] ours = problem.constraints().problem().relaxed(objective).weights();
            double[] rival = IndependentSolver.minimise(problem, objective.form());

            assertThat(problem.violation(ours)).isLessThan(1e-9);
            if (problem.violation(rival) < 1e-8) {
                assertThat(problem.cost(objective.form(), ours))
                        .as("seed %d", seed)
                        .isLessThan(problem.cost(objective.form(), rival) + 1e-7);
                agreed += IntStream.range(0, ours.length).allMatch(i -> Math.abs(ours[i] - rival[i]) < 1e-5) ? 1 : 0;
            }
        }
        assertThat(agreed).as("problems on which both reach the same weights").isGreaterThan(20);
    }

    @Test
    void everyRandomProblemIsSolvedByEveryEstimatorThatTakesAHurdle() {
        for (Estimator estimator : List.of(
                Estimators.named("adaptive-factor"),
                Estimators.named("factor-nonlinear-shrinkage"),
                Estimators.named("equal-weight"),
                Estimators.withTau(Estimators.ridgelet2(), 2))) {
            for (long seed = 0; seed < Long.getLong("ridgelet.problems", 40); seed++) {
                RandomProblem problem = problem(seed, 90);

                assertThatCode(() -> assertThat(problem.violation(estimator
                                        .estimate(problem.window, problem.constraints())
                                        .weights()))
                                .isLessThan(1e-9))
                        .as("%s, seed %d", estimator, seed)
                        .doesNotThrowAnyException();
            }
        }
    }

    /**
     * The optimality conditions, checked apart from the solver. For the right price of gross, the least that any instrument's
     * cost rises when it is bought is no less than the most that any other's falls when it is sold.
     */
    @ParameterizedTest
    @ValueSource(ints = {500, 5000})
    void atFullSizeNoTradeBetweenTwoInstrumentsPays(int n) {
        double[][] history = Panels.simulated(300, n, n);
        RandomProblem problem = new RandomProblem(ReturnWindow.lastDaysOf(Arrays.copyOf(history, 250), 22));
        problem.upper = 15.0 / n;
        problem.lower = -problem.upper;
        problem.gross = 1.6;
        problem.held = problem.constraints()
                .problem()
                .relaxed(IndependentSolverTest.objective("adaptive-factor", problem.window))
                .weights();
        problem.hurdle = 0.1;
        Objective objective = IndependentSolverTest.objective("adaptive-factor", ReturnWindow.lastDaysOf(history, 22));

        double[] w = problem.constraints().problem().relaxed(objective).weights();

        double[] slopes = Vectors.scaled(
                2 / IndependentSolver.value(objective.form(), problem.held),
                objective.form().omega().times(w));
        DoubleUnaryOperator gain = gross -> IntStream.range(0, n)
                        .filter(i -> w[i] > problem.lower)
                        .mapToDouble(
                                i -> slopes[i] + (w[i] > problem.held[i] ? 0.1 : -0.1) + (w[i] > 0 ? gross : -gross))
                        .max()
                        .orElseThrow()
                - IntStream.range(0, n)
                        .filter(i -> w[i] < problem.upper)
                        .mapToDouble(
                                i -> slopes[i] + (w[i] >= problem.held[i] ? 0.1 : -0.1) + (w[i] >= 0 ? gross : -gross))
                        .min()
                        .orElseThrow();
        double low = 0;
        double high = Arrays.stream(w).map(Math::abs).sum() > 1.6 - 1e-9 ? 100 : 0;
        for (int k = 0; k < 100; k++) {
            double third = (high - low) / 3;
            boolean isLeft = gain.applyAsDouble(low + third) < gain.applyAsDouble(high - third);
            high -= isLeft ? third : 0;
            low += isLeft ? 0 : third;
        }
        assertThat(gain.applyAsDouble(low)).isLessThan(1e-8);
        assertThat(problem.violation(w)).isLessThan(1e-9);
        assertThat(IntStream.range(0, n).filter(i -> w[i] != problem.held[i]).count())
                .as("instruments traded")
                .isBetween(n / 100L, n / 2L);
    }

    @Test
    void emptyBookPaysNothingAndAHighHurdleTradesNothing() {
        RandomProblem problem = new RandomProblem(ReturnWindow.of(Panels.simulated(40, 30, 1)));
        Estimator adaptive = Estimators.named("adaptive-factor");
        problem.hurdle = 100;

        assertThat(adaptive.estimate(problem.window, problem.constraints()).weights())
                .containsExactly(problem.held, within(1e-12));
        assertThatThrownBy(() -> Estimators.ridgelet2().estimate(problem.window, problem.constraints()))
                .hasMessage("ridgelet2 takes no hurdle");
        problem.held = new double[30];
        assertThat(adaptive.estimate(problem.window, problem.constraints()).weights())
                .isEqualTo(adaptive.weights(problem.window));
    }
}
