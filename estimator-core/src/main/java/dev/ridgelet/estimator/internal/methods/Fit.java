package dev.ridgelet.estimator.internal.methods;

import dev.ridgelet.estimator.Diagnostics;
import dev.ridgelet.estimator.internal.solver.Objective;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * An estimator's objective on a whole window, and on the training days of each fold.
 *
 * @param byFold takes the fold's number; it may do the work only when asked
 */
public record Fit(Objective whole, IntFunction<Objective> byFold, Diagnostics diagnostics) {

    /** For a method with nothing to tune. */
    public static Fit of(Sample window, Function<Sample, Objective> method) {
        return new Fit(
                method.apply(window),
                k -> method.apply(Fold.split(window).get(k).training()),
                Diagnostics.NONE);
    }

    Fit asFallback(String reason) {
        return new Fit(whole, byFold, new Diagnostics(Optional.empty(), Optional.of(reason)));
    }
}
