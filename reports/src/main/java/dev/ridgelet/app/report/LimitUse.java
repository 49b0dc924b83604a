package dev.ridgelet.app.report;

import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.limits.Limit;
import dev.ridgelet.portfolio.internal.limits.Rule;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How much of one of its limits a rebalance has used. */
record LimitUse(Rule rule, double value) {
    private static final int ROWS = 20;

    private String show(double sum) {
        return Double.isFinite(sum) ? rule.show(sum) : "";
    }

    private double slack() {
        return Math.min(value - rule.range().min(), rule.range().max() - value);
    }

    /** Those with the least to spare come first. A bound on every weight shows the weight that comes nearest to it. */
    static Table<?> of(TargetWeights weights) {
        List<TargetPosition> book = weights.getPositions().stream()
                .filter(position -> position.getExclusion() == null)
                .toList();
        List<Instrument> instruments = book.stream()
                .map(position -> new Instrument(position.getMarket(), position.getInstrument()))
                .toList();
        boolean wasEmpty = book.stream().allMatch(position -> position.getPreviousWeight() == 0);
        Map<String, LimitUse> tightest = new LinkedHashMap<>();
        for (Rule rule : Limit.published(
                weights.getSettings(), instruments, i -> book.get(i).getSector())) {
            double sum = rule.sum(i -> book.get(i).getWeight(), i -> book.get(i).getPreviousWeight());
            if (rule.kind() != Rule.Kind.DUST && !(wasEmpty && rule.kind() == Rule.Kind.TURNOVER)) {
                tightest.merge(
                        rule.name(),
                        new LimitUse(rule, sum),
                        (one, other) -> other.slack() < one.slack() ? other : one);
            }
        }

        return Table.wide(
                        "Limits",
                        tightest.values().stream()
                                .sorted(Comparator.comparingDouble(LimitUse::slack))
                                .limit(ROWS))
                .stacking()
                .column("Limit", use -> use.rule.name())
                .column("#Least", use -> use.show(use.rule.range().min()))
                .column("#Used", use -> use.show(use.value))
                .column("#Most", use -> use.show(use.rule.range().max()));
    }
}
