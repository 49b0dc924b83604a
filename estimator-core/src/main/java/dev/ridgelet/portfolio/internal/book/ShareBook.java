package dev.ridgelet.portfolio.internal.book;

import dev.ridgelet.internal.Cash;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.history.DatedTable;
import dev.ridgelet.market.internal.history.MarketView;
import dev.ridgelet.market.internal.table.Lookup;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.calendar.Currencies;
import dev.ridgelet.portfolio.internal.calendar.PortfolioCalendar;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A report's quantities and cash, on their way through the markets' days. Not thread-safe. */
public final class ShareBook {
    /**
     * One instrument of the book. A report may list one only for its price.
     *
     * @param paid the dividends on a share since the last return, which the next return includes
     * @param isTied whether the price goes back to a close of the feed, so that a later close must agree with the returns between
     *
     */
    public record Holding(double quantity, Price price, double paid, boolean isTied, String currency) {
        boolean isPriced() {
            return price.source() != Price.Source.BEFORE_SPINOFF;
        }

        /** In its own currency. */
        double value() {
            return quantity * price.value();
        }

        private Holding after(Fate fate) {
            return new Holding(
                    fate.quantity(quantity),
                    price.after(fate),
                    (paid + fate.cash() + fate.spunOff()) / fate.shares(),
                    isTied,
                    currency);
        }

        private Holding moved(double earned, LocalDate date) {
            double moved = Math.max(0, (price.value() + paid) * (1 + earned) - paid);
            return new Holding(
                    quantity,
                    new Price(moved, date, isPriced() ? Price.Source.RETURNS : price.source()),
                    0,
                    isTied,
                    currency);
        }

        private Holding plus(Holding other) {
            Holding known = isPriced() || !other.isPriced() ? this : other;
            return new Holding(
                    Actions.tidy(quantity + other.quantity), known.price, known.paid, known.isTied, known.currency);
        }

        private Holding at(double close, LocalDate date) {
            return new Holding(quantity, new Price(close, date, Price.Source.CLOSE), 0, true, currency);
        }
    }

    private final Report report;
    private final Map<String, MarketView> views;
    private Map<Instrument, Holding> holdings = new LinkedHashMap<>();
    private final Currencies currencies;
    private Cash cash;
    private LocalDate date;

    /** By market, the names of all holdings in their order. */
    private final Map<String, Lookup> lookups = new HashMap<>();

    /** Null since the book last changed. */
    private @Nullable Double value;

    /** The book at the close of the report's day, at the feed's closes if that day is over. */
    ShareBook(Report report, PortfolioCalendar calendar) {
        this.report = report;
        views = calendar.views();
        currencies = calendar.currencies();
        date = report.heldOn();
        cash = report.cash().orElse(Cash.of(1));
        Map<String, Optional<DatedTable>> days = new HashMap<>();
        for (Report.Stake stake : report.stakes()) {
            Instrument instrument = stake.instrument();
            // A report from before the portfolio had a currency has its prices in the book's.
            boolean isLocal = !stake.currency().isEmpty();
            String currency = isLocal ? stake.currency() : currencies.of(instrument, date);
            Holding own = new Holding(
                    stake.quantity(),
                    new Price(isLocal ? stake.price() : stake.price() / rate(currency), date, Price.Source.REPORT),
                    0,
                    false,
                    currency);
            holdings.put(
                    instrument,
                    days.computeIfAbsent(instrument.market(), this::lastDay)
                            .filter(day -> !Double.isNaN(day.closeOf(instrument.name())))
                            .map(day -> own.at(
                                    day.closeOf(instrument.name()),
                                    day.version().date()))
                            .orElse(own));
        }
    }

    private Optional<DatedTable> lastDay(String market) {
        return Optional.ofNullable(views.get(market))
                .filter(view -> view.isCompleteThrough(date))
                .flatMap(view -> view.believedThrough(date).map(view::read));
    }

    /** Moves on through every closed date up to this one. */
    public ShareBook advance(LocalDate through) {
        // In the order of their names, since sums must not depend on a hash.
        new TreeMap<>(views)
                .forEach((market, view) -> view.believed(date, through).forEach(day -> pass(market, day)));
        date = through.isAfter(date) ? through : date;
        value = null;
        return this;
    }

    private void pass(String market, DatedTable day) {
        Actions actions = new Actions(Map.of(market, day.adjustments()));
        if (day.adjustments().stream()
                .allMatch(action -> action.kind() == InstrumentAction.Kind.SPLIT
                        || action.kind() == InstrumentAction.Kind.DIVIDEND)) {
            passInPlace(market, actions, day);
        } else {
            carry(
                    actions,
                    day.version().date(),
                    (fate, holding) -> fate.instrument().market().equals(market)
                            ? marked(
                                    holding,
                                    day.earnedBy(fate.instrument().name()),
                                    fate.isDelisted()
                                            ? Double.NaN
                                            : day.closeOf(fate.instrument().name()),
                                    day.version().date())
                            : holding);
        }
    }

    /** On most days every holding keeps its name and its place. A book passes each day some sixty times, so that is worth using. */
    private void passInPlace(String market, Actions actions, DatedTable day) {
        Lookup names = lookups.computeIfAbsent(
                market,
                first -> new Lookup(
                        holdings.keySet().stream().map(Instrument::name).toList()));
        double[] earned = day.earnedBy(names);
        double[] closes = day.closesOf(names);
        LocalDate today = day.version().date();
        Set<Instrument> withActions = actions.instruments();
        int i = 0;
        for (Map.Entry<Instrument, Holding> entry : holdings.entrySet()) {
            if (entry.getKey().market().equals(market)) {
                Holding holding = entry.getValue();
                if (!withActions.isEmpty() && withActions.contains(entry.getKey())) {
                    Fate fate = actions.fateOf(entry.getKey(), report.heldOn(), today);
                    cash = cash.plus(holding.currency, holding.quantity * fate.cash());
                    holding = holding.after(fate);
                }
                entry.setValue(marked(holding, earned[i], closes[i], today));
            }
            i++;
        }
    }

    /** A close that the returns do not lead to is most likely a split that nobody has sent, so the value stays with the returns. */
    private static Holding marked(Holding holding, double earned, double close, LocalDate date) {
        Holding moved = Double.isNaN(earned) ? holding : holding.moved(earned, date);
        return Double.isNaN(close)
                        || (holding.isTied && !Double.isNaN(earned) && Price.differ(close / moved.price.value()))
                ? moved
                : moved.at(close, date);
    }

    /** Carries out the actions up to a date that has not closed. The book must be at the markets' last closes, and can go no further. */
    public ShareBook anticipate(Actions announced, LocalDate through) {
        carry(
                announced,
                through,
                (fate, holding) -> fate.isDelisted() && !fate.isMerged()
                        ? holding.moved(fate.lastReturn().getAsDouble(), through)
                        : holding);
        return this;
    }

    private void carry(Actions actions, LocalDate through, BiFunction<Fate, Holding, Holding> mark) {
        Map<Instrument, Holding> next = new LinkedHashMap<>();
        // A holding that was there already keeps its own price, so it goes first.
        Deque<Map.Entry<Fate, Holding>> waiting = new ArrayDeque<>();
        holdings.forEach((instrument, before) ->
                waiting.add(Map.entry(actions.fateOf(instrument, report.heldOn(), through), before)));
        int own = waiting.size();
        while (!waiting.isEmpty()) {
            Fate fate = waiting.element().getKey();
            Holding before = waiting.remove().getValue();
            // A successor has its price of the day already.
            Holding after = own-- > 0 || fate.isDelisted() ? mark.apply(fate, before.after(fate)) : before.after(fate);

            cash = cash.plus(
                    before.currency,
                    before.quantity * fate.cash() + (fate.isDelisted() && !fate.isMerged() ? after.value() : 0));
            if (!fate.isDelisted()) {
                next.merge(fate.instrument(), after, Holding::plus);
            }
            for (Fate.Successor successor : before.quantity == 0 ? List.<Fate.Successor>of() : fate.successors()) {
                waiting.add(Map.entry(successor.fate(), heir(successor, before, after)));
            }
        }
        holdings = next;
        lookups.clear();
        value = null;
    }

    /** Without a close, a buyer's shares are worth what the holding was. */
    private static Holding heir(Fate.Successor successor, Holding before, Holding after) {
        double quantity = Actions.tidy(before.quantity * successor.count());
        LocalDate date = after.price.date();
        if (successor.price() > 0) {
            return new Holding(
                    quantity, new Price(successor.price(), date, Price.Source.CLOSE), 0, true, before.currency);
        }
        return successor.isBuyer()
                ? new Holding(
                        quantity,
                        new Price(after.value() / quantity, date, Price.Source.RETURNS),
                        0,
                        false,
                        before.currency)
                : new Holding(quantity, new Price(0, date, Price.Source.BEFORE_SPINOFF), 0, false, before.currency);
    }

    public Report report() {
        return report;
    }

    public Map<Instrument, Holding> holdings() {
        return Collections.unmodifiableMap(holdings);
    }

    /** What one unit is worth in the book's currency; NaN if there has been no rate. */
    public double rate(String currency) {
        return currencies.rate(currency, date);
    }

    /**
     * Words on the holdings that the feed has just priced, and now has in another currency than the report had. A holding keeps the
     * report's, or a fact that left it out would revalue it in silence. The book must not have been carried past the last closes.
     */
    Optional<String> doubtAboutCurrencies() {
        List<String> changed = new ArrayList<>();
        holdings.forEach((instrument, holding) -> Optional.ofNullable(views.get(instrument.market()))
                .filter(any -> !currencies.own().isEmpty() && holding.quantity != 0)
                .flatMap(view -> view.believedThrough(date)
                        .filter(last -> view.isCompleteThrough(report.heldOn())
                                && view.hasReturn(last.date(), instrument.name())))
                .map(last -> currencies.of(instrument, date))
                .filter(now -> !now.equals(holding.currency))
                .ifPresent(now ->
                        changed.add(instrument + " is held in " + holding.currency + ", and now priced in " + now)));
        return Optional.of(changed)
                .filter(any -> !changed.isEmpty())
                .map(Phrases::list)
                .map(words -> words + ". Correct the fact currency, or send the book again");
    }

    /** Those of the cash and the holdings. */
    public Stream<String> currencies() {
        return Stream.concat(
                cash.balances().keySet().stream(),
                holdings.values().stream()
                        .filter(holding -> holding.quantity != 0)
                        .map(Holding::currency));
    }

    public Cash balances() {
        return cash.named(currencies.own());
    }

    /** In the book's currency. Without the report's own, it is 1, which keeps the weights and returns right. */
    public double cash() {
        return cash.value(this::rate);
    }

    private double worth(Holding holding) {
        return holding.quantity == 0 ? 0 : holding.value() * rate(holding.currency);
    }

    /** NaN if a rate is missing. */
    public double value() {
        if (value == null) {
            DoubleSummaryStatistics worth = new DoubleSummaryStatistics();
            for (Holding holding : holdings.values()) {
                worth.accept(worth(holding));
            }
            value = cash() + worth.getSum();
        }
        return value;
    }

    /** The weights that are not 0, as shares of the value less a reserve. A book that is wiped out has those of its report. */
    public Map<Instrument, Double> weights(double reserve) {
        Map<Instrument, Double> weights = new TreeMap<>();
        double value = value();
        if (value > 0 && Double.isFinite(value)) {
            double invested = value > reserve ? value - reserve : value;
            holdings.forEach((instrument, holding) -> weights.put(instrument, worth(holding) / invested));
        } else {
            double reported = report.value(this::rate);
            report.stakes()
                    .forEach(stake ->
                            weights.put(stake.instrument(), stake.value() * rate(stake.currency()) / reported));
        }
        weights.values().removeIf(weight -> !(Math.abs(weight) > 0));
        return weights;
    }

    /** The book as it stands, in place of all the days and reports so far. */
    Report settled(double shareOfPeak) {
        List<Report.Stake> stakes = new ArrayList<>();
        holdings.forEach((instrument, holding) ->
                stakes.add(new Report.Stake(instrument, holding.quantity, holding.price.value(), holding.currency)));
        boolean isWipedOut = value() <= 0;
        return new Report(
                report.reportId(),
                report.reportDate(),
                report.afterWeights(),
                date,
                isWipedOut ? report.stakes() : stakes,
                isWipedOut ? report.cash() : report.cash().map(known -> cash),
                0,
                0,
                Optional.of(shareOfPeak));
    }
}
