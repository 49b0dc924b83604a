package dev.ridgelet.app.orders;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * min ≤ a sum over some legs' weights ≤ max.
 *
 * @param name of a limit, as in the configuration
 * @param members the legs' places
 */
record Bound(String name, Kind kind, List<Integer> members, double min, double max) {
    /** What is summed, and how much a breach weighs against a breach of another kind. */
    enum Kind {
        CASH(1e4, 1e-13),
        NET(1e2, 5e-10),
        GROSS(1e2, 5e-10),
        TURNOVER(1, 1e-9);

        private final double priority;
        private final double tolerance;

        Kind(double priority, double tolerance) {
            this.priority = priority;
            this.tolerance = tolerance;
        }
    }

    double term(Leg leg, double weight) {
        return switch (kind) {
            case CASH, NET -> weight;
            case GROSS -> Math.abs(weight);
            case TURNOVER -> Math.abs(weight - leg.held());
        };
    }

    double sum(List<Leg> legs, IntToDoubleFunction weightOf) {
        return members.stream()
                .mapToDouble(i -> term(legs.get(i), weightOf.applyAsDouble(i)))
                .sum();
    }

    /** How far a sum is outside; 0 if it is inside. */
    double excess(double sum) {
        return Math.max(0, Math.max(sum - max, min - sum) - kind.tolerance);
    }

    double breach(double sum) {
        return kind.priority * excess(sum);
    }

    Bound widenedTo(double low, double high) {
        return new Bound(name, kind, members, Math.min(min, low), Math.max(max, high));
    }
}
