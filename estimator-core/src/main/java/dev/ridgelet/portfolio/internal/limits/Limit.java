package dev.ridgelet.portfolio.internal.limits;

import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Limits;
import dev.ridgelet.portfolio.PortfolioSettings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One limit of a mandate. Immutable. */
public interface Limit {
    /** The limits that are set. */
    static List<Limit> of(Limits limits) {
        List<Limit> all = new ArrayList<>(List.of(WeightBounds.of(limits)));
        all.remove(WeightBounds.of(Limits.NONE));
        all.addAll(GroupBound.of(limits));
        if (Double.isFinite(limits.get(PortfolioSettings.MAX_PARENT_MULTIPLE))) {
            all.add(new ParentMultiple(limits.get(PortfolioSettings.MAX_PARENT_MULTIPLE)));
        }
        limits.get(PortfolioSettings.GROUP_BOUNDS)
                .forEach((fact, band) -> all.add(new EveryGroup(Fact.nameOf(fact), band)));
        limits.get(PortfolioSettings.EXPOSURE_BOUNDS)
                .forEach((fact, band) -> all.add(new ExposureBound(Fact.nameOf(fact), band)));
        double least = limits.get(PortfolioSettings.MIN_HOLDING);
        if (least > 0) {
            all.add((instruments, facts) -> List.of(Rule.over(
                    PortfolioSettings.MIN_HOLDING.name(),
                    Rule.Kind.DUST,
                    Collections.nCopies(instruments.size(), least),
                    new Range(Range.OPEN.min(), 0))));
        }
        BiConsumer<Setting<? extends Number>, Rule.Kind> onBook = (setting, kind) -> {
            if (!limits.get(setting).equals(setting.byDefault())) {
                all.add((instruments, facts) -> List.of(Rule.atMost(
                        setting.name(),
                        kind,
                        instruments.size(),
                        limits.get(setting).doubleValue())));
            }
        };
        // Without shorts, the gross is always 1.
        if (!limits.get(PortfolioSettings.LONG_ONLY)) {
            onBook.accept(PortfolioSettings.MAX_GROSS, Rule.Kind.GROSS);
        }
        onBook.accept(PortfolioSettings.MAX_HOLDINGS, Rule.Kind.HOLDINGS);
        onBook.accept(PortfolioSettings.MAX_TURNOVER, Rule.Kind.TURNOVER);
        onBook.accept(PortfolioSettings.TRADE_HURDLE, Rule.Kind.HURDLE);
        return all;
    }

    /** The bounds among the settings of a weights event. It has no fact but the sectors, so a limit on any other is left out. */
    static List<Rule> published(
            Map<String, String> settings, List<Instrument> instruments, IntFunction<@Nullable String> sectorOf) {
        Facts facts = Facts.ofRows(instruments, i -> Double.NaN, sectorOf);
        List<Limit> known = of(Limits.recordedIn(settings)).stream()
                .filter(limit -> !limit.needsParent()
                        && Set.of(Fact.SECTOR).containsAll(limit.needs().keySet()))
                .toList();
        return bounds(known, instruments, facts);
    }

    /** The rules of these limits that a book can break. */
    static List<Rule> bounds(List<Limit> limits, List<Instrument> instruments, Facts facts) {
        return limits.stream()
                .flatMap(limit -> limit.on(instruments, facts).stream())
                .filter(rule -> rule.kind() != Rule.Kind.HURDLE && !rule.range().equals(Range.OPEN))
                .toList();
    }

    /** What it asks of a book of these instruments. */
    List<Rule> on(List<Instrument> instruments, Facts facts);

    /** The fact that it cannot do without, with the name of its setting. */
    default Map<String, String> needs() {
        return Map.of();
    }

    /** The names of those of its rules that have nothing to act on, and are most likely misspelt. */
    default Set<String> unmatched(List<Instrument> candidates, Set<Instrument> leftOut, Facts facts) {
        return Set.of();
    }

    default boolean needsParent() {
        return false;
    }

    /** Why it cannot be applied to these instruments at all, so that there must be no weights. */
    default Optional<String> obstacle(List<Instrument> eligible, Facts facts) {
        return Optional.empty();
    }

    /** The instruments that lack its fact and matter, under words for what follows from that. */
    default Map<String, List<Instrument>> lacking(List<Instrument> eligible, List<Instrument> held, Facts facts) {
        return needs().keySet().stream()
                .collect(Collectors.toMap(
                        fact -> "Held without a " + fact + ", so outside every " + fact + " bound",
                        fact -> held.stream()
                                .filter(instrument ->
                                        facts.group(fact, instrument).isEmpty())
                                .toList()));
    }
}
