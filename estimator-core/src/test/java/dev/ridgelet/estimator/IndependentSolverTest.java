package dev.ridgelet.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.methods.Fit;
import dev.ridgelet.estimator.internal.methods.Ridge;
import dev.ridgelet.estimator.internal.risk.DiagonalTarget;
import dev.ridgelet.estimator.internal.solver.ConstrainedMinimum;
import dev.ridgelet.estimator.internal.solver.Objective;
import dev.ridgelet.estimator.internal.solver.QuadraticForm;
import dev.ridgelet.simulation.SimulatedMarket;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IndependentSolverTest {

    static Objective objective(String estimator, ReturnWindow window) {
        return ((CrossValidated) Estimators.named(estimator))
                .method()
                .apply(window)
                .whole();
    }

    /** These forms are well conditioned, so a general solver can be held to the same weights. */
    @ParameterizedTest
    @ValueSource(strings = {"linear-shrinkage", "factor-nonlinear-shrinkage", "equal-weight"})
    void weightsMatchOjAlgo(String estimator) {
        for (long seed = 0; seed < 25; seed++) {
            RandomProblem problem = RandomProblem.feasible(seed, 36);
            Objective objective = objective(estimator, problem.window);

            assertThat(ConstrainedMinimum.of(
                                    objective, problem.constraints().problem().region())
                            .weights())
                    .as("seed %d", seed)
                    .containsExactly(IndependentSolver.minimise(problem, objective.form()), within(1e-6));
        }
    }

    /** At τ = 1e-8 a general solver is itself approximate, so the test is that it never does better. */
    @ParameterizedTest
    @ValueSource(strings = {"ridgelet1", "ridgelet2", "ridgelet2-soft", "ridgelet2-long"})
    void ojAlgoFindsNothingLower(String estimator) {
        int agreed = 0;
        for (long seed = 0; seed < 25; seed++) {
            RandomProblem problem = RandomProblem.feasible(seed, 36);
            Objective objective = objective(estimator, problem.window);
            double ours = IndependentSolver.value(
                    objective.form(),
                    ConstrainedMinimum.of(
                                    objective, problem.constraints().problem().region())
                            .weights());

            double[] rival = IndependentSolver.minimise(problem, objective.form());

            if (problem.violation(rival) < 1e-9) {
                double theirs = IndependentSolver.value(objective.form(), rival);
                assertThat(ours).as("seed %d", seed).isLessThan(theirs * (1 + 1e-6));
                agreed += theirs < ours * (1 + 1e-4) ? 1 : 0;
            }
        }
        assertThat(agreed).as("problems on which both reach the same minimum").isGreaterThan(18);
    }

    @Test
    void leastTurnoverMatchesOjAlgo() {
        for (long seed = 0; seed < 50; seed++) {
            RandomProblem problem = RandomProblem.feasible(seed, 60);
            Random random = new Random(seed);
            problem.held =
                    Vectors.of(problem.n, i -> random.nextInt(4) == 0 ? 0 : (1 + random.nextGaussian()) / problem.n);
            problem.turnover = 0.01;

            assertThat(problem.constraints().leastDistance("turnover"))
                    .as("seed %d", seed)
                    .isCloseTo(IndependentSolver.leastTurnover(problem), within(1e-8));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ridgelet2", "ridgelet2-long", "adaptive-factor", "linear-shrinkage"})
    void startFromAnotherAnswerLeadsToTheSameWeights(String estimator) {
        int started = 0;
        for (long seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            double[][] history = Stream.generate(SimulatedMarket.of(120, seed)::nextDay)
                    .limit(150)
                    .toArray(double[][]::new);
            Constraints.Builder limits = Constraints.on(120).gross("gross", 1.5 + random.nextDouble());
            IntStream.range(0, 120).forEach(i -> limits.atMost("max", i, 0.04).atLeast("min", i, -0.04));
            Constraints constraints = limits.hurdle(
                            "hurdle",
                            Vectors.filled(120, 1.0 / 120),
                            estimator.startsWith("ridgelet") ? 0 : 0.01 * random.nextInt(3))
                    .build();
            Fit fit =
                    ((CrossValidated) Estimators.named(estimator)).method().apply(ReturnWindow.lastDaysOf(history, 12));
            Objective fold = fit.byFold().apply(0);

            Optional<double[]> near =
                    constraints.problem().relaxed(fit.whole()).movedTo(fold).map(ConstrainedMinimum::weights);

            near.ifPresent(weights -> assertThat(weights)
                    .containsExactly(constraints.problem().relaxed(fold).weights(), within(1e-10)));
            started += near.isPresent() ? 1 : 0;
        }
        assertThat(started).isGreaterThan(10);
    }

    @ParameterizedTest
    @CsvSource({"-1, 100", "-0.04, 1.8", "-0.04, 1.1", "0, 2"})
    void startFromASketchChangesNeitherWeightsNorBindingLimits(double lowest, double gross) {
        for (long seed = 0; seed < 10; seed++) {
            double[][] history = Stream.generate(SimulatedMarket.of(120, seed)::nextDay)
                    .limit(seed % 2 == 0 ? 150 : 40)
                    .toArray(double[][]::new);
            Constraints.Builder limits = Constraints.on(120).gross("gross", gross);
            IntStream.range(0, 120)
                    .forEach(i ->
                            limits.atMost("max", i, Math.max(0.04, -lowest)).atLeast("min", i, lowest));
            Constraints constraints = limits.build();
            Fit fit = ((CrossValidated) Estimators.named("ridgelet2-long"))
                    .method()
                    .apply(ReturnWindow.lastDaysOf(history, 22));
            Objective fold = fit.byFold().apply(0);

            ConstrainedMinimum whole = constraints.problem().relaxed(fit.whole());

            ConstrainedMinimum cold = constraints.problem().relaxed(withoutSketch(fit.whole()));
            assertThat(fit.whole().sketch()).isPresent();
            assertThat(whole.weights()).containsExactly(cold.weights(), within(1e-10));
            assertThat(whole.binding()).isEqualTo(cold.binding());
            if (!whole.binding().isEmpty()) {
                assertThat(whole.movedTo(fold).orElseThrow().weights())
                        .containsExactly(
                                constraints
                                        .problem()
                                        .relaxed(withoutSketch(fold))
                                        .weights(),
                                within(1e-10));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1e-4, true", "2e-6, true", "1e-8, false"})
    void longWindowIsSolvedInFullUnlessThatWouldCostDigits(double tau, boolean isDense) {
        for (long seed = 0; seed < 10; seed++) {
            double[][] x = Stream.generate(SimulatedMarket.of(120, seed)::nextDay)
                    .limit(60)
                    .toArray(double[][]::new);
            Constraints.Builder limits = Constraints.on(120).gross("gross", 1 + seed / 10.0);
            IntStream.range(0, 120).forEach(i -> limits.atMost("max", i, 0.04));
            Ridge ridge = Ridge.towardIdentity(x, tau);

            double[] weights = limits.build().problem().relaxed(ridge).weights();

            assertThat(ridge.form().x().length).isEqualTo(isDense ? 0 : 60);
            assertThat(weights)
                    .containsExactly(
                            limits.build()
                                    .problem()
                                    .relaxed(objective(
                                            ridge, new QuadraticForm(DiagonalTarget.identity(120), x, 60 * tau)))
                                    .weights(),
                            within(1e-10));
        }
    }

    private static Objective withoutSketch(Objective objective) {
        return objective(objective, objective.form());
    }

    private static Objective objective(Objective objective, QuadraticForm form) {
        return new Objective() {
            @Override
            public double[] weights() {
                return objective.weights();
            }

            @Override
            public QuadraticForm form() {
                return form;
            }
        };
    }
}
