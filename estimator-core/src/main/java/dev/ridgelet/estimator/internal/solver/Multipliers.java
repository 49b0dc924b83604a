package dev.ridgelet.estimator.internal.solver;

import dev.ridgelet.estimator.internal.linalg.Vectors;

/** The dual variables of a constrained minimum, or a step in them. */
final class Multipliers {
    private final double[] days;
    private final double[] inequalities;
    private double budget;

    Multipliers(double[] days, double budget, double[] inequalities) {
        this.days = days;
        this.budget = budget;
        this.inequalities = inequalities;
    }

    /** One for each day: at the optimum, the day's portfolio return over δ. */
    double[] days() {
        return days;
    }

    /** Of Σwᵢ = 1. */
    double budget() {
        return budget;
    }

    /** One for each inequality; never negative at a dual point. */
    double[] inequalities() {
        return inequalities;
    }

    void add(double step, Multipliers change) {
        Vectors.addTo(days, step, change.days);
        budget += step * change.budget;
        for (int j = 0; j < inequalities.length; j++) {
            inequalities[j] =
                    step >= stepToZero(j, change) ? 0 : Math.max(0, inequalities[j] + step * change.inequalities[j]);
        }
    }

    /** The longest step that leaves no inequality's multiplier negative. */
    double longestStep(Multipliers change) {
        double longest = Double.POSITIVE_INFINITY;
        for (int j = 0; j < inequalities.length; j++) {
            longest = Math.min(longest, stepToZero(j, change));
        }
        return longest;
    }

    private double stepToZero(int j, Multipliers change) {
        return change.inequalities[j] < 0 ? inequalities[j] / -change.inequalities[j] : Double.POSITIVE_INFINITY;
    }
}
