package dev.ridgelet.estimator;

import dev.ridgelet.estimator.CrossValidated.Takes;
import dev.ridgelet.estimator.internal.methods.Adaptive;
import dev.ridgelet.estimator.internal.methods.Benchmarks;
import dev.ridgelet.estimator.internal.methods.Fit;
import dev.ridgelet.estimator.internal.methods.Ridge;
import dev.ridgelet.estimator.internal.methods.Ridgelet2;
import dev.ridgelet.estimator.internal.methods.Sample;
import dev.ridgelet.estimator.internal.risk.AdaptiveFactor;
import dev.ridgelet.estimator.internal.risk.LongMemory;
import dev.ridgelet.estimator.internal.risk.Target;
import dev.ridgelet.estimator.internal.solver.Objective;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The built-in estimators. */
public final class Estimators {
    /** The paper's τ. */
    public static final double TAU = Ridge.TAU;

    private static final List<DoubleFunction<Estimator>> RIDGELETS = List.of(
            tau -> ridgelet("ridgelet2", 0, tau, Ridgelet2.hard(tau)::fit),
            Estimators::ridgelet1,
            tau -> ridgelet("ridgelet2-soft", 0, tau, Ridgelet2.soft(tau)::fit),
            tau -> ridgelet("ridgelet2-long", LongMemory.DAYS, tau, window -> Ridgelet2.withLongMemory(window, tau)));

    /** The Ridgelets come first, in their order. */
    private static final List<Estimator> ALL = Stream.concat(
                    RIDGELETS.stream().map(ridgelet -> ridgelet.apply(TAU)),
                    Stream.of(
                            tuned(
                                    "adaptive-factor",
                                    AdaptiveFactor.DAYS,
                                    Takes.HURDLE,
                                    window -> Adaptive.fit(window, 1)),
                            untuned("zero-variance", Takes.NOTHING, Benchmarks::zeroVariance),
                            tuned("plug-in", 0, Takes.HURDLE, Benchmarks::plugIn),
                            untuned("ridgeless", Takes.NOTHING, Benchmarks::ridgeless),
                            untuned("linear-shrinkage", Takes.HURDLE, Benchmarks::linearShrinkage),
                            untuned("factor-nonlinear-shrinkage", Takes.HURDLE, Benchmarks::nonlinearShrinkage),
                            untuned("equal-weight", Takes.HURDLE, Benchmarks::equalWeight)))
            .toList();

    private Estimators() {}

    /** Minimum variance under S₀ + τI, with τ = 1e-8. */
    public static Estimator ridgelet1() {
        return named("ridgelet1");
    }

    /** Minimum variance under S₀ + τI, for a τ of the caller's. */
    public static Estimator ridgelet1(double tau) {
        return ridgelet("ridgelet1", 0, tau, window -> Ridgelet2.ridgelet1(window, tau));
    }

    /** Minimum variance under S₀ + τΩ̂, where Ω̂ is the thresholded residual covariance of the window. */
    public static Estimator ridgelet2() {
        return named("ridgelet2");
    }

    /** Minimum variance under S₀ + τΩ, for an Ω of the caller's. With the true Ω this is the infeasible Ridgelet2. */
    public static Estimator ridgelet(RiskModel omega) {
        return new CrossValidated("ridgelet-custom", 0, Takes.LIMITS, window -> {
            Target target = omega.targetFor(window);
            return Fit.of(window.sample(), days -> new Ridge(days.x(), target, Ridge.TAU));
        });
    }

    /** The names of the built-in estimators. */
    public static List<String> names() {
        return ALL.stream().map(Estimator::name).toList();
    }

    /** The built-in estimator of this name, or else the one that a jar on the class path offers to {@link java.util.ServiceLoader}. */
    public static Estimator named(String name) {
        List<Estimator> known = names().contains(name)
                ? ALL
                : Stream.concat(ALL.stream(), PlugIns.all(names()).stream()).toList();
        return known.stream()
                .filter(estimator -> estimator.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("unknown estimator '" + name + "'; choose from "
                        + known.stream().map(Estimator::name).collect(Collectors.joining(", "))));
    }

    /** Whether this is one of the four built-in Ridgelet estimators at the paper's τ, which {@link #withTau} takes. */
    public static boolean takesTau(Estimator estimator) {
        return ALL.subList(0, RIDGELETS.size()).contains(estimator);
    }

    /** The same estimator with another τ. The larger it is, the more say Ω has against the window's own variance. */
    public static Estimator withTau(Estimator estimator, double tau) {
        if (!takesTau(estimator)) {
            throw new IllegalArgumentException("tau is only for "
                    + String.join(", ", names().subList(0, RIDGELETS.size())) + "; found " + estimator.name());
        }
        return RIDGELETS.get(ALL.indexOf(estimator)).apply(tau);
    }

    /** {@code adaptive-factor} on overlapping sums of so many days, which show how markets in different time zones move together. */
    public static Estimator withOverlap(Estimator estimator, int days) {
        if (!estimator.equals(named("adaptive-factor")) || days < 1) {
            throw new IllegalArgumentException("overlap-days is only for adaptive-factor, and at least 1; found "
                    + estimator.name() + " and " + days);
        }
        return new CrossValidated(
                estimator.name(),
                AdaptiveFactor.DAYS + days - 1,
                Takes.HURDLE,
                window -> window.sample().fit(List.of(estimator.name(), days), sample -> Adaptive.fit(sample, days)));
    }

    private static Estimator ridgelet(String name, int historyDays, double tau, Function<Sample, Fit> method) {
        if (!(tau > 0 && Double.isFinite(tau))) {
            throw new IllegalArgumentException("tau must be positive and finite; found " + tau);
        }
        return new CrossValidated(
                name,
                historyDays,
                tau > TAU ? Takes.HURDLE : Takes.LIMITS,
                window -> window.sample().fit(List.of(name, tau), method));
    }

    private static Estimator tuned(String name, int historyDays, Takes takes, Function<Sample, Fit> method) {
        return new CrossValidated(
                name, historyDays, takes, window -> window.sample().fit(name, method));
    }

    private static Estimator untuned(String name, Takes takes, Function<Sample, Objective> method) {
        return tuned(name, 0, takes, window -> Fit.of(window, method));
    }
}
