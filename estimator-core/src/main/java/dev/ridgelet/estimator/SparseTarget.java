package dev.ridgelet.estimator;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Ω = D C D, with D the standard deviations and C a sparse correlation matrix. */
final class SparseTarget implements Target {
    private static final double MIN_EIGENVALUE = 1e-6;

    private final double[] deviations;
    private final Correlations correlations;
    private final List<int[]> components;

    private SparseTarget(double[] deviations, Correlations correlations, List<int[]> components) {
        this.deviations = deviations;
        this.correlations = correlations;
        this.components = components;
    }

    /** Empty unless C − 1e-6·I is positive definite. */
    static Optional<SparseTarget> ifAdmissible(double[] variances, Correlations correlations) {
        List<int[]> components = correlations.components();
        for (int[] members : components) {
            if (Cholesky.tryOf(correlations.block(members, 1 - MIN_EIGENVALUE)).isEmpty()) {
                return Optional.empty();
            }
        }
        double[] deviations = Vectors.of(variances.length, i -> Math.sqrt(variances[i]));
        return Optional.of(new SparseTarget(deviations, correlations, components));
    }

    @Override
    public double[][] solve(double[][] rows) {
        double[][] z = Matrices.ofRows(rows.length, k -> Vectors.divided(rows[k], deviations));
        for (int[] members : components) {
            Cholesky block = Cholesky.of(correlations.block(members, 1));
            for (double[] row : z) {
                double[] solved = block.solve(Vectors.of(members.length, k -> row[members[k]]));
                for (int k = 0; k < members.length; k++) {
                    row[members[k]] = solved[k];
                }
            }
        }
        return Matrices.ofRows(z.length, k -> Vectors.divided(z[k], deviations));
    }

    @Override
    public double[] times(double[] v) {
        return Vectors.multiplied(deviations, correlations.times(Vectors.multiplied(deviations, v)));
    }

    @Override
    public Target restrictedTo(int[] instruments) {
        Correlations restricted = correlations.restrictedTo(instruments);
        return new SparseTarget(Vectors.picked(deviations, instruments), restricted, restricted.components());
    }

    @Override
    public double[] separablePart() {
        double[] part = Vectors.multiplied(deviations, deviations);
        for (int[] members : components) {
            double share = DenseTarget.of(correlations.block(members, 1)).separablePart()[0];
            Arrays.stream(members).forEach(i -> part[i] *= share);
        }
        return part;
    }
}
