package dev.ridgelet.app.orders;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.limits.Limit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A portfolio's limits, as bounds on the book after some orders. */
final class WeightLimits implements Limit.Rules {
    private final List<Line> lines;
    private final double cashBuffer;
    private final Map<Integer, Range> weights = new TreeMap<>();
    private final List<Bound> sums = new ArrayList<>();
    private double maxTurnover = Double.POSITIVE_INFINITY;

    /** @param settings those of the weights event */
    WeightLimits(Map<String, String> settings, List<Line> lines, double cashBuffer) {
        this.lines = lines;
        this.cashBuffer = cashBuffer;
        Map<Instrument, String> sectors = new LinkedHashMap<>();
        lines.forEach(line -> sectors.put(
                line.instrument(), requireNonNullElse(line.position().getSector(), "")));
        Limit.statePublished(settings, sectors, this);
    }

    @Override
    public void weight(String name, int instrument, Range range) {
        if (!range.equals(Range.OPEN)) {
            weights.merge(instrument, range, Range::within);
        }
    }

    @Override
    public void net(String name, Predicate<Instrument> isMember, Range range) {
        sums.add(net(name, places(isMember), range));
    }

    /** A minimum cannot ask for the part of the book that stays in cash. */
    private Bound net(String name, List<Integer> members, Range range) {
        return new Bound(
                name, Bound.Kind.NET, members, Math.min(range.min(), range.min() * (1 - cashBuffer)), range.max());
    }

    @Override
    public void gross(String name, double max) {
        sums.add(new Bound(name, Bound.Kind.GROSS, places(any -> true), 0, max));
    }

    @Override
    public void turnover(String name, double max) {
        maxTurnover = Math.min(maxTurnover, max);
    }

    private List<Integer> places(Predicate<Instrument> isMember) {
        return IntStream.range(0, lines.size())
                .filter(i -> isMember.test(lines.get(i).instrument()))
                .boxed()
                .toList();
    }

    double maxTurnover() {
        return maxTurnover;
    }

    /** All but turnover. A bound gives way as far as the published weights are outside it, or as both the book and its goal are, as after drift or a halt. */
    List<Bound> on(List<Leg> legs) {
        List<Bound> all = new ArrayList<>();
        weights.forEach(
                (i, range) -> all.add(net("the weight of " + lines.get(i).name(), List.of(i), range)));
        all.addAll(sums);
        return all.stream()
                .map(bound -> {
                    double published = bound.sum(legs, i -> lines.get(i).weight());
                    double held = bound.sum(legs, i -> legs.get(i).held());
                    double goal = bound.sum(legs, i -> legs.get(i).goal());
                    return bound.widenedTo(
                            Math.min(published, Math.max(held, goal)), Math.max(published, Math.min(held, goal)));
                })
                .toList();
    }
}
