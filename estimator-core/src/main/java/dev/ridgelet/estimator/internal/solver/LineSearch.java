package dev.ridgelet.estimator.internal.solver;

import java.util.function.DoubleUnaryOperator;

/** Finds the top of a concave function along a Newton direction, from its falling derivative. */
final class LineSearch {
    private static final double CLOSE_ENOUGH = 1e-6;
    private static final int MOST_TRIES = 200;

    private LineSearch() {}

    /** The step, at most {@code longest}, at which the derivative is about 0. A whole step is tried first. */
    static double root(DoubleUnaryOperator derivative, double atZero, double longest) {
        double low = 0;
        double atLow = atZero;
        double high = Math.min(1, longest);
        if (!(atZero > 0)) {
            // Only rounding makes a Newton direction look flat, and that close to the top a whole step is right.
            return high;
        }
        double tolerance = CLOSE_ENOUGH * atZero;
        double atHigh = derivative.applyAsDouble(high);
        while (atHigh > tolerance && high < longest) {
            low = high;
            atLow = atHigh;
            high = Math.min(4 * high, longest);
            atHigh = derivative.applyAsDouble(high);
        }
        // Constraints that repeat each other leave the top flat. Its far end would inflate the multipliers, and cost
        // digits.
        while (Math.abs(atHigh) <= tolerance && high / 2 > low) {
            double atHalf = derivative.applyAsDouble(high / 2);
            if (atHalf > tolerance || high < Double.MIN_NORMAL) {
                break;
            }
            high /= 2;
            atHigh = atHalf;
        }
        // The derivative is piecewise linear, so a secant step is exact once the bracket holds no bend. Halving gets it
        // there.
        for (int tries = 0; tries < MOST_TRIES && atHigh < -tolerance; tries++) {
            double step = low + (high - low) * (tries % 2 == 0 ? atLow / (atLow - atHigh) : 0.5);
            double atStep = derivative.applyAsDouble(step);
            if (atStep > tolerance) {
                low = step;
                atLow = atStep;
            } else {
                high = step;
                atHigh = atStep;
            }
        }
        return high;
    }
}
