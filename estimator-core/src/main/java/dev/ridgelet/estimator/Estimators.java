package dev.ridgelet.estimator;

import java.util.List;

/** The built-in estimators. */
public final class Estimators {
    private static final Estimator RIDGELET1 = new CrossValidated("ridgelet1", 0, Ridgelet2::ridgelet1);
    private static final Estimator RIDGELET2 = new CrossValidated("ridgelet2", 0, Ridgelet2.HARD::fit);
    private static final List<Estimator> ALL = List.of(RIDGELET2, RIDGELET1);

    private Estimators() {}

    /** Minimum variance under S₀ + τI, with τ = 1e-8. */
    public static Estimator ridgelet1() {
        return RIDGELET1;
    }

    /** Minimum variance under S₀ + τΩ̂, where Ω̂ is the thresholded residual covariance of the window. */
    public static Estimator ridgelet2() {
        return RIDGELET2;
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
}
