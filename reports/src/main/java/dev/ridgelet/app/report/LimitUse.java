package dev.ridgelet.app.report;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.results.LastRebalance;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.limits.Limit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** How much of each of its limits a rebalance has used. */
final class LimitUse implements Limit.Rules {
    private static final int ROWS = 20;

    private record Use(String name, double value, Range range) {
        double slack() {
            return Math.min(value - range.min(), range.max() - value);
        }
    }

    private final List<TargetPosition> positions;
    private final Map<String, Use> tightest = new LinkedHashMap<>();

    private LimitUse(List<TargetPosition> positions) {
        this.positions = positions;
    }

    /** Those with the least to spare come first. A bound on every weight shows the weight that comes nearest to it. */
    static Table of(LastRebalance last) {
        LimitUse use = new LimitUse(last.weights().getPositions().stream()
                .filter(position -> position.getExclusion() == null)
                .toList());
        Map<Instrument, String> sectors = new LinkedHashMap<>();
        use.positions.forEach(
                position -> sectors.put(instrument(position), requireNonNullElse(position.getSector(), "")));
        Limit.statePublished(last.weights().getSettings(), sectors, use);
        Table table = Table.narrow("Limits", "Limit", "#Least", "#Used", "#Most");
        DoubleFunction<String> end = bound -> Double.isFinite(bound) ? Figures.percent(bound) : "";
        use.tightest.values().stream()
                .filter(one -> Double.isFinite(one.slack()))
                .sorted(Comparator.comparingDouble(Use::slack))
                .limit(ROWS)
                .forEach(one -> table.row(
                        one.name, end.apply(one.range.min()), Figures.percent(one.value), end.apply(one.range.max())));
        return table;
    }

    private static Instrument instrument(TargetPosition position) {
        return new Instrument(position.getMarket(), position.getInstrument());
    }

    private void add(String name, double value, Range range) {
        tightest.merge(name, new Use(name, value, range), (one, other) -> other.slack() < one.slack() ? other : one);
    }

    @Override
    public void weight(String name, int instrument, Range range) {
        add(name, positions.get(instrument).getWeight(), range);
    }

    @Override
    public void net(String name, Predicate<Instrument> isMember, Range range) {
        add(name, sum(position -> isMember.test(instrument(position)) ? position.getWeight() : 0), range);
    }

    @Override
    public void gross(String name, double max) {
        add(name, sum(position -> Math.abs(position.getWeight())), new Range(Range.OPEN.min(), max));
    }

    /** It does not apply to an empty book. */
    @Override
    public void turnover(String name, double max) {
        if (sum(position -> Math.abs(position.getPreviousWeight())) > 0) {
            add(name, sum(position -> Math.abs(position.getTrade())), new Range(Range.OPEN.min(), max));
        }
    }

    private double sum(ToDoubleFunction<TargetPosition> term) {
        return positions.stream().mapToDouble(term).sum();
    }
}
