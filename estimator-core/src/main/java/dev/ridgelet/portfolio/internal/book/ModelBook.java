package dev.ridgelet.portfolio.internal.book;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.internal.history.Lineage;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.Reconciliation;
import dev.ridgelet.portfolio.internal.calendar.Currencies;
import dev.ridgelet.portfolio.internal.calendar.PortfolioCalendar;
import dev.ridgelet.portfolio.internal.calendar.TradingDay;
import dev.ridgelet.portfolio.internal.names.Names;
import dev.ridgelet.portfolio.internal.risk.RiskHistory;
import dev.ridgelet.portfolio.internal.risk.RiskTracker;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The accounts of a book in which every target was filled: its holdings, their drift, costs and risk. Not thread-safe. */
final class ModelBook {

    private static final int MOST_GAPS = 10;

    /** The cost of the last rebalance, until the next day reports it. */
    private double unchargedCost;

    /** The earliest date whose returns have changed, or were not booked in full, since the accounts were last restated. */
    private Optional<LocalDate> behindFrom = Optional.empty();

    /** For each market, the newest revision that the accounts have taken in. */
    private final Map<String, Long> restatedThrough = new TreeMap<>();

    private @Nullable Holdings holdings;

    /** The weights that wait for their day to be filled, the oldest first. Until then the holdings earn. */
    private final List<Fill> waiting = new ArrayList<>();

    /** In a copy, the holdings that have left the market. A reported book has cash for them. */
    private Set<Instrument> delisted = Set.of();

    private RiskHistory history = new RiskHistory(new RiskTracker(), MarketHistory.NEVER);

    /** Whether there has been no rebalance yet. */
    boolean isEmpty() {
        return holdings == null && waiting.isEmpty();
    }

    /** The drifted weights that are not 0. */
    Map<Instrument, Double> weights() {
        return holdings == null ? Map.of() : holdings.weights();
    }

    /** What the holdings are priced in. */
    Stream<String> currencies(Currencies currencies) {
        return weights().keySet().stream()
                .map(held -> currencies.of(held, requireNonNull(holdings).asOf()));
    }

    /** For renames that a rebalance should have known of. Takes those up to a date. */
    void rename(Function<LocalDate, UnaryOperator<Instrument>> through) {
        UnaryOperator<Holdings> renamed = book -> {
            UnaryOperator<Instrument> rename = through.apply(book.asOf());
            return book.instruments().stream()
                            .allMatch(instrument -> rename.apply(instrument).equals(instrument))
                    ? book
                    : book.passedOn(book.asOf(), held -> Map.of(rename.apply(held), 1.0));
        };
        holdings = holdings == null ? null : renamed.apply(holdings);
        waiting.replaceAll(fill -> fill.with(renamed.apply(fill.target())));
    }

    /** What a rebalance starts from. Earlier weights count even before they are filled; those of its own date it replaces. */
    ModelBook committedBefore(PortfolioCalendar calendar, LocalDate asOf) {
        ModelBook copy = new ModelBook();
        copy.history = history;
        copy.holdings = holdings;
        for (Fill fill : waiting) {
            if (fill.target().asOf().isBefore(asOf)) {
                copy.holdings = fill.target().fresh();
                redrift(copy.holdings, calendar, fill.target().asOf(), asOf);
            }
        }
        return copy.namedAsOf(calendar, asOf);
    }

    private static NavigableMap<LocalDate, Double> redrift(
            Holdings book, PortfolioCalendar calendar, LocalDate after, LocalDate through) {
        return book.redrift(calendar.days(calendar.lead().tradingDays(after, through), book.asOf()));
    }

    /** A copy to read, under the names of a later date. */
    ModelBook namedAsOf(PortfolioCalendar calendar, LocalDate date) {
        ModelBook copy = new ModelBook();
        copy.history = history;
        copy.holdings = holdings == null ? null : holdings.namedAsOf(calendar, date);
        if (holdings != null) {
            Map<String, Lineage> lineages = calendar.lineages(holdings.asOf(), date);
            copy.delisted = holdings.instruments().stream()
                    .filter(held -> lineages.containsKey(held.market())
                            && lineages.get(held.market()).lastName(held.name()).isEmpty())
                    .map(held -> Names.ofHolding(held, lineages))
                    .collect(Collectors.toSet());
        }
        return copy;
    }

    /** Those that got a target, even one of 0. */
    List<Instrument> instruments() {
        return holdings == null ? List.of() : holdings.instruments();
    }

    /**
     * The risk of another book, from how it would have done on recent days. The target was fitted to those days, so they flatter
     * it, and flatter the other book as far as it holds the target. That is put right by the target's own forecast.
     */
    RiskTracker riskOf(Holdings other, List<TradingDay> recent) {
        RiskTracker risk = history.current().copy();
        double variance = other.varianceOver(recent);
        if (holdings != null) {
            double seen = holdings.varianceOver(recent);
            double multiple = other.multipleOf(holdings);
            variance = seen > risk.variance()
                    ? variance * risk.variance() / seen
                    : variance + multiple * multiple * (risk.variance() - seen);
        }
        risk.restart(variance);
        return risk;
    }

    /** The forecast of this book's own variance. */
    RiskTracker risk() {
        return history.current();
    }

    /** The held returns that can still be restated, which are about a year's. */
    NavigableMap<LocalDate, Double> heldReturns() {
        return history.heldReturns();
    }

    /** How a reported book under the same date's names, less its reserve, compares with this one. */
    Reconciliation reconcile(ShareBook book, double reserve) {
        Report report = book.report();
        Map<Instrument, Double> held = book.weights(reserve);
        Map<Instrument, Double> target = new LinkedHashMap<>(weights());
        target.keySet().removeIf(instrument -> delisted.contains(instrument) && !held.containsKey(instrument));
        List<Reconciliation.Gap> gaps = Stream.concat(held.keySet().stream(), target.keySet().stream())
                .distinct()
                .map(instrument -> new Reconciliation.Gap(
                        instrument, held.getOrDefault(instrument, 0.0), target.getOrDefault(instrument, 0.0)))
                .filter(gap -> holdings != null && sizeOf(gap) > 0)
                .sorted(Comparator.comparingDouble(gap -> -sizeOf(gap)))
                .toList();
        return new Reconciliation(
                report.reportId(),
                report.reportDate(),
                holdings == null
                        ? Optional.empty()
                        : Optional.of(
                                gaps.stream().mapToDouble(ModelBook::sizeOf).sum()),
                1
                        - book.weights(0).values().stream()
                                .mapToDouble(weight -> weight)
                                .sum(),
                gaps.stream().limit(MOST_GAPS).toList());
    }

    static double sizeOf(Reconciliation.Gap gap) {
        return Math.abs(gap.held() - gap.target());
    }

    /** Trades to new weights, now or after their lag. They replace any that would not be filled before them. */
    void order(Fill fill) {
        waiting.removeIf(
                other -> !other.target().asOf().isBefore(fill.target().asOf()) || other.lagDays() > fill.lagDays());
        if (fill.lagDays() == 0) {
            fill(fill, fill.target().asOf());
        } else {
            waiting.add(fill);
        }
    }

    private void fill(Fill fill, LocalDate date) {
        holdings = fill.target();
        history.begin(fill.rebalanceId(), date, fill.forecastVariance());
        unchargedCost += fill.cost();
    }

    /** The days from this one on were not booked in full, so the next calendar that is shown must book them afresh. */
    void fallBehind(LocalDate from) {
        behindFrom = Optional.of(behindFrom.filter(from::isAfter).orElse(from));
    }

    /** Takes back every day after this one. Weights that were published as of such a day are held from this one instead. */
    void rewindTo(LocalDate date) {
        if (holdings != null && holdings.asOf().isAfter(date)) {
            holdings = holdings.backdatedTo(date);
        }
        waiting.replaceAll(fill ->
                fill.target().asOf().isAfter(date) ? fill.with(fill.target().backdatedTo(date)) : fill);
        history.rewindTo(date);
        fallBehind(date);
    }

    Optional<LocalDate> asOf() {
        return Optional.ofNullable(
                        waiting.isEmpty()
                                ? holdings
                                : waiting.get(waiting.size() - 1).target())
                .map(Holdings::asOf);
    }

    /** Books one trading day, and then any fill at its close. Before the first fill there are no figures. */
    List<PortfolioEvent> earn(
            PortfolioCalendar calendar,
            Function<String, Optional<Holdings>> targets,
            LocalDate date,
            double borrowBps) {
        catchUpWithCorrections(calendar, targets, date.minusDays(1));
        List<PortfolioEvent> events = holdings == null ? List.of() : earn(holdings, calendar, date, borrowBps);
        if (!waiting.isEmpty()) {
            catchUpWithCorrections(calendar, targets, date);
        }
        return events;
    }

    private List<PortfolioEvent> earn(Holdings book, PortfolioCalendar calendar, LocalDate date, double borrowBps) {
        Holdings.Earnings earnings = book.earn(calendar.day(date, book.asOf()));
        history.observe(date, earnings.held());
        RiskTracker risk = history.current();
        int year = calendar.lead().daysAYear(date);
        double cost = unchargedCost + earnings.borrowing(borrowBps, year);
        unchargedCost = 0;
        return earnings.events(date, cost, risk, risk.drawdown(), book.gross(), year);
    }

    /** A return that was later corrected must not stay in the drifted weights, the volatility, the tail or the drawdown. */
    void catchUpWithCorrections(
            PortfolioCalendar calendar, Function<String, Optional<Holdings>> targets, LocalDate through) {
        calendar.feeds()
                .forEach((market, view) -> view.revisionsAfter(restatedThrough.getOrDefault(market, 0L))
                        .forEach((sequence, date) -> {
                            restatedThrough.put(market, sequence);
                            fallBehind(date);
                        }));
        for (Fill fill : List.copyOf(waiting)) {
            fill.dateBy(calendar, through).ifPresent(date -> {
                waiting.remove(fill);
                fill(fill, date);
                fallBehind(date.plusDays(1));
            });
        }
        if (holdings != null && behindFrom.isPresent()) {
            restate(calendar, targets, behindFrom.get(), through);
        }
        behindFrom = Optional.empty();
    }

    private void restate(
            PortfolioCalendar calendar,
            Function<String, Optional<Holdings>> targets,
            LocalDate from,
            LocalDate through) {
        List<RiskHistory.Spell> spells = history.spells();
        for (int k = 0; k < spells.size(); k++) {
            RiskHistory.Spell spell = spells.get(k);
            boolean isLast = k + 1 == spells.size();
            LocalDate end = isLast ? through : spells.get(k + 1).asOf();
            if (isLast || !end.isBefore(from)) {
                // An earlier book in a market that is no longer read is better left as it was.
                Optional<Holdings> held = isLast
                        ? Optional.ofNullable(holdings)
                        : targets.apply(spell.rebalanceId())
                                .filter(target -> calendar.views().keySet().containsAll(target.markets()));
                held.ifPresent(book -> history.restate(
                        spell, redrift(book, calendar, Collections.min(List.of(book.asOf(), spell.asOf())), end)));
            }
        }
        history.recompute();
    }

    void writeTo(StoredWriter out) {
        out.writeDouble(unchargedCost);
        out.writeOptional(behindFrom, out::writeDate);
        out.writeOptional(Optional.ofNullable(holdings), present -> present.writeTo(out));
        history.writeTo(out);
        out.writeMap(restatedThrough, out::writeLong);
        out.writeAll(waiting, fill -> fill.writeTo(out));
    }

    /** Format 1 has the risk only as a summary of the days up to the portfolio's cursor. */
    static ModelBook readFrom(StoredReader in, LocalDate cursor) {
        ModelBook book = new ModelBook();
        book.unchargedCost = in.readDouble();
        book.behindFrom = in.readOptional(() -> in.version() >= 2 ? in.readDate() : cursor);
        book.holdings = in.readOptional(() -> Holdings.readFrom(in)).orElse(null);
        if (in.version() >= 2) {
            book.history = RiskHistory.readFrom(in);
            book.restatedThrough.putAll(in.readMap(in::readLong));
            book.waiting.addAll(in.version() < 7 ? List.of() : in.readAll(() -> Fill.readFrom(in)));
        } else {
            book.history = new RiskHistory(RiskTracker.readFrom(in), cursor);
            book.asOf().ifPresent(asOf -> book.history.begin("", asOf, Double.NaN));
        }
        return book;
    }
}
