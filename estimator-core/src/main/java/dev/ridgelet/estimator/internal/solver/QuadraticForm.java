package dev.ridgelet.estimator.internal.solver;

import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.risk.Target;

/**
 * wᵀΩw + ‖Xw‖²/δ. With δ = Tτ this is the variance under S₀ + τΩ, over τ.
 *
 * @param x may have no rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record QuadraticForm(Target omega, double[][] x, double delta) {

    double value(double[] w) {
        double[] returns = Matrices.times(x, w);
        return Vectors.dot(w, omega.times(w)) + Vectors.dot(returns, returns) / delta;
    }

    public static QuadraticForm of(Target covariance) {
        return new QuadraticForm(covariance, new double[0][], 1);
    }
}
