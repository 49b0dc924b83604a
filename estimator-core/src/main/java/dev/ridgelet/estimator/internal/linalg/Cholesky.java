package dev.ridgelet.estimator.internal.linalg;

import dev.ridgelet.estimator.EstimationException;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** A dense positive-definite matrix, factorised as UᵀU. Immutable. */
public final class Cholesky {
    /** From this size on, most of the work goes through the {@link Kernel}, which is several times faster than EJML. */
    private static final int LARGE = 96;

    private static final int BLOCK = 16;

    /** Only the upper triangle has meaning. */
    private final double[][] u;

    private Cholesky(double[][] u) {
        this.u = u;
    }

    /** Empty if the matrix is not positive definite. */
    public static Optional<Cholesky> tryOf(double[][] symmetric) {
        return (symmetric.length < LARGE ? small(symmetric) : inBlocks(symmetric)).map(Cholesky::new);
    }

    public static Cholesky of(double[][] symmetric) {
        return tryOf(symmetric)
                .orElseThrow(() -> new EstimationException("the window is too badly conditioned to solve"));
    }

    private static Optional<double[][]> small(double[][] symmetric) {
        int n = symmetric.length;
        DMatrixRMaj matrix = new DMatrixRMaj(symmetric);
        // EJML works in place.
        return DecompositionFactory_DDRM.chol(n, true).decompose(matrix)
                ? Optional.of(Matrices.transpose(
                        Matrices.ofRows(n, i -> Arrays.copyOfRange(matrix.data, i * n, (i + 1) * n))))
                : Optional.empty();
    }

    /** Row i of U is row i of the matrix less Σₖ U[k][i]·U[k], over its root. The rows of earlier blocks go in one product. */
    private static Optional<double[][]> inBlocks(double[][] symmetric) {
        int n = symmetric.length;
        double[][] u = new double[n][n];
        double[][] columns = new double[n][];
        for (int from = 0; from < n; from += BLOCK) {
            int to = Math.min(n, from + BLOCK);
            for (int i = from; i < to; i++) {
                columns[i] = column(u, i, from);
            }
            Kernel.BEST.multiply(columns, u, u, from, to, from, n, from);
            for (int i = from; i < to; i++) {
                if (!finishRow(u, symmetric[i], i, from)) {
                    return Optional.empty();
                }
            }
        }
        return Optional.of(u);
    }

    private static double[] column(double[][] u, int j, int length) {
        double[] column = new double[length];
        for (int k = 0; k < length; k++) {
            column[k] = u[k][j];
        }
        return column;
    }

    private static boolean finishRow(double[][] u, double[] original, int i, int blockStart) {
        double[] row = u[i];
        for (int k = blockStart; k < i; k++) {
            double[] above = u[k];
            double factor = above[i];
            for (int j = i; j < row.length; j++) {
                row[j] += factor * above[j];
            }
        }
        double pivot = original[i] - row[i];
        double scale = 1 / Math.sqrt(pivot);
        for (int j = i; j < row.length; j++) {
            row[j] = (original[j] - row[j]) * scale;
        }
        return pivot > 0;
    }

    public double[] solve(double[] b) {
        double[] x = b.clone();
        for (int i = 0; i < x.length; i++) {
            double[] row = u[i];
            double known = x[i] / row[i];
            x[i] = known;
            for (int j = i + 1; j < x.length; j++) {
                x[j] -= known * row[j];
            }
        }
        for (int i = x.length - 1; i >= 0; i--) {
            x[i] = (x[i] - Vectors.dot(u[i], x, i + 1)) / u[i][i];
        }
        return x;
    }

    public double[][] solve(double[][] rows) {
        return Matrices.ofRows(rows.length, k -> solve(rows[k]));
    }

    /** Solves in place for many right sides, which are the columns. For a small matrix this is far quicker than by rows. */
    public void solveColumns(double[][] b) {
        for (int i = 0; i < b.length; i++) {
            Vectors.scale(b[i], 1 / u[i][i]);
            for (int j = i + 1; j < b.length; j++) {
                if (u[i][j] != 0) {
                    Vectors.addTo(b[j], -u[i][j], b[i]);
                }
            }
        }
        for (int i = b.length - 1; i >= 0; i--) {
            for (int j = i + 1; j < b.length; j++) {
                if (u[i][j] != 0) {
                    Vectors.addTo(b[i], -u[i][j], b[j]);
                }
            }
            Vectors.scale(b[i], 1 / u[i][i]);
        }
    }
}
