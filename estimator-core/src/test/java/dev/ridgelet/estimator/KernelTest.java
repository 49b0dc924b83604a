package dev.ridgelet.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tuned loops against plain ones. */
class KernelTest {

    static Stream<Kernel> kernels() {
        return Stream.of(Kernel.BEST, new PlainKernel());
    }

    /** It is compiled on its own, and its absence would show only as slowness. */
    @Test
    void vectorKernelIsInTheBuild() {
        assertThat(Kernel.class.getResource("VectorKernel.class")).isNotNull();
    }

    private static double[][] gaussian(int rows, int columns, Random random) {
        return Matrices.ofRows(rows, row -> Vectors.of(columns, column -> random.nextGaussian()));
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void productsEqualThePlainSumBitForBitAndTouchNothingElse(Kernel kernel) {
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            double[][] a = gaussian(1 + random.nextInt(12), 1 + random.nextInt(trial % 4 == 0 ? 900 : 9), random);
            double[][] b = gaussian(a[0].length, 1 + random.nextInt(45), random);
            double[][] c = gaussian(a.length, b[0].length, random);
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
    @MethodSource("kernels")
    void scanFindsExactlyThePairsOfADoubleLoop(Kernel kernel) {
        Random random = new Random(2);
        for (int trial = 0; trial < 20; trial++) {
            double[][] u = gaussian(8 + random.nextInt(70), 3 + random.nextInt(150), random);
            // Heavy tails, scales far outside a float's range for squares, and a column of zeros.
            for (double[] day : u) {
                Arrays.setAll(day, i -> i == 2 ? 0 : Math.pow(day[i], 3) * Math.pow(10, i % 40 - 30));
            }
            // The level is a pair's own ratio, so that one pair lies right on the threshold.
            double level = Math.abs(moments(u, 1, 0)[0]) / moments(u, 1, 0)[1];
            List<String> expected = new ArrayList<>();
            for (int i = 0; i < u[0].length; i++) {
                for (int j = 0; j < i; j++) {
                    double[] m = moments(u, i, j);
                    if (m[0] != 0 && Math.abs(m[0]) >= level * m[1]) {
                        expected.add(i + " " + j + " " + m[0] + " " + m[1]);
                    }
                }
            }
            ResidualPairs pairs = new ResidualPairs();

            new PairScan(kernel, u).addPairs(0, u[0].length, level, pairs);

            assertThat(IntStream.range(0, pairs.size())
                            .mapToObj(k -> pairs.first(k) + " " + pairs.second(k) + " " + pairs.sigma(k) + " "
                                    + pairs.rootTheta(k))
                            .toList())
                    .isEqualTo(expected);
        }
    }

    private static double[] moments(double[][] u, int i, int j) {
        double sigma = Arrays.stream(u).mapToDouble(day -> day[i] * day[j]).reduce(0, Double::sum) / u.length;
        double square = Arrays.stream(u)
                        .mapToDouble(day -> day[i] * day[j])
                        .map(p -> p * p)
                        .reduce(0, Double::sum)
                / u.length;
        return new double[] {sigma, Math.sqrt(Math.max(square - sigma * sigma, 0))};
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 95, 96, 131})
    void choleskySolvesAndKnowsAnIndefiniteMatrix(int n) {
        Random random = new Random(n);
        double[][] matrix = Matrices.columnGram(gaussian(2 * n + 5, n, random));
        double[][] x = gaussian(n, 3, random);
        double[][] b = Matrices.product(matrix, x);

        assertThat(Cholesky.of(matrix).solve(Matrices.transpose(b)[0]))
                .containsExactly(Matrices.transpose(x)[0], within(1e-11));
        Cholesky.of(matrix).solveColumns(b);
        assertThat(Matrices.transpose(b)[2]).containsExactly(Matrices.transpose(x)[2], within(1e-11));
        matrix[n - 1][n - 1] = -1;
        assertThat(Cholesky.tryOf(matrix)).isEmpty();
    }

    /** A chain's smallest eigenvalue is just above 1 − 2ρ. The long one is solved by iteration, the short one by factorising. */
    @ParameterizedTest
    @CsvSource({"200, 0.49, true", "200, 0.501, false", "3000, 0.49, true", "3000, 0.501, false"})
    void sparseTargetIsAdmissibleOnlyIfPositiveDefinite(int n, double correlation, boolean admissible) {
        Correlations.Builder chain = new Correlations.Builder(n, n - 1);
        IntStream.range(1, n).forEach(i -> chain.add(i, i - 1, correlation));

        Optional<Target> target = SparseTarget.ifAdmissible(Vectors.of(n, i -> 1e-4 * (1 + i % 7)), chain.build());

        assertThat(target.isPresent()).isEqualTo(admissible);
        double[] x = gaussian(1, n, new Random(3))[0];
        target.ifPresent(omega ->
                assertThat(omega.solve(new double[][] {omega.times(x)})[0]).containsExactly(x, within(1e-10)));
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
