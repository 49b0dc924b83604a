package dev.ridgelet.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.simulation.Calibration;
import dev.ridgelet.simulation.Population;
import dev.ridgelet.simulation.Population.Tails;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The paper's results, on seeded simulations. */
class TheoryTest {
    private static final Calibration CALIBRATION = Calibration.largeUsStocks(1);
    private static final Population SETTING_1 = CALIBRATION.homoskedastic(1000, 1);
    private static final Population SETTING_2 = CALIBRATION.sparse(1000, 1);

    private static double relativeVariance(Estimator estimator, Population population, int days, int draws) {
        Random random = new Random(days);
        return DoubleStream.generate(() -> population.variance(
                                estimator.weights(ReturnWindow.of(population.draw(days, Tails.GAUSSIAN, random)))))
                        .limit(draws)
                        .average()
                        .orElseThrow()
                / population.leastVariance();
    }

    @ParameterizedTest
    @CsvSource({"60, 1.25", "150, 2", "200, 3"})
    void belowOneRelativeVarianceTendsToOneOverOneLessGamma(int instruments, double limit) {
        assertThat(relativeVariance(Estimators.ridgelet1(), SETTING_2.first(instruments), 300, 20))
                .isCloseTo(limit, withinPercentage(6));
    }

    @ParameterizedTest
    @CsvSource({"450, 3", "600, 2", "900, 1.5"})
    void aboveOneRelativeVarianceTendsToGammaOverGammaLessOne(int instruments, double limit) {
        assertThat(relativeVariance(Estimators.ridgelet1(), SETTING_1.first(instruments), 300, 20))
                .isCloseTo(limit, withinPercentage(6));
    }

    @Test
    void withTheTrueOmegaRidgelet2HasThatLimitForAnyOmegaAndNearsTheOracle() {
        Estimator infeasible = Estimators.ridgelet(SETTING_2.residualCovariance());

        assertThat(relativeVariance(infeasible, SETTING_2, 500, 5)).isCloseTo(2, withinPercentage(6));
        assertThat(relativeVariance(infeasible, SETTING_2, 250, 10)).isCloseTo(4.0 / 3, withinPercentage(6));
        assertThat(relativeVariance(Estimators.ridgelet1(), SETTING_2, 250, 10)).isGreaterThan(1.8);
    }

    @Test
    void ridgelet1ApproachesZeroVarianceAsTauFalls() {
        ReturnWindow window = ReturnWindow.of(Panels.simulated(22, 200, 1));
        double[] exact = Estimators.named("zero-variance").weights(window);

        double[] distances = DoubleStream.of(1e-4, 1e-6, 1e-8, 1e-10)
                .map(tau -> {
                    double[] gap = Estimators.ridgelet1(tau).weights(window);
                    Vectors.addTo(gap, -1, exact);
                    return Vectors.largest(gap);
                })
                .toArray();

        for (int k = 1; k < distances.length; k++) {
            assertThat(distances[k]).isLessThan(distances[k - 1] / 50);
        }
        assertThat(distances[3]).isLessThan(1e-8);
    }

    @Test
    void ridgelessIsOrthogonalToZeroVariance() {
        ReturnWindow window = ReturnWindow.of(Panels.simulated(22, 200, 1));

        assertThat(Vectors.dot(
                        Vectors.unit(Estimators.named("ridgeless").weights(window)),
                        Vectors.unit(Estimators.named("zero-variance").weights(window))))
                .isCloseTo(0, within(1e-10));
    }

    @Test
    void ridgelessDivergesAsInstrumentsAreAddedAndRidgeletDoesNot() {
        double[] ridgeless = IntStream.of(100, 300, 1000)
                .mapToDouble(n -> relativeVariance(Estimators.named("ridgeless"), SETTING_1.first(n), 22, 100))
                .toArray();

        assertThat(ridgeless[1]).isGreaterThan(2 * ridgeless[0]);
        assertThat(ridgeless[2])
                .isGreaterThan(2 * ridgeless[1])
                .isGreaterThan(10 * relativeVariance(Estimators.ridgelet1(), SETTING_1, 22, 100));
    }

    @ParameterizedTest
    @EnumSource(Tails.class)
    void drawsHaveThePopulationsCovariance(Tails tails) {
        Population population = SETTING_2.first(30);
        double[][] draws = population.draw(60_000, tails, new Random(1));

        for (double[] weights :
                List.of(Vectors.filled(30, 1), Vectors.of(30, i -> i % 11 == 0 ? 1 : i % 11 == 1 ? -1 : 0))) {
            double[] returns = Matrices.times(draws, weights);
            assertThat(Vectors.dot(returns, returns) / returns.length)
                    .isCloseTo(population.variance(weights), withinPercentage(2.5));
        }
        assertThat(population.variance(Estimators.named("plug-in").weights(ReturnWindow.of(draws)))
                        / population.leastVariance())
                .isBetween(1.0, 1.002);
    }
}
