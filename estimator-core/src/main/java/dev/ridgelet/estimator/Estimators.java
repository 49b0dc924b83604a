package dev.ridgelet.estimator;

import dev.ridgelet.estimator.internal.methods.Benchmarks;
import dev.ridgelet.estimator.internal.methods.Fit;
import dev.ridgelet.estimator.internal.methods.Ridge;
import dev.ridgelet.estimator.internal.methods.Ridgelet2;
import dev.ridgelet.estimator.internal.methods.Sample;
import dev.ridgelet.estimator.internal.risk.LongMemory;
import dev.ridgelet.estimator.internal.risk.Target;
import dev.ridgelet.estimator.internal.solver.Objective;
import java.util.List;
import java.util.function.Function;

/** The built-in estimators. */
public final class Estimators {
    private static final Estimator RIDGELET1 = tuned("ridgelet1", 0, Ridgelet2::ridgelet1);
    private static final Estimator RIDGELET2 = tuned("ridgelet2", 0, Ridgelet2.HARD::fit);
    private static final List<Estimator> ALL = List.of(
            RIDGELET2,
            RIDGELET1,
            tuned("ridgelet2-soft", 0, Ridgelet2.SOFT::fit),
            tuned("ridgelet2-long", LongMemory.DAYS, Ridgelet2::withLongMemory),
            untuned("zero-variance", false, Benchmarks::zeroVariance),
            tuned("plug-in", 0, Benchmarks::plugIn),
            untuned("ridgeless", false, Benchmarks::ridgeless),
            untuned("linear-shrinkage", true, Benchmarks::linearShrinkage),
            untuned("factor-nonlinear-shrinkage", true, Benchmarks::nonlinearShrinkage),
            untuned("equal-weight", true, Benchmarks::equalWeight));

    private Estimators() {}

    /** Minimum variance under S₀ + τI, with τ = 1e-8. */
    public static Estimator ridgelet1() {
        return RIDGELET1;
    }

    /** Minimum variance under S₀ + τI, for a τ of the caller's. */
    public static Estimator ridgelet1(double tau) {
        if (!(tau > 0 && Double.isFinite(tau))) {
            throw new IllegalArgumentException("tau must be positive and finite; found " + tau);
        }
        return untuned("ridgelet1", true, window -> Ridge.towardIdentity(window.x(), tau));
    }

    /** Minimum variance under S₀ + τΩ̂, where Ω̂ is the thresholded residual covariance of the window. */
    public static Estimator ridgelet2() {
        return RIDGELET2;
    }

    /** Minimum variance under S₀ + τΩ, for an Ω of the caller's. With the true Ω this is the infeasible Ridgelet2. */
    public static Estimator ridgelet(RiskModel omega) {
        return new CrossValidated("ridgelet-custom", 0, true, window -> {
            Target target = omega.targetFor(window);
            return Fit.of(window.sample(), days -> new Ridge(days.x(), target, Ridge.TAU));
        });
    }

    /** The names that {@link #named} takes. */
    public static List<String> names() {
        return ALL.stream().map(Estimator::name).toList();
    }

    /** The built-in estimator of this name. */
    public static Estimator named(String name) {
        return ALL.stream()
                .filter(estimator -> estimator.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "unknown estimator '" + name + "'; choose from " + String.join(", ", names())));
    }

    private static Estimator tuned(String name, int historyDays, Function<Sample, Fit> method) {
        return new CrossValidated(name, historyDays, true, window -> method.apply(window.sample()));
    }

    private static Estimator untuned(String name, boolean takesConstraints, Function<Sample, Objective> method) {
        return new CrossValidated(name, 0, takesConstraints, window -> Fit.of(window.sample(), method));
    }
}
