package dev.ridgelet.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Spectrum;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.methods.Fold;
import dev.ridgelet.estimator.internal.methods.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimatorsTest {

    @ParameterizedTest
    @CsvSource({"plug-in, 22, 50, 50 instruments and 22 days", "zero-variance, 50, 22, more instruments than days"})
    void estimatorThatDoesNotApplySaysWhy(String name, int days, int instruments, String why) {
        assertThatThrownBy(
                        () -> Estimators.named(name).estimate(ReturnWindow.of(Panels.simulated(days, instruments, 1))))
                .isInstanceOf(EstimationException.class)
                .hasMessageContaining(name)
                .hasMessageContaining(why);
    }

    @Test
    void plugInSolvesTheSampleCovariance() {
        double[][] x = Panels.simulated(40, 36, 1);

        double[] marginal = Matrices.transposeTimes(
                x,
                Matrices.times(
                        x,
                        Estimators.named("plug-in").estimate(ReturnWindow.of(x)).weights()));

        assertThat(Vectors.scaled(1 / marginal[0], marginal)).containsExactly(Vectors.filled(36, 1), within(1e-8));
    }

    @Test
    void everyFormOfARiskModelGivesTheSameWeights() {
        ReturnWindow window = ReturnWindow.of(Panels.simulated(22, 40, 1));
        double[][] loadings = Panels.simulated(3, 40, 2);
        double[] variances = Vectors.of(40, i -> 1e-4 * (1 + i));

        assertThat(Estimators.ridgelet(RiskModel.factors(loadings, variances)).weights(window))
                .containsExactly(
                        Estimators.ridgelet(
                                        RiskModel.of(Matrices.plusDiagonal(Matrices.columnGram(loadings), variances)))
                                .weights(window),
                        within(1e-10));
        assertThat(Estimators.ridgelet(RiskModel.diagonal(Vectors.filled(40, 1)))
                        .weights(window))
                .isEqualTo(Estimators.ridgelet1().weights(window));
        assertThat(Estimators.ridgelet(RiskModel.poet(window)).weights(window))
                .isEqualTo(Estimators.ridgelet2().weights(window));
    }

    @Test
    void riskModelMustBePositiveDefinite() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RiskModel.of(new double[][] {{1, 2}, {2, 1}}))
                .withMessageContaining("positive definite");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RiskModel.of(new double[][] {{1, 0.2}, {0.1, 1}}))
                .withMessageContaining("symmetric");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RiskModel.diagonal(new double[] {1, 0}))
                .withMessageContaining("positive");
    }

    @Test
    void foldNeverSeesItsHeldOutDaysInItsHistory() {
        double[][] returns = Matrices.ofRows(30, t -> new double[] {t, t});

        Sample training =
                Fold.split(ReturnWindow.lastDaysOf(returns, 10).sample()).get(1).training();

        assertThat(Arrays.stream(training.history()).map(day -> day[0]))
                .hasSize(28)
                .doesNotContain(22.0, 23.0);
    }

    @Test
    void riskSharesOfAZeroVariancePortfolioFollowItsResidualVariances() {
        double[][] x = Panels.simulated(22, 100, 1);
        double[] w = Estimators.ridgelet2().weights(ReturnWindow.of(x));
        Spectrum spectrum = Spectrum.of(x);
        double[] residual = Matrices.meanSquares(spectrum.residuals(spectrum.factorCount()));

        assertThat(PrincipalComponents.of(ReturnWindow.of(x)).riskShares(w))
                .containsExactly(Vectors.budget(Vectors.of(100, i -> w[i] * w[i] * residual[i])), within(1e-6));
    }

    @Test
    void thresholdThatKeepsTooManyPairsIsOutAndTheDiagnosticsSaySo() {
        // Twelve sectors, which is more than POET can remove, and a long window, which lowers the budget of pairs.
        Random random = new Random(1);
        double[][] x = Matrices.ofRows(700, t -> {
            double market = random.nextGaussian();
            double[] sectors = Vectors.of(12, s -> random.nextGaussian());
            return Vectors.of(2400, i -> 0.01 * (market + 0.7 * sectors[i % 12] + random.nextGaussian()));
        });

        Diagnostics diagnostics =
                Estimators.named("ridgelet2-soft").estimate(ReturnWindow.of(x)).diagnostics();

        assertThat(diagnostics.thresholding().orElseThrow().keptPairs()).isLessThan(100_000_000 / 700);
        assertThat(diagnostics.fallback().orElseThrow()).contains("too many pairs");
    }

    @ParameterizedTest
    @CsvSource({"ridgelet2, 400", "ridgelet2, 2300", "ridgelet2-soft, 200", "ridgelet2-long, 200"})
    void numberOfThreadsChangesNoBit(String name, int instruments) throws Exception {
        ReturnWindow window = ReturnWindow.lastDaysOf(Panels.paired(150, instruments, 1), 63);
        List<String> results = new ArrayList<>();
        for (int threads : List.of(1, 2, 7)) {
            ForkJoinPool pool = new ForkJoinPool(threads);
            Estimate estimate =
                    pool.submit(() -> Estimators.named(name).estimate(window)).get();
            results.add(Arrays.toString(estimate.weights()) + estimate.forecastVariance() + estimate.diagnostics());
            pool.shutdown();
        }
        assertThat(Set.copyOf(results)).hasSize(1);
    }
}
