package dev.ridgelet.estimator.internal.risk;

import dev.ridgelet.estimator.internal.linalg.Reduction;

/** Ω, the positive-definite matrix in the ridge S₀ + τΩ, held in a form that is cheap to solve. Immutable. */
public interface Target {

    /** Ω⁻¹b for each row b. */
    double[][] solve(double[][] rows);

    /** Enough to solve a problem in which these rows are the constraints. */
    default Reduction reducedTo(double[][] rows) {
        return Reduction.of(rows, solve(rows));
    }

    /** Ω v. */
    double[] times(double[] v);

    /** The principal submatrix of these instruments, in the order given. */
    Target restrictedTo(int[] instruments);

    /** A positive diagonal D, as large as is easy to find, such that Ω − D is positive semi-definite. */
    double[] separablePart();
}
