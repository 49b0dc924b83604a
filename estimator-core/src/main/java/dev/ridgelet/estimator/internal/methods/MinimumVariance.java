package dev.ridgelet.estimator.internal.methods;

import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.risk.Target;
import dev.ridgelet.estimator.internal.solver.Objective;
import dev.ridgelet.estimator.internal.solver.QuadraticForm;

/** The variance under a covariance matrix that is well enough conditioned to solve as it stands. */
final class MinimumVariance implements Objective {
    private final Target covariance;
    private final double[] weights;

    MinimumVariance(Target covariance, int instruments) {
        this.covariance = covariance;
        this.weights = Vectors.budget(covariance.solve(new double[][] {Vectors.filled(instruments, 1)})[0]);
    }

    @Override
    public double[] weights() {
        return weights;
    }

    @Override
    public QuadraticForm form() {
        return QuadraticForm.of(covariance);
    }
}
