package dev.ridgelet.estimator.internal.risk;

import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Vectors;

/** An Ω with no correlations. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record DiagonalTarget(double[] variances) implements Target {

    public static DiagonalTarget identity(int size) {
        return new DiagonalTarget(Vectors.filled(size, 1));
    }

    @Override
    public double[][] solve(double[][] rows) {
        return Matrices.ofRows(rows.length, k -> Vectors.divided(rows[k], variances));
    }

    @Override
    public double[] times(double[] v) {
        return Vectors.multiplied(variances, v);
    }

    @Override
    public Target restrictedTo(int[] instruments) {
        return new DiagonalTarget(Vectors.picked(variances, instruments));
    }

    @Override
    public double[] separablePart() {
        return variances;
    }
}
