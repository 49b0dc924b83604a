package dev.ridgelet.estimator.internal.solver;

import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.risk.DiagonalTarget;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** All that an objective is minimised under: convex limits, those that are not, and a price on trades. Immutable. */
public record Problem(Region region, Sparsity sparsity, Charge hurdle) {
    /**
     * Weights that meet every limit.
     *
     * @param relaxed the minimum without the sparsity
     * @param binding the names of the limits that shaped the weights. A hurdle counts as one.
     * @param gap the share by which the objective is above that of the relaxed minimum, which no weights can be below
     * @param fixed for each instrument that the sparsity has moved and holds in place, the name of its limit
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    public record Answer(
            double[] weights,
            ConstrainedMinimum relaxed,
            List<String> binding,
            double gap,
            Map<Integer, String> fixed) {}

    /** The minimum without the sparsity. */
    public ConstrainedMinimum relaxed(Objective objective) {
        return hurdle.hurdle() > 0
                ? ConstrainedMinimum.of(objective.form(), region, hurdle.on(objective.form()))
                : ConstrainedMinimum.of(objective, region);
    }

    /** Throws {@link EstimationException} if there are no weights: an {@link Infeasibility} if the limits are to blame. */
    public Answer solve(Objective objective) {
        ConstrainedMinimum relaxed = relaxed(objective);
        if (!sparsity.isSet()) {
            return answer(relaxed, relaxed, 0, Map.of());
        }
        Dive dive = new Dive(objective.form(), hurdle.on(objective.form()), sparsity);
        Dive.Found found;
        try {
            found = dive.from(relaxed, region);
        } catch (Infeasibility e) {
            Region pattern = patternOf(anyWeights(e));
            found = new Dive.Found(relaxed.within(objective.form(), pattern, hurdle.on(objective.form())), pattern);
        }
        return answer(
                found.minimum(),
                relaxed,
                Math.max(0, dive.value(found.minimum()) / dive.value(relaxed) - 1),
                fixed(found, relaxed.weights()));
    }

    private Answer answer(
            ConstrainedMinimum minimum, ConstrainedMinimum relaxed, double gap, Map<Integer, String> fixed) {
        Set<String> binding = new TreeSet<>(minimum.binding());
        binding.addAll(fixed.values());
        if (hurdle.hurdle() > 0) {
            binding.add(hurdle.distance().name());
        }
        return new Answer(minimum.weights(), relaxed, List.copyOf(binding), gap, fixed);
    }

    private Map<Integer, String> fixed(Dive.Found found, double[] relaxed) {
        Map<Integer, String> fixed = new TreeMap<>();
        for (int i = 0; i < relaxed.length; i++) {
            double weight = found.minimum().weights()[i];
            Set<String> names = found.region().boundsAt(i, weight, 0);
            names.retainAll(List.of(sparsity.leastName(), sparsity.mostName()));
            if (weight != relaxed[i] && !names.isEmpty()) {
                fixed.put(i, names.iterator().next());
            }
        }
        return fixed;
    }

    /** A search that the objective has led astray may still find the weights that trade least, or the most even ones. */
    private double[] anyWeights(Infeasibility otherwise) {
        Optional<Inequality> turnover = region.inequalities().stream()
                .filter(limit -> limit.isDistance() && Vectors.largest(limit.a()) > 0)
                .findFirst();
        return turnover.isEmpty()
                ? evenWeights()
                : Optional.of(nearest(turnover.get())).filter(region::areMetBy).orElseThrow(() -> otherwise);
    }

    /** The region in which the same instruments are held, each on its side. */
    private Region patternOf(double[] weights) {
        return region.narrowed(IntStream.range(0, weights.length)
                .mapToObj(i -> new Region.Narrowing(
                        sparsity.least()[i] > 0 ? sparsity.leastName() : sparsity.mostName(),
                        i,
                        weights[i] < 0 ? -Region.UNBOUNDED : Math.min(weights[i], sparsity.least()[i]),
                        weights[i] > 0 ? Region.UNBOUNDED : Math.max(weights[i], -sparsity.least()[i] + 0.0)))
                .toList());
    }

    /** Some weights that meet every limit. Throws as {@link #solve} does. */
    public double[] evenWeights() {
        return small(region, Charge.NONE);
    }

    /** The least that the left side of the named inequality, a distance, was found to be under all the other limits. */
    public double leastDistance(String name) {
        Inequality limit = region.inequalities().stream()
                .filter(inequality -> inequality.name().equals(name))
                .findFirst()
                .orElseThrow();
        return limit.bound() + limit.excess(nearest(limit));
    }

    private double[] nearest(Inequality limit) {
        return small(region.without(limit), Charge.overriding(limit));
    }

    private double[] small(Region within, Charge charge) {
        QuadraticForm squares = QuadraticForm.of(DiagonalTarget.identity(within.instruments()));
        return new Dive(squares, charge, sparsity)
                .from(ConstrainedMinimum.of(squares, within, charge), within)
                .minimum()
                .weights();
    }
}
