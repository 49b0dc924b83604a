package dev.ridgelet.estimator;

/** Ω, the positive-definite matrix in the ridge S₀ + τΩ, held in a form that is cheap to solve. */
interface Target {

    /** Ω⁻¹b for each row b. */
    double[][] solve(double[][] rows);

    /** Ω v. */
    double[] times(double[] v);
}
