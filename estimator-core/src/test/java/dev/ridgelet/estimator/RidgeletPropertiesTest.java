package dev.ridgelet.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each property is tried on 30 seeded panels; the seed is in the test's name. */
class RidgeletPropertiesTest {

    static LongStream seeds() {
        return LongStream.range(0, 30);
    }

    private static double[][] panel(long seed) {
        Random random = new Random(seed * 7919);
        return Panels.paired(10 + random.nextInt(60), 2 + random.nextInt(120), seed);
    }

    private static double[] ridgelet2(double[][] x) {
        return Estimators.ridgelet2().estimate(ReturnWindow.of(x)).weights();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void weightsSumToOne(long seed) {
        for (Estimator estimator : List.of(Estimators.ridgelet1(), Estimators.ridgelet2())) {
            assertThat(Arrays.stream(estimator
                                    .estimate(ReturnWindow.of(panel(seed)))
                                    .weights())
                            .sum())
                    .isCloseTo(1, within(1e-12));
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void reorderingInstrumentsReordersWeights(long seed) {
        double[][] x = panel(seed);
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, x[0].length).boxed().toList());
        Collections.shuffle(order, new Random(seed));
        UnaryOperator<double[]> reorder = row -> Vectors.of(row.length, i -> row[order.get(i)]);

        assertThat(ridgelet2(Matrices.ofRows(x.length, t -> reorder.apply(x[t]))))
                .containsExactly(reorder.apply(ridgelet2(x)), within(1e-8));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void scalingReturnsLeavesRidgelet2Unchanged(long seed) {
        double[][] x = panel(seed);
        double scale = seed % 2 == 0 ? 100 : 0.003;

        assertThat(ridgelet2(Matrices.ofRows(x.length, t -> Vectors.scaled(scale, x[t]))))
                .containsExactly(ridgelet2(x), within(1e-8));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void inSampleVarianceVanishesWithMoreInstrumentsThanDays(long seed) {
        double[][] x = Panels.paired(22, 60 + 5 * (int) seed, seed);
        Estimate estimate = Estimators.ridgelet2().estimate(ReturnWindow.of(x));

        double[] returns = Matrices.times(x, estimate.weights());

        assertThat(Vectors.dot(returns, returns) / x.length).isLessThan(1e-18);
        assertThat(estimate.forecastVariance()).isGreaterThan(1e-7);
    }

    @Test
    void somePanelsKeepPairsSoThePropertiesCoverThresholding() {
        assertThat(seeds().mapToObj(seed -> Estimators.ridgelet2().estimate(ReturnWindow.of(panel(seed)))))
                .filteredOn(estimate ->
                        estimate.diagnostics().thresholding().orElseThrow().keptPairs() > 0)
                .hasSizeGreaterThan(4);
    }
}
