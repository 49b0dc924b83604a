package dev.ridgelet.estimator;

import dev.ridgelet.estimator.internal.linalg.Cholesky;
import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.methods.Ridgelet2;
import dev.ridgelet.estimator.internal.risk.DenseTarget;
import dev.ridgelet.estimator.internal.risk.LowRankTarget;
import dev.ridgelet.estimator.internal.risk.Target;
import java.util.Arrays;

/**
 * A caller's own Ω for {@link Estimators#ridgelet}: a positive-definite covariance of daily returns, in the window's order
 * of instruments. Immutable.
 */
public final class RiskModel {
    private final Target target;
    private final int size;

    private RiskModel(Target target, int size) {
        this.target = target;
        this.size = size;
    }

    /** Uncorrelated instruments with these daily variances. */
    public static RiskModel diagonal(double[] variances) {
        return factors(new double[0][], variances);
    }

    /**
     * BBᵀ plus a diagonal, which is never multiplied out.
     *
     * @param loadings one row for each uncorrelated factor of unit variance, and one column per instrument
     */
    public static RiskModel factors(double[][] loadings, double[] specificVariances) {
        int n = specificVariances.length;
        if (!Arrays.stream(specificVariances).allMatch(variance -> variance > 0 && Double.isFinite(variance))) {
            throw new IllegalArgumentException("every variance must be positive and finite");
        }
        return new RiskModel(LowRankTarget.of(specificVariances.clone(), checkedCopy(loadings, n)), n);
    }

    /** A full matrix. */
    public static RiskModel of(double[][] covariance) {
        double[][] matrix = checkedCopy(covariance, covariance.length);
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < i; j++) {
                if (Math.abs(matrix[i][j] - matrix[j][i]) > 1e-10 * Math.sqrt(matrix[i][i] * matrix[j][j])) {
                    throw new IllegalArgumentException("covariance is not symmetric at row " + i + ", column " + j);
                }
            }
        }
        Cholesky factor = Cholesky.tryOf(matrix)
                .orElseThrow(() -> new IllegalArgumentException("covariance is not positive definite"));
        return new RiskModel(DenseTarget.factorised(matrix, factor), matrix.length);
    }

    /** The Ω̂ that Ridgelet2 would choose on this sample, for use on another. */
    public static RiskModel poet(ReturnWindow sample) {
        return new RiskModel(Ridgelet2.HARD.fit(sample.sample()).whole().form().omega(), sample.instruments());
    }

    private static double[][] checkedCopy(double[][] rows, int columns) {
        return Matrices.ofRows(rows.length, k -> {
            if (rows[k].length != columns || !Arrays.stream(rows[k]).allMatch(Double::isFinite)) {
                throw new IllegalArgumentException("row " + k + " must have " + columns + " finite numbers");
            }
            return rows[k].clone();
        });
    }

    Target targetFor(ReturnWindow window) {
        if (window.instruments() != size) {
            throw new EstimationException(
                    "the risk model has " + size + " instruments and the window has " + window.instruments());
        }
        return target;
    }
}
