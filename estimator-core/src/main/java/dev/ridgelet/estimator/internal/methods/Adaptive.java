package dev.ridgelet.estimator.internal.methods;

import dev.ridgelet.estimator.Diagnostics;
import dev.ridgelet.estimator.internal.linalg.Parallel;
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
    public static Fit fit(Sample window) {
        if (window.history().length < ENOUGH_DAYS) {
            return Fit.of(window, Adaptive::objective);
        }
        Fold lastMonth = new Fold(window, Math.max(0, window.days() - MONTH), window.days());
        List<Objective> both =
                Parallel.map(2, Fold.suitsThreads(window), k -> objective(k == 0 ? window : lastMonth.training()));
        return new Fit(both.get(0), List.of(lastMonth), k -> both.get(1), Diagnostics.NONE);
    }

    private static Objective objective(Sample days) {
        return new MinimumVariance(AdaptiveFactor.target(days.history()), days.instruments());
    }
}
