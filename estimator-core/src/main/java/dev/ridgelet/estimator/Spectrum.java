package dev.ridgelet.estimator;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The non-zero eigenvalues of S₀ = XᵀX/T, largest first, taken from the smaller Gram matrix. */
final class Spectrum {
    private static final double RANK_TOLERANCE = 1e-12;
    private static final int MAX_FACTORS = 8;

    private final double[][] x;
    private final double[] values;
    private final double[][] gramVectors;

    private Spectrum(double[][] x, double[] values, double[][] gramVectors) {
        this.x = x;
        this.values = values;
        this.gramVectors = gramVectors;
    }

    static Spectrum of(double[][] x) {
        double[][] gram = Matrices.smallerGram(x);
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(gram.length, true, true);
        if (!eigen.decompose(new DMatrixRMaj(gram))) {
            throw new EstimationException("the eigenvalues of the window did not converge");
        }
        double[] all = Vectors.of(gram.length, k -> eigen.getEigenvalue(k).real / x.length);
        double cutoff = RANK_TOLERANCE * Arrays.stream(all).max().orElseThrow();
        List<Integer> kept = IntStream.range(0, all.length)
                .filter(k -> all[k] > cutoff)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -all[k]))
                .toList();
        return new Spectrum(
                x,
                Vectors.of(kept.size(), k -> all[kept.get(k)]),
                Matrices.ofRows(kept.size(), k -> eigen.getEigenVector(kept.get(k)).data));
    }

    private static boolean isWide(double[][] x) {
        return x.length <= x[0].length;
    }

    int rank() {
        return values.length;
    }

    double value(int k) {
        return values[k];
    }

    /** The first {@code count} unit eigenvectors of S₀, as rows of length N. */
    double[][] vectors(int count) {
        return Matrices.ofRows(
                count,
                k -> isWide(x)
                        ? Matrices.transposeTimes(
                                x, Vectors.scaled(1 / Math.sqrt(x.length * values[k]), gramVectors[k]))
                        : gramVectors[k]);
    }

    /** The k that maximises λₖ/λₖ₊₁; 0 when the rank is below 2. */
    int factorCount() {
        int best = 0;
        for (int k = 1; k <= Math.min(MAX_FACTORS, rank() / 2); k++) {
            if (best == 0 || values[k - 1] / values[k] > values[best - 1] / values[best]) {
                best = k;
            }
        }
        return best;
    }

    /** X less its first principal components. */
    double[][] residuals(int factors) {
        double[][] components = vectors(factors);
        return Matrices.ofRows(x.length, t -> {
            double[] u = x[t].clone();
            for (double[] component : components) {
                Vectors.addTo(u, -Vectors.dot(x[t], component), component);
            }
            return u;
        });
    }
}
