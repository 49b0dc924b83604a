package dev.ridgelet.estimator;

import dev.ridgelet.estimator.internal.linalg.Parallel;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.methods.Fit;
import dev.ridgelet.estimator.internal.methods.Fold;
import dev.ridgelet.estimator.internal.solver.Infeasibility;
import dev.ridgelet.estimator.internal.solver.Objective;
import dev.ridgelet.estimator.internal.solver.Problem;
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
        Problem problem = constraints.problem();
        Problem.Answer whole = problem.solve(fit.whole());
        List<Fold> folds = fit.folds();
        List<Double> losses = Parallel.map(
                folds.size(),
                Fold.suitsThreads(window.sample())
                        && (historyDays > 0 || !whole.binding().isEmpty()),
                k -> folds.get(k).loss(weightsOf(fit.byFold().apply(k), problem, whole)));
        double loss = Vectors.sum(Vectors.of(folds.size(), losses::get));
        Estimate estimate = Estimate.of(
                        whole.weights(),
                        loss / folds.stream().mapToInt(Fold::heldOutDays).sum(),
                        fit.diagnostics())
                .withBindingConstraints(whole.binding());
        return problem.sparsity().isSet() ? estimate.withSearch(whole.gap(), whole.fixed()) : estimate;
    }

    /** A fold chooses its own holdings, since the whole window's were chosen with its held-out days in sight. */
    private static double[] weightsOf(Objective fold, Problem problem, Problem.Answer whole) {
        if (problem.sparsity().isSet()) {
            try {
                return problem.solve(fold).weights();
            } catch (Infeasibility e) {
                // Only the search has failed. The convex limits alone still give a forecast.
            }
        }
        return whole.relaxed()
                .movedTo(fold)
                .orElseGet(() -> problem.relaxed(fold))
                .weights();
    }

    @Override
    public String toString() {
        return name;
    }
}
