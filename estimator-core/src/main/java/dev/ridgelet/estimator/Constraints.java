package dev.ridgelet.estimator;

import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.solver.Charge;
import dev.ridgelet.estimator.internal.solver.Inequality;
import dev.ridgelet.estimator.internal.solver.Infeasibility;
import dev.ridgelet.estimator.internal.solver.Problem;
import dev.ridgelet.estimator.internal.solver.Region;
import dev.ridgelet.estimator.internal.solver.Sparsity;
import dev.ridgelet.internal.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Limits on weights, by the instruments' places in a window. Each has a name, by which an estimate reports that it binds
 * and an exception that it cannot be met. Weights always sum to 1. Immutable.
 */
public final class Constraints {
    /** An outside solver's weights may miss a limit by this much, as they may miss the budget. */
    private static final double TOLERANCE = 1e-9;

    private final Region region;
    private final List<NetLimit> netLimits;
    private final List<DistanceLimit> distanceLimits;
    private final Optional<Hurdle> hurdle;
    private final List<ExposureLimit> exposureLimits;
    private final Sparsity sparsity;

    /**
     * min ≤ Σwᵢ ≤ max over a group, such as a sector. Either end may be infinite.
     *
     * @param members the places of the group's instruments in the window, rising
     */
    public record NetLimit(String name, List<Integer> members, double min, double max) {}

    /**
     * min ≤ Σwᵢxᵢ ≤ max. Either end may be infinite.
     *
     * @param values xᵢ for each instrument, such as its carbon intensity
     */
    public record ExposureLimit(String name, List<Double> values, double min, double max) {}

    /**
     * Σ|wᵢ − fromᵢ| ≤ max.
     *
     * @param from a weight for each instrument: all 0 for a limit on gross, and the holdings for a limit on turnover
     */
    public record DistanceLimit(String name, List<Double> from, double max) {}

    /**
     * No limit, but a price on trades: the estimator is to minimise V(w)/V(from) + rate · Σ|wᵢ − fromᵢ|, where V is its variance.
     * Only an estimator that {@linkplain Estimator#takesHurdle takes one} is given one.
     */
    public record Hurdle(String name, List<Double> from, double rate) {}

    private Constraints(Builder builder) {
        hurdle = builder.hurdle;
        sparsity = builder.sparsity;
        exposureLimits = List.copyOf(builder.exposureLimits);
        region = new Region(builder.lower, builder.upper, builder.lowerNames, builder.upperNames, builder.inequalities);
        netLimits = List.copyOf(builder.netLimits);
        distanceLimits = List.copyOf(builder.distanceLimits);
    }

    /** Starts with no constraints on this many instruments. */
    public static Builder on(int instruments) {
        return new Builder(instruments);
    }

    /** N. */
    public int instruments() {
        return region.instruments();
    }

    /** The lowest weight allowed to the instrument at this place; negative infinity if there is no bound. */
    public double lower(int instrument) {
        return region.lower(instrument) > -Region.UNBOUNDED ? region.lower(instrument) : Double.NEGATIVE_INFINITY;
    }

    /** The highest weight allowed to the instrument at this place; infinity if there is no bound. */
    public double upper(int instrument) {
        return region.upper(instrument) < Region.UNBOUNDED ? region.upper(instrument) : Double.POSITIVE_INFINITY;
    }

    public List<NetLimit> netLimits() {
        return netLimits;
    }

    public List<DistanceLimit> distanceLimits() {
        return distanceLimits;
    }

    public List<ExposureLimit> exposureLimits() {
        return exposureLimits;
    }

    /** The least absolute weight of the instrument at this place, unless its weight is exactly 0. */
    public double minHolding(int instrument) {
        return sparsity.least()[instrument];
    }

    /** How many weights may be other than exactly 0. */
    public int maxHoldings() {
        return Math.min(sparsity.most(), instruments());
    }

    public Optional<Hurdle> hurdle() {
        return hurdle;
    }

    /**
     * The names of the constraints that these weights miss by more than 1e-9, sorted. This covers every kind of constraint,
     * including any that a later release adds. A portfolio publishes no weights for which it is not empty.
     */
    public List<String> brokenBy(double[] weights) {
        if (weights.length != instruments()) {
            throw new IllegalArgumentException(
                    "there are " + weights.length + " weights for " + instruments() + " instruments");
        }
        Set<String> names = region.brokenBy(weights, TOLERANCE);
        names.addAll(sparsity.brokenBy(weights, TOLERANCE));
        return List.copyOf(names);
    }

    /** The names of the instrument's own bounds that this weight is within 1e-9 of, sorted. */
    public List<String> boundsAt(int instrument, double weight) {
        return List.copyOf(region.boundsAt(instrument, weight, TOLERANCE));
    }

    /**
     * The least value that the named one of the {@link #distanceLimits} could have, with all the other constraints met. Not for new use.
     *
     * @throws EstimationException if the others cannot be met
     */
    @Internal
    public double leastDistance(String name) {
        return problem().leastDistance(name);
    }

    /** The names of some constraints that no weights were found to meet together; empty if there are no such. Not for new use. */
    @Internal
    public Set<String> conflict() {
        try {
            problem().evenWeights();
            return Set.of();
        } catch (EstimationException e) {
            return e instanceof Infeasibility refusal ? refusal.names() : Set.of();
        }
    }

    /** Says that these constraints, which have these names, conflict. Not for new use. */
    @Internal
    public EstimationException refusal(Collection<String> names) {
        return new Infeasibility(new TreeSet<>(names), instruments(), !sparsity.isSet());
    }

    /** As the built-in solver takes them. Not for new use. */
    @Internal
    public Problem problem() {
        return new Problem(
                region,
                sparsity,
                hurdle.map(price -> Charge.ofHurdle(
                                price.name,
                                price.from.stream()
                                        .mapToDouble(weight -> weight)
                                        .toArray(),
                                price.rate))
                        .orElse(Charge.NONE));
    }

    /** Collects constraints. Where two bound the same weight, the tighter holds. */
    public static final class Builder {
        private final double[] lower;
        private final double[] upper;
        private final @Nullable String[] lowerNames;
        private final @Nullable String[] upperNames;
        private final List<Inequality> inequalities = new ArrayList<>();
        private final List<NetLimit> netLimits = new ArrayList<>();
        private final List<DistanceLimit> distanceLimits = new ArrayList<>();

        private final List<ExposureLimit> exposureLimits = new ArrayList<>();
        private Optional<Hurdle> hurdle = Optional.empty();
        private Sparsity sparsity;

        private Builder(int instruments) {
            lower = Vectors.filled(instruments, -Region.UNBOUNDED);
            upper = Vectors.filled(instruments, Region.UNBOUNDED);
            lowerNames = new String[instruments];
            upperNames = new String[instruments];
            sparsity = Sparsity.none(instruments);
        }

        /** wᵢ ≥ bound. */
        public Builder atLeast(String name, int instrument, double bound) {
            if (checked(name, bound) > lower[instrument]) {
                lower[instrument] = bound + 0.0;
                lowerNames[instrument] = name;
            }
            return this;
        }

        /** wᵢ ≤ bound. */
        public Builder atMost(String name, int instrument, double bound) {
            if (checked(name, bound) < upper[instrument]) {
                upper[instrument] = bound + 0.0;
                upperNames[instrument] = name;
            }
            return this;
        }

        /** min ≤ Σwᵢ ≤ max over a group. Either end may be infinite. */
        public Builder net(String name, IntPredicate isMember, double min, double max) {
            double[] members = Vectors.of(lower.length, i -> isMember.test(i) ? 1 : 0);
            add(Inequality.linear(name, members, checked(name, max)));
            add(Inequality.linear(name, Vectors.scaled(-1, members), -checked(name, min)));
            netLimits.add(new NetLimit(
                    name,
                    IntStream.range(0, members.length)
                            .filter(i -> members[i] > 0)
                            .boxed()
                            .toList(),
                    min,
                    max));
            return this;
        }

        /** min ≤ Σwᵢxᵢ ≤ max. Either end may be infinite. Tolerances are in proportion to the largest value. */
        public Builder exposure(String name, double[] values, double min, double max) {
            checkEach(name, values, "values");
            double scale = 1 / Math.max(Vectors.largest(values), Double.MIN_NORMAL);
            exposureLimits.add(
                    new ExposureLimit(name, Arrays.stream(values).boxed().toList(), min, max));
            // Beyond what any weights can reach, a bound might overflow.
            double reach = 2 * Region.UNBOUNDED * lower.length;
            add(Inequality.linear(name, Vectors.scaled(scale, values), Math.max(-reach, scale * checked(name, max))));
            return add(Inequality.linear(
                    name, Vectors.scaled(-scale, values), Math.max(-reach, -scale * checked(name, min))));
        }

        /** Each wᵢ is 0, or |wᵢ| ≥ leastᵢ. It replaces any such limit so far. */
        public Builder minHolding(String name, double[] least) {
            checkEach(name, least, "sizes");
            sparsity = new Sparsity(
                    name, Vectors.of(least.length, i -> Math.max(0, least[i])), sparsity.mostName(), sparsity.most());
            return this;
        }

        /** At most so many weights are not 0. It replaces any such limit so far. */
        public Builder maxHoldings(String name, int most) {
            sparsity = new Sparsity(sparsity.leastName(), sparsity.least(), name, Math.max(0, most));
            return this;
        }

        /** Σ|wᵢ| ≤ max. */
        public Builder gross(String name, double max) {
            return turnover(name, new double[lower.length], max);
        }

        /** Σ|wᵢ − heldᵢ| ≤ max. */
        public Builder turnover(String name, double[] held, double max) {
            checkEach(name, held, "holdings");
            if (max < Double.POSITIVE_INFINITY) {
                distanceLimits.add(
                        new DistanceLimit(name, Arrays.stream(held).boxed().toList(), max));
            }
            return add(Inequality.distance(name, held.clone(), checked(name, max)));
        }

        /** Sets the {@link Hurdle}. There is none if the rate is 0, or nothing is held. */
        public Builder hurdle(String name, double[] held, double rate) {
            checkEach(name, held, "holdings");
            if (!(rate >= 0 && Double.isFinite(rate))) {
                throw new IllegalArgumentException(name + " must be finite and at least 0; found " + rate);
            }
            hurdle = rate > 0 && Vectors.largest(held) > 0
                    ? Optional.of(new Hurdle(name, Arrays.stream(held).boxed().toList(), rate))
                    : Optional.empty();
            return this;
        }

        private void checkEach(String name, double[] numbers, String what) {
            if (numbers.length != lower.length || !Double.isFinite(Vectors.sum(numbers))) {
                throw new IllegalArgumentException(name + " needs " + lower.length + " finite " + what);
            }
        }

        private Builder add(Inequality inequality) {
            if (inequality.bound() < Double.POSITIVE_INFINITY) {
                inequalities.add(inequality);
            }
            return this;
        }

        private static double checked(String name, double bound) {
            if (Double.isNaN(bound)) {
                throw new IllegalArgumentException(name + " is NaN");
            }
            return bound;
        }

        public Constraints build() {
            return new Constraints(this);
        }
    }
}
