package dev.ridgelet.app.orders;

import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.portfolio.internal.limits.Rule;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.LongStream;

/**
 * A rule on the book after some orders. Its members are the legs' places.
 *
 * @param priority how much a breach weighs against another bound's
 * @param unit turns its sums into something like weights, so that breaches can be compared
 */
record Bound(Rule rule, double priority, double tolerance, double unit) {
    /** One holding too many is mended wherever that can be done, but not with cash that is not there. */
    private static final double A_HOLDING = 1e-6;

    private Bound(Rule rule, double priority, double tolerance) {
        this(
                rule,
                priority,
                tolerance,
                switch (rule.kind()) {
                    case HOLDINGS -> A_HOLDING;
                    case EXPOSURE ->
                        1 / rule.values().stream().mapToDouble(Math::abs).reduce(Double.MIN_NORMAL, Math::max);
                    default -> 1;
                });
    }

    static Bound onCash(int legs, double available) {
        return new Bound(Rule.atMost("cash", Rule.Kind.NET, legs, available), 1e4, 1e-13);
    }

    /** It gives way to the limits, which cash itself does not. */
    static Bound onBuffer(int legs, double investable) {
        return new Bound(Rule.atMost("cash buffer", Rule.Kind.NET, legs, investable), 10, 1e-13);
    }

    static Bound onTurnover(int legs, double max) {
        return new Bound(Rule.atMost("turnover", Rule.Kind.TURNOVER, legs, max), 1, 1e-9);
    }

    /** For each of a portfolio's rules but those on turnover. */
    static List<Bound> onWeights(List<Rule> rules, List<Line> lines, List<Leg> legs, double cashBuffer) {
        return rules.stream()
                .filter(rule -> rule.kind() != Rule.Kind.TURNOVER)
                .map(rule -> yielding(rule, lines, legs, cashBuffer))
                .toList();
    }

    /**
     * A limit gives way as far as the published weights are outside it, or as both the book and its goal are, as after drift or a halt.
     * And a minimum cannot ask for the part of the book that stays in cash.
     */
    private static Bound yielding(Rule rule, List<Line> lines, List<Leg> legs, double cashBuffer) {
        if (rule.kind() == Rule.Kind.DUST || rule.kind() == Rule.Kind.HOLDINGS) {
            return withinReach(rule, legs);
        }
        double published = rule.sum(i -> lines.get(i).aim().getPublishedWeight(), i -> 0);
        double held = rule.sum(i -> legs.get(i).held(), i -> 0);
        double goal = rule.sum(i -> legs.get(i).goal(), i -> 0);
        double min = Math.min(rule.range().min(), rule.range().min() * (1 - cashBuffer));
        Range range = new Range(
                Math.min(min, Math.min(published, Math.max(held, goal))),
                Math.max(rule.range().max(), Math.max(published, Math.min(held, goal))));
        return new Bound(rule.with(range), 1e2, 5e-10);
    }

    /** These give way to what no order can change: a holding that is frozen, an odd lot, or a trade below the smallest order. */
    private static Bound withinReach(Rule rule, List<Leg> legs) {
        double least = rule.members().stream()
                .mapToDouble(i -> {
                    Leg leg = legs.get(i);
                    return LongStream.of(leg.nearest() - 1, leg.nearest(), leg.most())
                            .mapToDouble(lots -> rule.term(i, leg.weightAfter(leg.atMost(lots)), 0))
                            .min()
                            .orElseThrow();
                })
                .sum();
        return new Bound(
                rule.with(new Range(rule.range().min(), Math.max(rule.range().max(), least))), 1e2, 5e-10);
    }

    /** By how much the sum changes with one leg's weight. */
    double change(int i, Leg leg, double from, double to) {
        return rule.term(i, to, leg.held()) - rule.term(i, from, leg.held());
    }

    double sum(List<Leg> legs, IntToDoubleFunction weightOf) {
        return rule.sum(weightOf, i -> legs.get(i).held());
    }

    /** How far a sum is outside; 0 if it is inside. */
    double excess(double sum) {
        Range range = rule.range();
        return sum >= range.min() && sum <= range.max()
                ? 0
                : Math.max(0, unit * Math.abs(sum - range.clamp(sum)) - tolerance);
    }

    double breach(double sum) {
        return priority * excess(sum);
    }
}
