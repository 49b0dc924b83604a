package dev.ridgelet.estimator;

import dev.ridgelet.estimator.internal.linalg.Parallel;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.methods.Fit;
import dev.ridgelet.estimator.internal.methods.Fold;
import dev.ridgelet.estimator.internal.solver.ConstrainedMinimum;
import dev.ridgelet.estimator.internal.solver.Objective;
import java.util.List;
import java.util.function.Function;

/** An estimator whose risk forecast is its own loss on held-out days. */
record CrossValidated(String name, int historyDays, Takes takes, Function<ReturnWindow, Fit> method)
        implements Estimator {
    /** Each includes those before it. */
    enum Takes {
        NOTHING,
        LIMITS,
        HURDLE
    }

    @Override
    public boolean takesConstraints() {
        return takes != Takes.NOTHING;
    }

    @Override
    public boolean takesHurdle() {
        return takes == Takes.HURDLE;
    }

    @Override
    public double[] weights(ReturnWindow window) {
        Fit fit = method.apply(window);
        return Estimate.of(fit.whole().weights(), 0, fit.diagnostics()).weights();
    }

    @Override
    public Estimate estimate(ReturnWindow window) {
        return estimate(window, Constraints.on(window.instruments()).build());
    }

    @Override
    public Estimate estimate(ReturnWindow window, Constraints constraints) {
        if (constraints.instruments() != window.instruments()) {
            throw new IllegalArgumentException("the constraints are for " + constraints.instruments()
                    + " instruments and the window has " + window.instruments());
        }
        if (constraints.hurdle().isPresent() && !takesHurdle()) {
            throw new EstimationException(name + " takes no hurdle");
        }
        Fit fit = method.apply(window);
        ConstrainedMinimum whole = constraints.minimise(fit.whole());
        List<Fold> folds = fit.folds();
        List<Double> losses = Parallel.map(
                folds.size(),
                Fold.suitsThreads(window.sample())
                        && (historyDays > 0 || !whole.binding().isEmpty()),
                k -> {
                    Objective fold = fit.byFold().apply(k);
                    return folds.get(k)
                            .loss(whole.movedTo(fold)
                                    .orElseGet(() -> constraints.minimise(fold))
                                    .weights());
                });
        double loss = Vectors.sum(Vectors.of(folds.size(), losses::get));
        return Estimate.of(
                        whole.weights(),
                        loss / folds.stream().mapToInt(Fold::heldOutDays).sum(),
                        fit.diagnostics())
                .withBindingConstraints(whole.binding());
    }

    @Override
    public String toString() {
        return name;
    }
}
