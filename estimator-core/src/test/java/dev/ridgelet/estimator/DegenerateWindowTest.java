package dev.ridgelet.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DegenerateWindowTest {

    @Test
    void windowOfRankOneFallsBackToRidgelet1AndSaysSo() {
        ReturnWindow window = ReturnWindow.of(Matrices.ofRows(12, t -> Vectors.of(20, i -> (t - 5) * (i + 1) * 1e-4)));

        Estimate estimate = Estimators.ridgelet2().estimate(window);

        assertThat(estimate.weights())
                .isEqualTo(Estimators.ridgelet1().estimate(window).weights());
        assertThat(estimate.diagnostics().fallback().orElseThrow()).contains("ridgelet1");
    }

    @Test
    void windowOfZerosGivesEqualWeightsAsAFallback() {
        Estimate estimate = Estimators.ridgelet2().estimate(ReturnWindow.of(new double[10][4]));

        assertThat(estimate.weights()).containsExactly(Vectors.filled(4, 0.25), within(1e-15));
        assertThat(estimate.diagnostics().fallback()).isPresent();
    }

    @Test
    void twinInstrumentsShareTheirWeight() {
        double[][] x = Panels.simulated(22, 50, 1);
        Arrays.stream(x).forEach(day -> day[1] = day[0]);

        double[] weights = Estimators.ridgelet2().estimate(ReturnWindow.of(x)).weights();

        assertThat(weights[1]).isCloseTo(weights[0], within(1e-10));
    }

    @Test
    void foldWithoutResidualVarianceStillGivesAForecast() {
        double[][] x = new double[10][30];
        System.arraycopy(Panels.simulated(2, 30, 1), 0, x, 0, 2);

        assertThat(Estimators.ridgelet2().estimate(ReturnWindow.of(x)).forecastVariance())
                .isPositive();
    }

    static Stream<Arguments> badWindows() {
        double[][] ragged = new double[10][3];
        ragged[4] = new double[2];
        double[][] infinite = new double[10][3];
        infinite[7][1] = Double.POSITIVE_INFINITY;
        return Stream.of(
                arguments(new double[9][3], "at least 10 days"),
                arguments(new double[10][1], "at least 2 instruments"),
                arguments(ragged, "row 4 has 2 returns"),
                arguments(infinite, "row 7, column 1 is Infinity"));
    }

    @ParameterizedTest
    @MethodSource("badWindows")
    void badWindowIsRefusedWithTheCause(double[][] returns, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ReturnWindow.of(returns))
                .withMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.4, Double.NaN, Double.POSITIVE_INFINITY})
    void estimateCannotHoldBadWeights(double second) {
        assertThatThrownBy(() -> Estimate.of(new double[] {0.5, second}, 1e-4, Diagnostics.NONE))
                .isInstanceOf(EstimationException.class);
    }
}
