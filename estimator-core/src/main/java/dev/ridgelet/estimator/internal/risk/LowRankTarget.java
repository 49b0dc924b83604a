package dev.ridgelet.estimator.internal.risk;

import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Vectors;

/** Ω = D + LᵀL, with D diagonal and L of few rows. */
public final class LowRankTarget implements Target {
    private final double[] diagonal;
    private final double[][] factors;

    private LowRankTarget(double[] diagonal, double[][] factors) {
        this.diagonal = diagonal;
        this.factors = factors;
    }

    /** Whichever form leaves the smaller system to solve. */
    public static Target of(double[] diagonal, double[][] factors) {
        if (factors.length == 0) {
            return new DiagonalTarget(diagonal);
        }
        return factors.length < diagonal.length
                ? new LowRankTarget(diagonal, factors)
                : DenseTarget.withSeparablePart(
                        Matrices.plusDiagonal(Matrices.columnGram(factors), diagonal), diagonal);
    }

    @Override
    public double[][] solve(double[][] rows) {
        return Woodbury.solve(new DiagonalTarget(diagonal), 1, factors, rows);
    }

    @Override
    public double[] times(double[] v) {
        double[] product = new DiagonalTarget(diagonal).times(v);
        Vectors.addTo(product, 1, Matrices.transposeTimes(factors, Matrices.times(factors, v)));
        return product;
    }

    @Override
    public Target restrictedTo(int[] instruments) {
        return of(Vectors.picked(diagonal, instruments), Matrices.columns(factors, instruments));
    }

    @Override
    public double[] separablePart() {
        return diagonal;
    }
}
