package dev.ridgelet.estimator.internal.solver;

/** A term price · Σ|wᵢ − fromᵢ| in the objective. It acts as an inequality whose multiplier is fixed. Without a hurdle, no form changes the price. */
public record Charge(Inequality distance, double price, double hurdle) {
    public static final Charge NONE = new Charge(Inequality.distance("", new double[0], 0), 0, 0);

    /** Far above the slope of ½‖w‖² at any weights that a book could have. */
    private static final double OVERRIDING_PRICE = 1e3;

    /** Beside ½‖w‖² it makes the distance the least possible. That is a linear program, and the square only picks one of its solutions. */
    static Charge overriding(Inequality distance) {
        return new Charge(distance, OVERRIDING_PRICE, 0);
    }

    /** The objective V(w)/V(held) + hurdle · Σ|wᵢ − heldᵢ|, to be put {@link #on} the form V. */
    public static Charge ofHurdle(String name, double[] held, double hurdle) {
        return new Charge(Inequality.distance(name, held, 0), 0, hurdle);
    }

    double at(double[] weights) {
        return price > 0 ? price * (distance.excess(weights) + distance.bound()) : 0;
    }

    /** The same charge beside a form. A hurdle is a share of the held book's variance. */
    Charge on(QuadraticForm form) {
        return hurdle > 0 ? new Charge(distance, hurdle * form.value(distance.a()) / 2, hurdle) : this;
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
