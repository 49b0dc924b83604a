package dev.ridgelet.estimator.internal.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.estimator.internal.linalg.Correlations;
import dev.ridgelet.estimator.internal.linalg.Kernels;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparseTargetTest {
    /** A chain's smallest eigenvalue is just above 1 − 2ρ. The long one is solved by iteration, the short one by factorising. */
    @ParameterizedTest
    @CsvSource({"200, 0.49, true", "200, 0.501, false", "3000, 0.49, true", "3000, 0.501, false"})
    void sparseTargetIsAdmissibleOnlyIfPositiveDefinite(int n, double correlation, boolean admissible) {
        Correlations.Builder chain = new Correlations.Builder(n, n - 1);
        IntStream.range(1, n).forEach(i -> chain.add(i, i - 1, correlation));

        Optional<Target> target = SparseTarget.ifAdmissible(Vectors.of(n, i -> 1e-4 * (1 + i % 7)), chain.build());

        assertThat(target.isPresent()).isEqualTo(admissible);
        double[] x = Kernels.gaussian(1, n, new Random(3))[0];
        target.ifPresent(omega ->
                assertThat(omega.solve(new double[][] {omega.times(x)})[0]).containsExactly(x, within(1e-10)));
    }
}
