package dev.ridgelet.portfolio;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.market.Lineage;
import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** Keeps what a portfolio knows and allows by name in step with its markets' renames and suspect moves. */
final class InstrumentRules {
    /** The service keeps six years of history, and a backtest must not remember more than it does. */
    private static final Period MEMORY = Period.ofYears(5);

    private final Map<String, Lineage> lineages;

    InstrumentRules(PortfolioCalendar calendar, LocalDate asOf) {
        lineages = calendar.lineages(asOf.minus(MEMORY), asOf);
    }

    /** Moves restrictions and profiles to their new names, once for each rename. The old name is then free. Holdings move only for a rename that came after their rebalance but is dated before it. */
    void takeRenamesInto(PortfolioState state) {
        lineages.forEach((market, lineage) -> {
            long taken = state.renamesTaken.getOrDefault(market, 0L);
            if (lineage.lastRename() > taken) {
                UnaryOperator<Instrument> rename = renaming(market, lineage, taken);
                state.book.asOf().ifPresent(asOf -> state.book.rename(renaming(market, lineage.through(asOf), taken)));
                state.restrictions = new Restrictions(moved(state.restrictions.rules(), rename));
                state.profiles = state.profiles.renamed(rename);
                state.renamesTaken.put(market, lineage.lastRename());
            }
        });
    }

    private static UnaryOperator<Instrument> renaming(String market, Lineage lineage, long afterSequence) {
        return instrument -> instrument.market().equals(market)
                ? new Instrument(market, lineage.renamed(instrument.name(), afterSequence))
                : instrument;
    }

    /** An entry that is there under the new name already is the later word, and stays. */
    static <T> NavigableMap<Instrument, T> moved(Map<Instrument, T> entries, UnaryOperator<Instrument> rename) {
        NavigableMap<Instrument, T> moved = new TreeMap<>(Instrument.ORDER);
        entries.forEach((instrument, value) -> {
            Instrument now = rename.apply(instrument);
            moved.merge(now, value, (other, own) -> now.equals(instrument) ? own : other);
        });
        return moved;
    }

    /** With no trade in an instrument that has a suspect move, unless an operator wants it sold. */
    Restrictions barringSuspects(Restrictions operators) {
        Restrictions all = operators;
        for (Map.Entry<String, Lineage> market : lineages.entrySet()) {
            for (String name : market.getValue().suspects()) {
                Instrument instrument = new Instrument(market.getKey(), name);
                all = operators.on(instrument).equals(Optional.of(Restriction.EXIT))
                        ? all
                        : all.with(instrument, Optional.of(Restriction.NO_TRADE));
            }
        }
        return all;
    }

    /** With the new names in its bounds and lists. One that has the new name already has been brought up to date, and is left alone. */
    Mandate renamed(Mandate mandate) {
        if (lineages.values().stream().allMatch(lineage -> lineage.lastRename() == 0)) {
            return mandate;
        }
        Map<String, Range> bounds = mandate.get(PortfolioSettings.INSTRUMENT_BOUNDS);
        Map<String, Range> movedBounds = new TreeMap<>();
        bounds.forEach((name, range) ->
                presentNames(name, bounds.keySet(), mandate).forEach(now -> movedBounds.put(now, range)));
        Mandate renamed =
                movedBounds.equals(bounds) ? mandate : mandate.with(PortfolioSettings.INSTRUMENT_BOUNDS, movedBounds);
        for (Setting<List<String>> list : List.of(PortfolioSettings.INCLUDE, PortfolioSettings.EXCLUDE)) {
            Set<String> names = Set.copyOf(mandate.get(list));
            List<String> moved = mandate.get(list).stream()
                    .flatMap(name -> presentNames(name, names, mandate).stream())
                    .toList();
            renamed = moved.equals(mandate.get(list)) ? renamed : renamed.with(list, moved);
        }
        return renamed;
    }

    /** @param written {@code NAME}, which holds in every market, or {@code MARKET:NAME} */
    private List<String> presentNames(String written, Set<String> beside, Mandate mandate) {
        List<String> names = new ArrayList<>();
        boolean isBare = mandate.markets().stream().noneMatch(market -> written.startsWith(market + ":"));
        boolean isShared = isBare && mandate.markets().size() > 1;
        for (String market : mandate.markets()) {
            if (isBare || written.startsWith(market + ":")) {
                String name = isBare ? written : written.substring(market.length() + 1);
                Lineage lineage = requireNonNull(lineages.get(market));
                Instrument now = new Instrument(market, lineage.renamed(name, 0));
                boolean isUpToDate = (beside.contains(now.name()) || beside.contains(now.qualifiedName()))
                        && lineage.renamed(now.name(), 0).equals(now.name());
                boolean stays = now.name().equals(name) || isUpToDate;
                names.add(stays ? written : isBare && !isShared ? now.name() : now.qualifiedName());
            }
        }
        return names.stream().distinct().toList();
    }
}
