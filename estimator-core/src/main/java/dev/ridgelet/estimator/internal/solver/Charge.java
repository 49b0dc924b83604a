package dev.ridgelet.estimator.internal.solver;

/** A term price · Σ|wᵢ − fromᵢ| in the objective. It acts as an inequality whose multiplier is fixed. Without a hurdle, no form changes the price. */
record Charge(Inequality distance, double price, double hurdle) {
    static final Charge NONE = new Charge(Inequality.distance("", new double[0], 0), 0, 0);

    /** A hurdle is a share of the held book's variance. */
    static Charge ofHurdle(Inequality distance, double hurdle, QuadraticForm form) {
        return new Charge(distance, hurdle * form.value(distance.a()) / 2, hurdle);
    }

    /** The same charge beside another form. */
    Charge on(QuadraticForm form) {
        return hurdle > 0 ? ofHurdle(distance, hurdle, form) : this;
    }

    /** Where the term of instrument i bends; NaN if it does not. */
    double kink(int i) {
        return price > 0 ? distance.kink(i) : Double.NaN;
    }

    /** The slope of the term just above this weight. */
    double slopeAbove(int i, double weight) {
        return price > 0 ? price * distance.slopeAbove(i, weight) : 0;
    }
}
