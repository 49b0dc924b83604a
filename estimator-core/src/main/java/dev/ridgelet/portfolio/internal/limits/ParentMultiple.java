package dev.ridgelet.portfolio.internal.limits;

import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.PortfolioSettings;
import java.util.List;
import java.util.stream.IntStream;

/** wᵢ ≤ k·bᵢ, where b is the parent. */
record ParentMultiple(double multiple) implements Limit {
    private static final String NAME = PortfolioSettings.MAX_PARENT_MULTIPLE.name();

    @Override
    public List<Rule> on(List<Instrument> instruments, Facts facts) {
        return IntStream.range(0, facts.parent().weights().isEmpty() ? 0 : instruments.size())
                .mapToObj(i -> Rule.weight(
                        NAME,
                        i,
                        new Range(Range.OPEN.min(), multiple * facts.parent().weightOf(instruments.get(i)))))
                .toList();
    }

    @Override
    public boolean needsParent() {
        return true;
    }
}
