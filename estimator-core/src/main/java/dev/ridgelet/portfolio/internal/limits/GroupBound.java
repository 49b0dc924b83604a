package dev.ridgelet.portfolio.internal.limits;

import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Limits;
import dev.ridgelet.portfolio.PortfolioSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * A bound on the net weight of a group.
 *
 * @param fact the one whose word the group has; empty if the group is a market
 */
record GroupBound(String setting, Optional<String> fact, String group, Range range) implements Limit {
    static List<Limit> of(Limits limits) {
        List<Limit> all = new ArrayList<>();
        BiConsumer<Setting<Map<String, Range>>, Optional<String>> add = (setting, fact) -> limits.get(setting)
                .forEach((group, range) -> all.add(new GroupBound(setting.name(), fact, group, range)));
        add.accept(PortfolioSettings.MARKET_BOUNDS, Optional.empty());
        add.accept(PortfolioSettings.SECTOR_BOUNDS, Optional.of(Fact.SECTOR));
        return all;
    }

    @Override
    public List<Rule> on(List<Instrument> instruments, Facts facts) {
        Predicate<Instrument> isMember = fact.map(name -> facts.having(name, group))
                .orElse(one -> one.market().equals(group));
        return List.of(Rule.net(setting + "." + group, instruments, isMember, range));
    }

    @Override
    public Map<String, String> needs() {
        return fact.map(name -> Map.of(name, setting)).orElse(Map.of());
    }

    @Override
    public Set<String> unmatched(List<Instrument> candidates, Set<Instrument> leftOut, Facts facts) {
        return fact.isPresent() && candidates.stream().noneMatch(facts.having(fact.get(), group))
                ? Set.of(setting + "." + group)
                : Set.of();
    }
}
