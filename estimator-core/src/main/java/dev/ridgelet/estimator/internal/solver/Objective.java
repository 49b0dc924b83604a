package dev.ridgelet.estimator.internal.solver;

import dev.ridgelet.estimator.EstimationException;
import java.util.Optional;

/** What an estimator minimises on one window. */
public interface Objective {

    /** The minimiser among weights that sum to 1. */
    double[] weights();

    /** A like objective that is far quicker to minimise. Under limits, its answer is where the search for this one's starts. */
    default Optional<Objective> sketch() {
        return Optional.empty();
    }

    /** The quadratic form itself, for minimising under constraints. */
    default QuadraticForm form() {
        throw new EstimationException("this estimator minimises no quadratic form, so it takes no limits");
    }
}
