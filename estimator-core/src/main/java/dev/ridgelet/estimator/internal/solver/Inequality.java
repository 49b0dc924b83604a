package dev.ridgelet.estimator.internal.solver;

/** Σcᵢ(wᵢ) ≤ bound, where each cᵢ is aᵢwᵢ or each is |wᵢ − aᵢ|. */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and equal only with the very same array.
public record Inequality(String name, boolean isDistance, double[] a, double bound) {

    public static Inequality linear(String name, double[] coefficients, double bound) {
        return new Inequality(name, false, coefficients, bound);
    }

    public static Inequality distance(String name, double[] from, double bound) {
        return new Inequality(name, true, from, bound);
    }

    /** Where cᵢ bends; NaN if it does not. */
    double kink(int i) {
        return isDistance ? a[i] : Double.NaN;
    }

    double term(int i, double weight) {
        return isDistance ? Math.abs(weight - a[i]) : a[i] * weight;
    }

    /** The slope of cᵢ just above this weight. */
    double slopeAbove(int i, double weight) {
        return isDistance ? (weight >= a[i] ? 1 : -1) : a[i];
    }

    /** The left side less the bound: positive when violated. */
    double excess(double[] weights) {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            sum += term(i, weights[i]);
        }
        return sum - bound;
    }
}
