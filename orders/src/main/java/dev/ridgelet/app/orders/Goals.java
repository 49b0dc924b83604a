package dev.ridgelet.app.orders;

import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.portfolio.internal.limits.Rule;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The weights that orders aim for: the target, as far as restrictions, limits and the cash allow it. Goals shrink, but for dust. */
final class Goals {
    private final List<Line> lines;
    private final double[] held;
    private final Predicate<Line> isFrozen;
    private final double[] goals;

    private Goals(List<Line> lines, double[] held, Predicate<Line> isFrozen, double[] target) {
        this.lines = lines;
        this.held = held;
        this.isFrozen = isFrozen;
        goals = target.clone();
    }

    /** @param available the most that the weights may add up to */
    static double[] of(
            List<Line> lines,
            double[] held,
            Predicate<Line> isFrozen,
            double[] target,
            List<Rule> rules,
            double available) {
        Goals aim = new Goals(lines, held, isFrozen, target);
        rules.stream().filter(rule -> rule.kind() == Rule.Kind.WEIGHT).forEach(aim::keepWithin);
        Arrays.setAll(
                aim.goals,
                i -> isFrozen.test(lines.get(i)) ? held[i] : lines.get(i).allowed(aim.goals[i], held[i]));
        double excess =
                Arrays.stream(aim.goals).sum() - Math.min(Arrays.stream(target).sum(), available);
        aim.shrink(i -> true, Math.max(0, excess));
        rules.stream().filter(rule -> rule.kind() == Rule.Kind.GROSS).forEach(aim::cutBothSides);
        return aim.goals;
    }

    /** Lifts a goal that drift or the cash has taken below the least holding. A holding that is there already may stay. */
    static double[] withoutDust(List<Line> lines, double[] held, IntToDoubleFunction goalOf, List<Rule> rules) {
        double[] goals = IntStream.range(0, held.length).mapToDouble(goalOf).toArray();
        rules.stream()
                .filter(rule -> rule.kind() == Rule.Kind.DUST)
                .forEach(rule -> rule.members().forEach(i -> {
                    Line line = lines.get(i);
                    if (rule.term(i, goals[i], 0) > 0
                            && line.aim().getPublishedWeight() != 0
                            && (rule.term(i, held[i], 0) == 0 || line.aim().getPublishedTrade() != 0)) {
                        goals[i] = line.allowed(Math.copySign(rule.values().get(i), goals[i]), held[i]);
                    }
                }));
        return goals;
    }

    /** A sum that has drifted past its limit may stay there, and is not added to. */
    private Range rangeOf(Rule rule) {
        double published = rule.sum(i -> lines.get(i).aim().getPublishedWeight(), i -> 0);
        double now = rule.sum(i -> held[i], i -> 0);
        return new Range(
                Math.min(rule.range().min(), Math.min(published, now)),
                Math.max(rule.range().max(), Math.max(published, now)));
    }

    private void keepWithin(Rule rule) {
        rule.members().forEach(i -> goals[i] = rangeOf(rule).clamp(goals[i]));
    }

    /** What is not shorted cannot be spent. */
    private void cutBothSides(Rule gross) {
        double excess = gross.sum(i -> goals[i], i -> 0) - rangeOf(gross).max();
        shrink(i -> goals[i] < 0, -Math.max(0, excess) / 2);
        shrink(i -> goals[i] > 0, Math.max(0, excess) / 2);
    }

    /** Takes so much off the sum of some goals, if shrinking them in proportion can. Frozen ones stay. */
    private void shrink(IntPredicate isMember, double by) {
        int[] members = IntStream.range(0, goals.length)
                .filter(i -> isMember.test(i) && !isFrozen.test(lines.get(i)))
                .toArray();
        double sum = Arrays.stream(members).mapToDouble(i -> goals[i]).sum();
        if (by * sum > 0) {
            Arrays.stream(members).forEach(i -> goals[i] *= Math.max(0, 1 - by / sum));
        }
    }
}
