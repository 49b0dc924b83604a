package dev.ridgelet.estimator.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LanczosTest {
    @ParameterizedTest
    @CsvSource({"400, 300, 1", "30, 250, 1", "100, 100, 3", "5, 3, 1"})
    void findsTheLeadingPairsOfAWholeDecompositionAlsoIfTheyRepeatOrAre0(int days, int columns, int copies) {
        Random random = new Random(days);
        double[][] block = Matrices.ofRows(days, t -> Vectors.of(columns, i -> random.nextGaussian()));
        double[][] x = Matrices.ofRows(
                days * copies,
                t -> Vectors.of(columns * copies, i -> t / days == i / columns ? block[t % days][i % columns] : 0));
        double[][] gram = Matrices.columnGram(x);
        Spectrum whole = Spectrum.of(x);

        List<Lanczos.Pair> pairs = Lanczos.leading(gram, 40);

        assertThat(pairs).hasSize(Math.min(40, gram.length));
        for (int k = 0; k < pairs.size(); k++) {
            double[] vector = pairs.get(k).vector();
            assertThat(pairs.get(k).value()).isCloseTo(k < whole.rank() ? x.length * whole.value(k) : 0, within(1e-8));
            assertThat(Matrices.times(gram, vector))
                    .containsExactly(Vectors.scaled(pairs.get(k).value(), vector), within(1e-7));
            for (int other = 0; other <= k; other++) {
                assertThat(Vectors.dot(vector, pairs.get(other).vector())).isCloseTo(other == k ? 1 : 0, within(1e-10));
            }
        }
    }

    @Test
    void zeroMatrixGetsOrthonormalVectors() {
        List<Lanczos.Pair> pairs = Lanczos.leading(new double[50][50], 3);

        assertThat(pairs).extracting(Lanczos.Pair::value).containsExactly(0.0, 0.0, 0.0);
        assertThat(Vectors.dot(pairs.get(0).vector(), pairs.get(2).vector())).isCloseTo(0, within(1e-10));
        assertThat(Vectors.dot(pairs.get(2).vector(), pairs.get(2).vector())).isCloseTo(1, within(1e-10));
    }

    @Test
    void pairsAreRightHoweverCloseTheirValuesLie() {
        for (double gap = 0.1; gap > 1e-18; gap /= 10) {
            double[] diagonal = new double[21];
            Arrays.setAll(diagonal, i -> 1 + i % 7);
            double[] links = Vectors.filled(21, 0.5);
            links[6] = gap;
            links[13] = gap;
            Tridiagonal matrix = new Tridiagonal(diagonal, links, 21);

            double[] values = matrix.leadingValues(21);
            double[][] vectors = matrix.vectors(values);

            for (int k = 0; k < 21; k++) {
                double[] v = vectors[k];
                assertThat(Vectors.of(
                                21,
                                i -> diagonal[i] * v[i]
                                        + (i > 0 ? links[i - 1] * v[i - 1] : 0)
                                        + (i < 20 ? links[i] * v[i + 1] : 0)))
                        .as("gap %s", gap)
                        .containsExactly(Vectors.scaled(values[k], v), within(1e-12));
                for (int other = 0; other < k; other++) {
                    assertThat(Vectors.dot(v, vectors[other])).isCloseTo(0, within(1e-12));
                }
            }
        }
    }
}
