package dev.ridgelet.app.results;

import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The two events of a portfolio's latest rebalance. */
public record LastRebalance(TargetWeights weights, RebalanceRisk risk) {

    /** Up to {@code count} positions with a positive measure, greatest first. */
    public List<TargetPosition> largest(int count, ToDoubleFunction<TargetPosition> measure) {
        return weights.getPositions().stream()
                .filter(position -> measure.applyAsDouble(position) > 0)
                .sorted(Comparator.comparingDouble(measure).reversed())
                .limit(count)
                .toList();
    }
}
