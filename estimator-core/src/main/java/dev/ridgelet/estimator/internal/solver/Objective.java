package dev.ridgelet.estimator.internal.solver;

import dev.ridgelet.estimator.EstimationException;

/** What an estimator minimises on one window. */
public interface Objective {

    /** The minimiser among weights that sum to 1. */
    double[] weights();

    /** The quadratic form itself, for minimising under constraints. */
    default QuadraticForm form() {
        throw new EstimationException("this estimator minimises no quadratic form, so it takes no limits");
    }
}
