package dev.ridgelet.estimator;

/** What an estimator minimises on one window. */
interface Objective {

    /** The minimiser among weights that sum to 1. */
    double[] weights();
}
