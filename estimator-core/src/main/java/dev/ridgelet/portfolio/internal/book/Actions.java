package dev.ridgelet.portfolio.internal.book;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.market.internal.history.MarketView;
import dev.ridgelet.market.internal.history.Version;
import dev.ridgelet.market.internal.table.Table;
import dev.ridgelet.portfolio.Instrument;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Some markets' corporate actions. Every quantity, price and name gets from one day to another through these. Immutable. */
public final class Actions {
    private static final MathContext DIGITS = new MathContext(12);

    private final Map<String, List<Adjustment>> byMarket;

    /** The places of each instrument's actions in its market's list. */
    private final Map<Instrument, NavigableSet<Integer>> places = new HashMap<>();

    /** Each market's must be in the order in which they are carried out. */
    public Actions(Map<String, List<Adjustment>> byMarket) {
        this.byMarket = byMarket;
        byMarket.forEach((market, all) -> IntStream.range(0, all.size())
                .forEach(place -> places.computeIfAbsent(
                                new Instrument(market, all.get(place).instrument()), first -> new TreeSet<>())
                        .add(place)));
    }

    /** Twelve digits, so that a tenth of 12,000 shares is 1,200. */
    public static double tidy(double number) {
        return Double.isFinite(number) ? new BigDecimal(number).round(DIGITS).doubleValue() : number;
    }

    public Map<String, List<Adjustment>> byMarket() {
        return byMarket;
    }

    /** Those that have any action. */
    public Set<Instrument> instruments() {
        return places.keySet();
    }

    /** Of a share under the name of one date, by the actions after that date, up to and including another. */
    public Fate fateOf(Instrument held, LocalDate after, LocalDate through) {
        return fateOf(held, after, through, -1);
    }

    private Fate fateOf(Instrument held, LocalDate after, LocalDate through, int afterPlace) {
        List<Fate.Successor> successors = new ArrayList<>(0);
        Instrument now = held;
        double shares = 1;
        double cash = 0;
        // The renames of one date take effect at once, so that two instruments can swap names.
        LocalDate renamedOn = after;
        for (int place = next(now, afterPlace); place >= 0; place = next(now, place)) {
            Adjustment action = requireNonNull(byMarket.get(held.market())).get(place);
            if (action.exDate().isAfter(after) && !action.exDate().isAfter(through)) {
                switch (action.kind()) {
                    case RENAME -> {
                        now = action.exDate().equals(renamedOn) ? now : new Instrument(now.market(), action.newName());
                        renamedOn = action.exDate();
                    }
                    case SPLIT -> shares *= action.size();
                    case DIVIDEND -> cash += shares * action.size();
                    case DELISTING -> {
                        return new Fate(now, shares, cash, OptionalDouble.of(action.size()), successors);
                    }
                    case MERGER, SPINOFF -> {
                        boolean isMerger = action.kind() == InstrumentAction.Kind.MERGER;
                        Fate further = fateOf(new Instrument(now.market(), action.newName()), after, through, place);
                        successors.add(new Fate.Successor(shares * action.size(), action.price(), isMerger, further));
                        if (isMerger) {
                            return new Fate(
                                    now, shares, cash + shares * action.cash(), OptionalDouble.of(-1), successors);
                        }
                    }
                    case CONFIRMATION -> {}
                }
            }
        }
        return new Fate(now, shares, cash, OptionalDouble.empty(), successors);
    }

    /** For each name that the renames up to a date lead to, the one that they start from. */
    public Map<Instrument, Instrument> formerNames(LocalDate through) {
        Map<Instrument, Instrument> former = new HashMap<>();
        byMarket.forEach((market, all) -> all.stream()
                .filter(action -> action.kind() == InstrumentAction.Kind.RENAME
                        && !action.exDate().isAfter(through))
                .forEach(rename -> {
                    Instrument old = new Instrument(market, rename.instrument());
                    former.putIfAbsent(
                            fateOf(old, rename.exDate().minusDays(1), through).instrument(), old);
                }));
        return former;
    }

    /** A market's fact on a date that may not have closed, under the names that these announced actions give it by then. */
    public Table fact(String market, MarketView view, String name, LocalDate date) {
        Table table = view.fact(name, date).orElse(Table.EMPTY);
        LocalDate named = view.versionOf(name, date).map(Version::date).orElse(date);
        return byMarket.getOrDefault(market, List.of()).isEmpty()
                ? table
                : table.renamed(old -> Optional.of(fateOf(new Instrument(market, old), named, date)
                        .instrument()
                        .name()));
    }

    private int next(Instrument instrument, int place) {
        return requireNonNullElse(
                places.getOrDefault(instrument, Collections.emptyNavigableSet()).higher(place), -1);
    }
}
