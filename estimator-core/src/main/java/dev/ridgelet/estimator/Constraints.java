package dev.ridgelet.estimator;

import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.solver.Inequality;
import dev.ridgelet.estimator.internal.solver.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Limits on weights, by the instruments' places in a window. Each has a name, by which an estimate reports that it binds
 * and an exception that it cannot be met. Weights always sum to 1. Immutable.
 */
public final class Constraints {
    private final Region region;

    private Constraints(Builder builder) {
        region = new Region(builder.lower, builder.upper, builder.lowerNames, builder.upperNames, builder.inequalities);
    }

    /** Starts with no constraints on this many instruments. */
    public static Builder on(int instruments) {
        return new Builder(instruments);
    }

    int instruments() {
        return region.instruments();
    }

    Region region() {
        return region;
    }

    /** Collects constraints. Where two bound the same weight, the tighter holds. */
    public static final class Builder {
        private final double[] lower;
        private final double[] upper;
        private final @Nullable String[] lowerNames;
        private final @Nullable String[] upperNames;
        private final List<Inequality> inequalities = new ArrayList<>();

        private Builder(int instruments) {
            lower = Vectors.filled(instruments, -Region.UNBOUNDED);
            upper = Vectors.filled(instruments, Region.UNBOUNDED);
            lowerNames = new String[instruments];
            upperNames = new String[instruments];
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
            return add(Inequality.linear(name, Vectors.scaled(-1, members), -checked(name, min)));
        }

        /** Σ|wᵢ| ≤ max. */
        public Builder gross(String name, double max) {
            return turnover(name, new double[lower.length], max);
        }

        /** Σ|wᵢ − heldᵢ| ≤ max. */
        public Builder turnover(String name, double[] held, double max) {
            if (held.length != lower.length || !Double.isFinite(Vectors.sum(held))) {
                throw new IllegalArgumentException(name + " needs " + lower.length + " finite holdings");
            }
            return add(Inequality.distance(name, held.clone(), checked(name, max)));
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
