package dev.ridgelet.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ConstrainedMinimumTest {

    static Stream<String> estimators() {
        return Estimators.names().stream().filter(name -> Estimators.named(name).takesConstraints());
    }

    @ParameterizedTest
    @MethodSource("estimators")
    void everyFeasibleRandomProblemIsSolved(String name) {
        for (long seed = 0; seed < Long.getLong("ridgelet.problems", 60); seed++) {
            RandomProblem problem = RandomProblem.feasible(seed, 120);
            if (!name.equals("plug-in") || problem.n <= problem.window.days()) {
                assertThatCode(() -> assertThat(problem.violation(Estimators.named(name)
                                        .estimate(problem.window, problem.constraints())
                                        .weights()))
                                .isLessThan(1e-9))
                        .as("seed %d", seed)
                        .doesNotThrowAnyException();
            }
        }
    }

    @Test
    void limitsThatDoNotBindChangeNothing() {
        RandomProblem problem = new RandomProblem(ReturnWindow.of(Panels.paired(22, 200, 1)));
        problem.upper = 0.5;
        problem.gross = 10;
        Estimate free = Estimators.ridgelet2().estimate(problem.window);

        Estimate limited = Estimators.ridgelet2().estimate(problem.window, problem.constraints());

        assertThat(limited.weights()).isEqualTo(free.weights());
        assertThat(limited.forecastVariance()).isEqualTo(free.forecastVariance());
        assertThat(limited.bindingConstraints()).isEmpty();
    }

    @Test
    void thresholdIsChosenWithoutLimitsAndTheForecastWithThem() {
        RandomProblem problem =
                new RandomProblem(ReferenceCase.load("correlated-pairs").window());
        problem.lower = 0;
        problem.upper = 0.05;
        problem.gross = 3;
        Estimate free = Estimators.ridgelet2().estimate(problem.window);

        Estimate limited = Estimators.ridgelet2().estimate(problem.window, problem.constraints());

        assertThat(limited.diagnostics()).isEqualTo(free.diagnostics());
        assertThat(limited.forecastVariance()).isGreaterThan(2 * free.forecastVariance());
        assertThat(limited.bindingConstraints()).containsExactly("lower", "upper");
    }

    @Test
    void boundsThatLeaveOnePortfolioGiveIt() {
        RandomProblem problem = new RandomProblem(ReturnWindow.of(Panels.simulated(12, 20, 1)));
        problem.upper = 0.05;

        assertThat(Estimators.ridgelet2()
                        .estimate(problem.window, problem.constraints())
                        .weights())
                .containsExactly(Vectors.filled(20, 0.05), within(1e-10));
    }

    static Stream<Arguments> impossible() {
        return Stream.of(
                impossible("this limit: upper", p -> p.upper = 0.01),
                impossible("this limit: lower", p -> p.lower = 0.02),
                impossible("together: lower, upper", p -> {
                    p.lower = 0.02;
                    p.upper = 0.01;
                }),
                impossible("together: group0, group1, group2", p -> Arrays.fill(p.groupMax, 0.3)),
                impossible("together: group0, upper", p -> {
                    p.groupMin[0] = 0.9;
                    p.upper = 0.04;
                }),
                impossible("together: gross, group0", p -> {
                    p.groupMin[0] = 1.5;
                    p.gross = 1.8;
                }),
                impossible("together: group1, turnover", p -> {
                    p.groupMax[1] = 0;
                    p.turnover = 0.5;
                }));
    }

    private static Arguments impossible(String names, Consumer<RandomProblem> setUp) {
        return arguments(names, setUp);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("impossible")
    void limitsThatCannotBeMetAreNamed(String names, Consumer<RandomProblem> setUp) {
        RandomProblem problem = new RandomProblem(ReturnWindow.of(Panels.simulated(22, 60, 1)));
        setUp.accept(problem);

        assertThatThrownBy(() -> Estimators.ridgelet2().estimate(problem.window, problem.constraints()))
                .isInstanceOf(EstimationException.class)
                .hasMessageEndingWith(names);
    }
}
