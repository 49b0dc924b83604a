package dev.ridgelet.estimator.internal.linalg;

import dev.ridgelet.estimator.EstimationException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.jspecify.annotations.Nullable;

/** The non-zero eigenvalues of S₀ = XᵀX/T, largest first, from the smaller Gram matrix. Each part is worked out when asked for. */
public final class Spectrum {
    public static final double RANK_TOLERANCE = 1e-12;

    private static final int MAX_FACTORS = 8;

    private final double[][] x;
    private final double[][] gram;
    private double @Nullable [] values;

    private Spectrum(double[][] x, double[][] gram) {
        this.x = x;
        this.gram = gram;
    }

    public static Spectrum of(double[][] x) {
        return new Spectrum(x, Matrices.smallerGram(x));
    }

    /** The spectrum with some days left out. With more instruments than days, its Gram matrix is part of this one's. */
    public Spectrum without(int from, int to) {
        int[] kept =
                IntStream.range(0, x.length).filter(t -> t < from || t >= to).toArray();
        double[][] rest = Matrices.ofRows(kept.length, k -> x[kept[k]]);
        return isWide() ? new Spectrum(rest, Matrices.principal(gram, kept)) : of(rest);
    }

    private boolean isWide() {
        return x.length <= x[0].length;
    }

    public double[][] x() {
        return x;
    }

    /** The trace of S₀. */
    public double totalVariance() {
        return Vectors.sum(Vectors.of(gram.length, k -> gram[k][k])) / x.length;
    }

    public int rank() {
        return values().length;
    }

    public double value(int k) {
        return values()[k];
    }

    private synchronized double[] values() {
        if (values == null) {
            EigenDecomposition_F64<DMatrixRMaj> eigen = decompose(false);
            double[] all = Arrays.stream(largestFirst(eigen))
                    .mapToDouble(k -> eigen.getEigenvalue(k).real / x.length)
                    .toArray();
            values = Arrays.stream(all)
                    .filter(value -> value > RANK_TOLERANCE * all[0])
                    .toArray();
        }
        return values;
    }

    private EigenDecomposition_F64<DMatrixRMaj> decompose(boolean withVectors) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(gram.length, withVectors, true);
        if (!eigen.decompose(new DMatrixRMaj(gram))) {
            throw new EstimationException("the eigenvalues of the window did not converge");
        }
        return eigen;
    }

    private int[] largestFirst(EigenDecomposition_F64<DMatrixRMaj> eigen) {
        double[] all = Vectors.of(gram.length, k -> eigen.getEigenvalue(k).real);
        return IntStream.range(0, all.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -all[k]))
                .mapToInt(k -> k)
                .toArray();
    }

    private double[][] gramVectors(int count) {
        // After this many passes, a whole decomposition would have been no slower.
        Optional<double[][]> quick = count > MAX_FACTORS
                ? Optional.empty()
                : PowerIteration.leading(v -> Matrices.transposeTimes(gram, v), gram.length, count, 4 * gram.length);
        return quick.orElseGet(() -> {
            EigenDecomposition_F64<DMatrixRMaj> eigen = decompose(true);
            int[] order = largestFirst(eigen);
            return Matrices.ofRows(count, k -> eigen.getEigenVector(order[k]).data);
        });
    }

    /** The first {@code count} unit eigenvectors of S₀, as rows of length N. The count must not pass the rank. */
    public double[][] vectors(int count) {
        double[][] vectors = gramVectors(count);
        return isWide() ? Matrices.ofRows(count, k -> Vectors.unit(Matrices.transposeTimes(x, vectors[k]))) : vectors;
    }

    /** The k that maximises λₖ/λₖ₊₁; 0 when the rank is below 2. */
    public int factorCount() {
        int best = 0;
        for (int k = 1; k <= Math.min(MAX_FACTORS, rank() / 2); k++) {
            if (best == 0 || value(k - 1) / value(k) > value(best - 1) / value(best)) {
                best = k;
            }
        }
        return best;
    }

    /** X less its first principal components. */
    public double[][] residuals(int factors) {
        double[][] u = Matrices.ofRows(x.length, t -> x[t].clone());
        for (double[] vector : gramVectors(factors)) {
            double[] scores = isWide() ? vector : Matrices.times(x, vector);
            double[] loadings = isWide() ? Matrices.transposeTimes(x, vector) : vector;
            for (int t = 0; t < u.length; t++) {
                Vectors.addTo(u[t], -scores[t], loadings);
            }
        }
        return u;
    }
}
