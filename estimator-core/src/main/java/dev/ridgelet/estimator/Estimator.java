package dev.ridgelet.estimator;

/** Chooses portfolio weights from a window of returns. Implementations are immutable and thread-safe. */
public interface Estimator {

    /** The name used in settings, events and metrics, such as {@code ridgelet2}. */
    String name();

    /** How many days of history this estimator can use, the window included; 0 if the window is enough. */
    default int historyDays() {
        return 0;
    }

    /**
     * Estimates weights. Equal input gives bit-identical output on any machine.
     *
     * @throws EstimationException if the method does not apply to this window
     */
    Estimate estimate(ReturnWindow window);

    /** The weights of {@link #estimate(ReturnWindow)} alone, which may spare the work of a risk forecast. */
    default double[] weights(ReturnWindow window) {
        return estimate(window).weights();
    }

    /** Whether {@link #estimate(ReturnWindow, Constraints)} is supported. */
    default boolean takesConstraints() {
        return false;
    }

    /**
     * Whether it obeys a {@linkplain Constraints#hurdle hurdle}. That takes an objective which forecasts variance: one that is 0
     * on the window by construction would let leverage build up.
     */
    default boolean takesHurdle() {
        return false;
    }

    /**
     * Minimises the estimator's own objective under constraints. Those that do not bind change nothing. A portfolio checks
     * the weights with {@link Constraints#brokenBy} before it publishes them.
     *
     * @throws EstimationException if the method does not apply, or the constraints cannot be met
     */
    default Estimate estimate(ReturnWindow window, Constraints constraints) {
        throw new EstimationException(name() + " takes no limits");
    }
}
