package dev.ridgelet.estimator.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tuned loops against plain ones. */
class KernelTest {

    /** The product falls back to the plain kernel in silence, and that would show only as slowness. */
    @Test
    void productRunsOnTheVectorKernelWhereverTheProcessorSuitsIt() {
        assertThat(Kernel.BEST).hasSameClassAs(Kernels.VECTOR.create());
    }

    @ParameterizedTest
    @EnumSource
    void productsEqualThePlainSumBitForBitAndTouchNothingElse(Kernels kind) {
        Kernel kernel = kind.create();
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            double[][] a =
                    Kernels.gaussian(1 + random.nextInt(12), 1 + random.nextInt(trial % 4 == 0 ? 900 : 9), random);
            double[][] b = Kernels.gaussian(a[0].length, 1 + random.nextInt(45), random);
            double[][] c = Kernels.gaussian(a.length, b[0].length, random);
            int rowFrom = random.nextInt(a.length);
            int columnFrom = random.nextInt(b[0].length);
            double[][] expected = Matrices.ofRows(
                    c.length,
                    i -> Vectors.of(
                            c[i].length,
                            j -> i < rowFrom || j < columnFrom
                                    ? c[i][j]
                                    : IntStream.range(0, b.length)
                                            .mapToDouble(k -> a[i][k] * b[k][j])
                                            .reduce(0, Double::sum)));

            kernel.multiply(a, b, c, rowFrom, a.length, columnFrom, b[0].length, b.length);

            assertThat(c).isDeepEqualTo(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 95, 96, 131})
    void choleskySolvesAndKnowsAnIndefiniteMatrix(int n) {
        Random random = new Random(n);
        double[][] matrix = Matrices.columnGram(Kernels.gaussian(2 * n + 5, n, random));
        double[][] x = Kernels.gaussian(n, 3, random);
        double[][] b = Matrices.product(matrix, x);

        assertThat(Cholesky.of(matrix).solve(Matrices.transpose(b)[0]))
                .containsExactly(Matrices.transpose(x)[0], within(1e-11));
        Cholesky.of(matrix).solveColumns(b);
        assertThat(Matrices.transpose(b)[2]).containsExactly(Matrices.transpose(x)[2], within(1e-11));
        matrix[n - 1][n - 1] = -1;
        assertThat(Cholesky.tryOf(matrix)).isEmpty();
    }
}
