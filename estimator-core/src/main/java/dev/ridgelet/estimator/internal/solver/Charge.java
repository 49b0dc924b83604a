package dev.ridgelet.estimator.internal.solver;

/** A term price · Σ|wᵢ − fromᵢ| in the objective. It acts as an inequality whose multiplier is fixed. */
record Charge(Inequality distance, double price) {
    static final Charge NONE = new Charge(Inequality.distance("", new double[0], 0), 0);

    /** Where the term of instrument i bends; NaN if it does not. */
    double kink(int i) {
        return price > 0 ? distance.kink(i) : Double.NaN;
    }

    /** The slope of the term just above this weight. */
    double slopeAbove(int i, double weight) {
        return price > 0 ? price * distance.slopeAbove(i, weight) : 0;
    }
}
