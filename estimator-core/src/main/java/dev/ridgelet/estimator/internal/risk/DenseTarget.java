package dev.ridgelet.estimator.internal.risk;

import dev.ridgelet.estimator.EstimationException;
import dev.ridgelet.estimator.internal.linalg.Cholesky;
import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Reduction;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An Ω held in full, with its separable part and its factor if those are known. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record DenseTarget(
        double[][] matrix,
        double @Nullable [] part,
        @Nullable Cholesky factor) implements Target {

    public static DenseTarget of(double[][] matrix) {
        return new DenseTarget(matrix, null, null);
    }

    public static DenseTarget withSeparablePart(double[][] matrix, double[] separablePart) {
        return new DenseTarget(matrix, separablePart, null);
    }

    /** For a matrix that will be solved many times. */
    public static DenseTarget factorised(double[][] matrix, Cholesky factor) {
        return new DenseTarget(matrix, null, factor);
    }

    @Override
    public double[][] solve(double[][] rows) {
        return (factor != null ? factor : Cholesky.of(matrix)).solve(rows);
    }

    @Override
    public Reduction reducedTo(double[][] rows) {
        return factor != null ? Target.super.reducedTo(rows) : Cholesky.reduce(matrix, rows);
    }

    @Override
    public double[] times(double[] v) {
        // Under limits most weights are 0, and the time goes to reading the rows.
        int[] used = IntStream.range(0, v.length).filter(i -> v[i] != 0).toArray();
        return used.length == 0
                ? new double[v.length]
                : Matrices.transposeTimes(Matrices.ofRows(used.length, k -> matrix[used[k]]), Vectors.picked(v, used));
    }

    @Override
    public Target restrictedTo(int[] instruments) {
        return of(Matrices.principal(matrix, instruments));
    }

    @Override
    public double[] separablePart() {
        if (part != null) {
            return part;
        }
        double[] diagonal = Vectors.of(matrix.length, i -> matrix[i][i]);
        for (double share = 0.5; share > 1e-15; share /= 4) {
            double[] tried = Vectors.scaled(share, diagonal);
            if (Cholesky.tryOf(Matrices.plusDiagonal(matrix, Vectors.scaled(-1, tried)))
                    .isPresent()) {
                return tried;
            }
        }
        throw new EstimationException("the covariance matrix is too close to singular for limits");
    }
}
