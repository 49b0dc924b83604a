package dev.ridgelet.estimator;

import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.internal.Internal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Weights that are finite and sum to 1, with the risk to expect from them. Immutable. */
public final class Estimate {
    private static final double BUDGET_TOLERANCE = 1e-9;

    private final double[] weights;
    private final double forecastVariance;
    private final Diagnostics diagnostics;

    private final List<String> bindingConstraints;
    private final OptionalDouble gap;
    private final Map<Integer, String> fixed;

    private Estimate(
            double[] weights,
            double forecastVariance,
            Diagnostics diagnostics,
            List<String> bindingConstraints,
            OptionalDouble gap,
            Map<Integer, String> fixed) {
        this.gap = gap;
        this.fixed = fixed;
        this.bindingConstraints = bindingConstraints;
        this.weights = weights;
        this.forecastVariance = forecastVariance;
        this.diagnostics = diagnostics;
    }

    /**
     * Checks and copies the weights.
     *
     * @throws EstimationException if a figure is not finite, or the weights do not sum to 1
     */
    public static Estimate of(double[] weights, double forecastVariance, Diagnostics diagnostics) {
        double sum = Vectors.sum(weights);
        if (!(Math.abs(sum - 1) <= BUDGET_TOLERANCE)) {
            throw new EstimationException("the weights sum to " + sum + ", not 1");
        }
        if (!Double.isFinite(forecastVariance) || forecastVariance < 0) {
            throw new EstimationException("the forecast variance is " + forecastVariance);
        }
        return new Estimate(
                weights.clone(), forecastVariance, diagnostics, List.of(), OptionalDouble.empty(), Map.of());
    }

    /** A copy that reports these constraints as having shaped the weights. The risk event lists them. */
    public Estimate withBindingConstraints(Collection<String> names) {
        return new Estimate(
                weights,
                forecastVariance,
                diagnostics,
                names.stream().distinct().sorted().toList(),
                gap,
                fixed);
    }

    Estimate withSearch(double gap, Map<Integer, String> fixed) {
        return new Estimate(weights, forecastVariance, diagnostics, bindingConstraints, OptionalDouble.of(gap), fixed);
    }

    /**
     * With a least holding or a most number of them, the weights need not be the best. This is the share by which their objective is
     * above its minimum without those two limits, which no weights can beat. Empty without them.
     */
    public OptionalDouble optimalityGap() {
        return gap;
    }

    /** Which of those two limits holds the instrument at this place where it is. Not for new use. */
    @Internal
    public Optional<String> fixedBy(int instrument) {
        return Optional.ofNullable(fixed.get(instrument));
    }

    /** The names of the constraints that shaped the weights, sorted. */
    public List<String> bindingConstraints() {
        return bindingConstraints;
    }

    /** A copy of the weights, in the window's order of instruments. Negative weights are shorts. */
    public double[] weights() {
        return weights.clone();
    }

    /** The mean squared daily return on held-out days. In-sample variance is about 0 when N exceeds T. */
    public double forecastVariance() {
        return forecastVariance;
    }

    public Diagnostics diagnostics() {
        return diagnostics;
    }
}
