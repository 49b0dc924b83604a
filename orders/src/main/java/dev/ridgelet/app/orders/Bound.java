package dev.ridgelet.app.orders;

import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.portfolio.internal.limits.Rule;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * A rule on the book after some orders. Its members are the legs' places.
 *
 * @param priority how much a breach weighs against another bound's
 */
record Bound(Rule rule, double priority, double tolerance) {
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
        double published = rule.sum(i -> lines.get(i).aim().getPublishedWeight(), i -> 0);
        double held = rule.sum(i -> legs.get(i).held(), i -> 0);
        double goal = rule.sum(i -> legs.get(i).goal(), i -> 0);
        double min = Math.min(rule.range().min(), rule.range().min() * (1 - cashBuffer));
        Range range = new Range(
                Math.min(min, Math.min(published, Math.max(held, goal))),
                Math.max(rule.range().max(), Math.max(published, Math.min(held, goal))));
        return new Bound(new Rule(rule.name(), rule.kind(), rule.members(), range), 1e2, 5e-10);
    }

    /** By how much the sum changes with one leg's weight. */
    double change(Leg leg, double from, double to) {
        return rule.term(to, leg.held()) - rule.term(from, leg.held());
    }

    double sum(List<Leg> legs, IntToDoubleFunction weightOf) {
        return rule.sum(weightOf, i -> legs.get(i).held());
    }

    /** How far a sum is outside; 0 if it is inside. */
    double excess(double sum) {
        return Math.max(0, Math.abs(sum - rule.range().clamp(sum)) - tolerance);
    }

    double breach(double sum) {
        return priority * excess(sum);
    }
}
