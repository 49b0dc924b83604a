package dev.ridgelet.estimator;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** An estimator's objective on a whole window, and on the training days of each fold. */
record Fit(Objective whole, List<Objective> byFold, Diagnostics diagnostics) {

    /** For a method with nothing to tune. */
    static Fit of(ReturnWindow window, Function<ReturnWindow, Objective> method) {
        Objective whole = method.apply(window);
        List<Objective> byFold = Fold.split(window).stream()
                .map(fold -> method.apply(fold.training()))
                .toList();
        return new Fit(whole, byFold, Diagnostics.NONE);
    }

    Fit asFallback(String reason) {
        return new Fit(whole, byFold, new Diagnostics(Optional.empty(), Optional.of(reason)));
    }
}
