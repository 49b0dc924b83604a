package dev.ridgelet.estimator.internal.risk;

import dev.ridgelet.estimator.internal.linalg.Cholesky;
import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Vectors;

/** Ω = P ± LᵀL, with P cheap to solve and L of few rows. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record LowRankTarget(Target p, int sign, double[][] l, double[] separablePart) implements Target {

    /** D + LᵀL with D diagonal, in whichever form leaves the smaller system to solve. */
    public static Target of(double[] diagonal, double[][] factors) {
        if (factors.length == 0) {
            return new DiagonalTarget(diagonal);
        }
        return factors.length < diagonal.length
                ? new LowRankTarget(new DiagonalTarget(diagonal), 1, factors, diagonal)
                : DenseTarget.withSeparablePart(
                        Matrices.plusDiagonal(Matrices.columnGram(factors), diagonal), diagonal);
    }

    /** P − LᵀL, known to stay above a diagonal floor. */
    static Target less(Target p, double[][] removed, double[] floor) {
        return removed.length == 0 ? p : new LowRankTarget(p, -1, removed, floor);
    }

    /** By Woodbury's identity, P⁻¹b ∓ P⁻¹Lᵀ(I ± LP⁻¹Lᵀ)⁻¹LP⁻¹b, whose system is as small as L has rows. */
    @Override
    public double[][] solve(double[][] rows) {
        double[][] solvedL = p.solve(l);
        double[][] core = Matrices.symmetricProduct(l, solvedL);
        for (int k = 0; k < core.length; k++) {
            core[k] = Vectors.scaled(sign, core[k]);
            core[k][k] += 1;
        }
        double[][] solved = p.solve(rows);
        double[][] mix = Cholesky.of(core).solve(Matrices.product(solved, Matrices.transpose(l)));
        double[][] corrections = Matrices.product(mix, solvedL);
        for (int k = 0; k < solved.length; k++) {
            Vectors.addTo(solved[k], -sign, corrections[k]);
        }
        return solved;
    }

    @Override
    public double[] times(double[] v) {
        double[] product = p.times(v);
        Vectors.addTo(product, sign, Matrices.transposeTimes(l, Matrices.times(l, v)));
        return product;
    }

    @Override
    public Target restrictedTo(int[] instruments) {
        double[] part = Vectors.picked(separablePart, instruments);
        double[][] rows = Matrices.columns(l, instruments);
        return sign > 0 ? of(part, rows) : less(p.restrictedTo(instruments), rows, part);
    }
}
