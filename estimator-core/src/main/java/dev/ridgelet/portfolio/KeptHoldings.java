package dev.ridgelet.portfolio;

import java.util.Map;
import java.util.function.Predicate;

/**
 * Holdings that may not be traded, and that the estimator cannot be shown, as when a halt has left them without returns.
 * They keep their weights, and the estimator shares out the rest of the book.
 */
record KeptHoldings(Map<Instrument, Double> weights) {
    static final KeptHoldings NONE = new KeptHoldings(Map.of());

    /** The share of the book that is left for the others. */
    double room() {
        return 1 - net(instrument -> true);
    }

    double net(Predicate<Instrument> isMember) {
        return weights.entrySet().stream()
                .filter(kept -> isMember.test(kept.getKey()))
                .mapToDouble(Map.Entry::getValue)
                .sum();
    }

    double gross() {
        return weights.values().stream().mapToDouble(Math::abs).sum();
    }
}
