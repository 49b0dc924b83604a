package dev.ridgelet.estimator;

/** An Ω with no correlations. */
final class DiagonalTarget implements Target {
    private final double[] variances;

    DiagonalTarget(double[] variances) {
        this.variances = variances;
    }

    static DiagonalTarget identity(int size) {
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
