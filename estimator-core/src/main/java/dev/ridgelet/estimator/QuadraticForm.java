package dev.ridgelet.estimator;

/**
 * wᵀΩw + ‖Xw‖²/δ. With δ = Tτ this is the variance under S₀ + τΩ, over τ.
 *
 * @param x may have no rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
record QuadraticForm(Target omega, double[][] x, double delta) {

    static QuadraticForm of(Target covariance) {
        return new QuadraticForm(covariance, new double[0][], 1);
    }
}
