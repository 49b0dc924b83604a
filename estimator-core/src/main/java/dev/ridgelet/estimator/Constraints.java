package dev.ridgelet.estimator;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Limits on weights, by the instruments' places in a window. Each has a name, by which an estimate reports that it binds
 * and an exception that it cannot be met. Weights always sum to 1. Immutable.
 */
public final class Constraints {
    /** How far a published weight may be from meeting a constraint. */
    static final double TOLERANCE = 1e-10;

    /** The bounds of an instrument that has none. Finite, so that infeasibility always has a proof. */
    private static final double UNBOUNDED = 1e4;

    private final double[] lower;
    private final double[] upper;
    private final @Nullable String[] lowerNames;
    private final @Nullable String[] upperNames;
    private final List<Inequality> inequalities;

    private Constraints(Builder builder) {
        lower = builder.lower.clone();
        upper = builder.upper.clone();
        lowerNames = builder.lowerNames.clone();
        upperNames = builder.upperNames.clone();
        inequalities = List.copyOf(builder.inequalities);
    }

    /** Starts with no constraints on this many instruments. */
    public static Builder on(int instruments) {
        return new Builder(instruments);
    }

    int instruments() {
        return lower.length;
    }

    double lower(int i) {
        return lower[i];
    }

    double upper(int i) {
        return upper[i];
    }

    List<Inequality> inequalities() {
        return inequalities;
    }

    /** Adds the name of instrument i's upper or lower bound, if it has one. */
    void nameBound(int i, boolean isUpper, Set<String> names) {
        String name = isUpper ? upperNames[i] : lowerNames[i];
        if (name != null) {
            names.add(name);
        }
    }

    boolean areMetBy(double[] weights, double tolerance) {
        for (int i = 0; i < weights.length; i++) {
            if ((lowerNames[i] != null && weights[i] < lower[i]) || (upperNames[i] != null && weights[i] > upper[i])) {
                return false;
            }
        }
        return inequalities.stream().noneMatch(inequality -> inequality.excess(weights) > tolerance);
    }

    /** Collects constraints. Where two bound the same weight, the tighter holds. */
    public static final class Builder {
        private final double[] lower;
        private final double[] upper;
        private final @Nullable String[] lowerNames;
        private final @Nullable String[] upperNames;
        private final List<Inequality> inequalities = new ArrayList<>();

        private Builder(int instruments) {
            lower = Vectors.filled(instruments, -UNBOUNDED);
            upper = Vectors.filled(instruments, UNBOUNDED);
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
