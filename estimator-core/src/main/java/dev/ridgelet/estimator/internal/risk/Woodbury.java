package dev.ridgelet.estimator.internal.risk;

import dev.ridgelet.estimator.internal.linalg.Cholesky;
import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Vectors;

/** Solves with P ± LᵀL through P and a system as small as L has rows. */
final class Woodbury {

    private Woodbury() {}

    /** P⁻¹b ∓ P⁻¹Lᵀ(I ± LP⁻¹Lᵀ)⁻¹LP⁻¹b for each row b, where {@code sign} is the upper or lower sign. */
    static double[][] solve(Target p, int sign, double[][] l, double[][] rows) {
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
}
