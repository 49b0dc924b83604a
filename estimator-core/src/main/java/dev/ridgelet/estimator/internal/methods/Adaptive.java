package dev.ridgelet.estimator.internal.methods;

import dev.ridgelet.estimator.Diagnostics;
import dev.ridgelet.estimator.internal.linalg.Parallel;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.risk.AdaptiveFactor;
import dev.ridgelet.estimator.internal.solver.Objective;
import java.util.List;

/** Minimum variance under {@link AdaptiveFactor}'s forecast. */
public final class Adaptive {
    private static final int MONTH = 22;

    /** With this much history, a month more or less changes the model little. */
    private static final int ENOUGH_DAYS = 126;

    private Adaptive() {}

    /** With enough history there is one fold, the last month. That costs a fifth of cross-validation, and is how the weights will really be used. */
    public static Fit fit(Sample window, int overlap) {
        if (window.history().length < ENOUGH_DAYS) {
            return Fit.of(window, days -> objective(days, overlap));
        }
        Fold lastMonth = new Fold(window, Math.max(0, window.days() - MONTH), window.days());
        List<Objective> both = Parallel.map(
                2, Fold.suitsThreads(window), k -> objective(k == 0 ? window : lastMonth.training(), overlap));
        return new Fit(both.get(0), List.of(lastMonth), k -> both.get(1), Diagnostics.NONE);
    }

    private static Objective objective(Sample days, int overlap) {
        return new MinimumVariance(
                AdaptiveFactor.target(overlap == 1 ? days.history() : overlapping(days.history(), overlap)),
                days.instruments());
    }

    /** Sums of k days over √k. A gap counts as 0 inside a sum, and a sum that ends on a gap is a gap. */
    static double[][] overlapping(double[][] history, int k) {
        double[][] sums = new double[history.length][];
        for (int t = 0; t < sums.length; t++) {
            sums[t] = history[t].clone();
            for (int s = Math.max(0, t - k + 1); s < t; s++) {
                for (int i = 0; i < sums[t].length; i++) {
                    sums[t][i] += Double.isNaN(history[s][i]) ? 0 : history[s][i];
                }
            }
            Vectors.scale(sums[t], 1 / Math.sqrt(k));
        }
        return sums;
    }
}
