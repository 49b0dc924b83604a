package dev.ridgelet.portfolio.internal.book;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.portfolio.Instrument;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Some markets' corporate actions. Every quantity, price and name gets from one day to another through these. Immutable. */
public final class Actions {
    private static final MathContext DIGITS = new MathContext(12);

    /**
     * What has become of one share.
     *
     * @param shares how many it is now
     * @param cash the dividends that it has paid
     * @param lastReturn present if it has been delisted, and so turned into cash
     */
    public record Fate(Instrument instrument, double shares, double cash, OptionalDouble lastReturn) {
        public double quantity(double before) {
            return shares == 1 ? before : tidy(before * shares);
        }

        /** What one of the present shares costs, if the market has not moved. */
        public double price(double before) {
            return Math.max(0, before - cash) / shares;
        }

        /** All the cash that the share has brought, if it had this price. */
        public double proceeds(double price) {
            return cash + (isDelisted() ? shares * price(price) * (1 + lastReturn.getAsDouble()) : 0);
        }

        public boolean isDelisted() {
            return lastReturn.isPresent();
        }
    }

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
        Instrument now = held;
        double shares = 1;
        double cash = 0;
        // The renames of one date take effect at once, so that two instruments can swap names.
        LocalDate renamedOn = after;
        for (int place = next(now, -1); place >= 0; place = next(now, place)) {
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
                        return new Fate(now, shares, cash, OptionalDouble.of(action.size()));
                    }
                    case CONFIRMATION -> {}
                }
            }
        }
        return new Fate(now, shares, cash, OptionalDouble.empty());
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

    private int next(Instrument instrument, int place) {
        return requireNonNullElse(
                places.getOrDefault(instrument, Collections.emptyNavigableSet()).higher(place), -1);
    }
}
