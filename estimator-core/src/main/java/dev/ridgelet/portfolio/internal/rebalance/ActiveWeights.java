package dev.ridgelet.portfolio.internal.rebalance;

import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.internal.limits.Facts;
import dev.ridgelet.portfolio.internal.limits.Parent;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * How a rebalance's weights differ from the parent's.
 *
 * @param share half the sum of the absolute differences
 * @param withoutReturns the parent's weights of the members that have no return in the window, the largest first
 * @param groups for the sector and each fact that has group bounds, those that differ most
 */
public record ActiveWeights(Parent parent, double share, Map<Instrument, Double> withoutReturns, List<Group> groups) {
    private static final int GROUPS_OF_A_FACT = 25;

    /** The net weights in one group. */
    public record Group(String fact, String name, double weight, double parentWeight) {}

    static ActiveWeights of(RebalanceInputs inputs, List<Position> positions, Predicate<Instrument> hasReturns) {
        Facts facts = inputs.facts();
        Map<Instrument, Double> parent = facts.parent().weights();
        Map<Instrument, Double> own = new LinkedHashMap<>();
        positions.forEach(position -> own.put(position.instrument(), position.weight()));
        Map<Instrument, Double> withoutReturns = new LinkedHashMap<>();
        parent.keySet().stream()
                .filter(hasReturns.negate())
                .sorted(Comparator.comparingDouble(facts.parent()::weightOf).reversed())
                .forEach(member -> withoutReturns.put(member, facts.parent().weightOf(member)));
        double distance = either(own, parent)
                .mapToDouble(one -> Math.abs(own.getOrDefault(one, 0.0) - parent.getOrDefault(one, 0.0)))
                .sum();
        return new ActiveWeights(
                facts.parent(),
                distance / 2,
                withoutReturns,
                Stream.concat(
                                Stream.of(Fact.SECTOR),
                                inputs.mandate().get(PortfolioSettings.GROUP_BOUNDS).keySet().stream()
                                        .map(Fact::nameOf))
                        .distinct()
                        .flatMap(fact -> groups(fact, facts.byGroup(fact, own), facts.byGroup(fact, parent)))
                        .toList());
    }

    private static Stream<Group> groups(String fact, Map<String, Double> own, Map<String, Double> parent) {
        return either(own, parent)
                .map(name -> new Group(fact, name, own.getOrDefault(name, 0.0), parent.getOrDefault(name, 0.0)))
                .sorted(Comparator.comparingDouble(group -> -Math.abs(group.weight - group.parentWeight)))
                .limit(GROUPS_OF_A_FACT);
    }

    private static <K> Stream<K> either(Map<K, Double> one, Map<K, Double> other) {
        return Stream.concat(one.keySet().stream(), other.keySet().stream()).distinct();
    }

    /** The share of the parent's weight that has no returns. */
    public double uncovered() {
        return withoutReturns.values().stream().mapToDouble(weight -> weight).sum();
    }
}
