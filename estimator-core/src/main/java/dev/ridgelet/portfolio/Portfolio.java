package dev.ridgelet.portfolio;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.MarketHistory;
import dev.ridgelet.market.MarketView;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One portfolio's walk through its markets' histories. Call {@link #step} until it waits; when a rebalance is due,
 * decide it and pass the result to {@link #settle}. The events depend on each market's own feed, and not on how the feeds
 * interleave or how late the calls come. Not thread-safe.
 *
 * <p>Not for new use: it is public for Ridgelet's own service. A program calls {@code Backtest} instead.
 */
@Internal
public final class Portfolio {

    private final Mandate mandate;
    private final Function<String, MarketHistory> markets;
    private final PortfolioState state;
    private RemovedMarkets removed = RemovedMarkets.NONE;

    private Portfolio(Mandate mandate, Function<String, MarketHistory> markets, PortfolioState state) {
        this.mandate = mandate;
        this.markets = markets;
        this.state = state;
    }

    /** A portfolio that starts at the beginning of its markets' histories. */
    public static Portfolio fromStart(Mandate mandate, Function<String, MarketHistory> markets) {
        return new Portfolio(mandate, markets, new PortfolioState());
    }

    /**
     * A portfolio that joins markets which are already running. Its first rebalance is that of the last period to have
     * ended: the weights that it should hold now, with none of the older ones that nobody can trade any more.
     */
    public static Portfolio joining(Mandate mandate, Function<String, MarketHistory> markets) {
        Portfolio portfolio = fromStart(mandate, markets);
        portfolio.skipToLastPeriod();
        return portfolio;
    }

    /**
     * A portfolio as it was at {@link #toBytes}. The mandate may differ, and applies from the next rebalance. Holdings in a
     * market that it no longer has earn 0 until then, with a notice.
     */
    public static Portfolio fromBytes(Mandate mandate, Function<String, MarketHistory> markets, byte[] bytes) {
        return fromBytes(mandate, markets, Set.of(), bytes);
    }

    /** The same, but holdings go on earning the returns of any of the {@code fedMarkets}, whose histories are kept up to date. */
    public static Portfolio fromBytes(
            Mandate mandate, Function<String, MarketHistory> markets, Set<String> fedMarkets, byte[] bytes) {
        Portfolio portfolio = new Portfolio(mandate, markets, PortfolioState.fromBytes(bytes));
        portfolio.removed = RemovedMarkets.of(mandate, portfolio.state.book, fedMarkets);
        return portfolio;
    }

    /** The markets that the portfolio reads now: its mandate's, then any removed one in which it still has holdings. */
    public List<String> markets() {
        return removed.equals(RemovedMarkets.NONE)
                ? mandate.markets()
                : Stream.concat(mandate.markets().stream(), removed.fed().stream())
                        .toList();
    }

    /** The stored form, which starts with its format version. */
    public byte[] toBytes() {
        return state.toBytes();
    }

    /** After a pause, passes over all but the last of the periods that ended meanwhile. Holdings are kept. */
    public void skipToLastPeriod() {
        markets().forEach(market -> state.seen.put(market, markets.apply(market).lastSequence()));
        LocalDate lastEnd = mandate.schedule()
                .periodStart(lead().completeThrough().plusDays(1))
                .minusDays(1);
        lead().latest().lastTradingDay(lastEnd).filter(state.cursor::isBefore).ifPresent(day -> {
            state.cursor = day;
            // Not here and now: a follower may not have got this far.
            state.book.fallBehind();
        });
    }

    /** Histories must keep what a window that ends on this date needs. */
    public LocalDate progress() {
        return leadView(state.cursor).lastTradingDay(state.cursor).orElse(state.cursor);
    }

    /** The last closed date of the lead market that has been dealt with, or {@link MarketHistory#NEVER}. */
    public LocalDate cursor() {
        return state.cursor;
    }

    /** The last calendar day of the period whose rebalance comes next; empty before the lead market's first date. */
    public Optional<LocalDate> nextPeriodEnd() {
        LocalDate inPeriod = state.cursor.isAfter(state.settledThrough)
                ? state.cursor
                : lead().nextClose(state.cursor)
                        .map(MarketHistory.Close::date)
                        .orElse(lead().completeThrough().plusDays(1));
        return state.cursor.equals(MarketHistory.NEVER)
                ? Optional.empty()
                : Optional.of(mandate.schedule().periodEnd(inPeriod));
    }

    /** Moves on by one date or one rebalance, if the markets allow. */
    public Step step() {
        if (!removed.equals(state.announced)) {
            return announceRemovedMarkets();
        }
        Optional<MarketHistory.Close> next = lead().nextClose(state.cursor);
        LocalDate complete = next.map(MarketHistory.Close::completeBefore).orElse(lead().completeThrough());
        LocalDate periodEnd = mandate.schedule().periodEnd(state.cursor);
        if (state.cursor.isAfter(state.settledThrough) && !complete.isBefore(periodEnd)) {
            return endPeriod(periodEnd);
        }
        if (!state.book.isEmpty()
                && mandate.schedule() != Schedule.DAILY
                && !state.cursor.isAfter(state.settledThrough)) {
            LocalDate followingEnd = mandate.schedule().periodEnd(state.settledThrough.plusDays(1));
            if (!complete.isBefore(followingEnd)) {
                return passEmptyPeriod(followingEnd);
            }
        }
        return next.isPresent() ? passDate(next.get()) : new Step.Waiting(mandate.lead());
    }

    /** Whether the rebalance that {@link #step} last returned knows of the instrument's return of exactly this date. */
    public boolean hasReturn(DueRebalance due, String market, LocalDate date, String instrument) {
        return requireNonNull(
                        calendar(leadView(due.periodEnd()), due.asOf()).views().get(market))
                .hasReturn(date, instrument);
    }

    /** Records the decision of the rebalance that {@link #step} last returned. */
    public List<PortfolioEvent> settle(DueRebalance due, Decision decision) {
        state.settledThrough = due.periodEnd();
        state.lastDecided = due.asOf();
        state.profiles = due.profiles();
        List<PortfolioEvent> events = new ArrayList<>();
        decision.rebalance().ifPresent(rebalance -> {
            state.book.fill(rebalance, mandate.costBps());
            removed = RemovedMarkets.NONE;
            state.announced = removed;
            events.add(rebalance);
        });
        decision.advisories().forEach(advisory -> events.add(new PortfolioEvent.Advice(advisory)));
        return events;
    }

    /** A rebalance from an empty book on the lead market's last trading day, whatever the schedule. */
    public static Optional<DueRebalance> atLastDay(Mandate mandate, Function<String, MarketHistory> markets) {
        Portfolio portfolio = joining(mandate, markets);
        return portfolio
                .lead()
                .latest()
                .lastTradingDay(LocalDate.MAX)
                .map(day -> new DueRebalance(mandate, portfolio.calendar(day), day, day, Profiles.NONE, Map.of()));
    }

    private Step announceRemovedMarkets() {
        if (state.announced.starvedAnyOf(markets())) {
            state.book.fallBehind();
        }
        List<PortfolioEvent> notices = removed.newsSince(state.announced, state.cursor);
        state.announced = removed;
        return new Step.Moved(notices);
    }

    private Step endPeriod(LocalDate periodEnd) {
        MarketView lead = leadView(periodEnd);
        Optional<LocalDate> lastDay = lead.lastTradingDay(periodEnd)
                .filter(day -> !day.isBefore(mandate.schedule().periodStart(periodEnd)));
        if (lastDay.isEmpty()) {
            return passEmptyPeriod(periodEnd);
        }
        LocalDate asOf = lastDay.get();
        if (!asOf.isAfter(state.lastDecided)) {
            state.settledThrough = periodEnd;
            return new Step.Moved(List.of());
        }
        return followerBehind(asOf).orElseGet(() -> {
            PortfolioCalendar calendar = calendar(lead, asOf);
            state.book.catchUpWithCorrections(calendar, asOf);
            return new DueRebalance(mandate, calendar, periodEnd, asOf, state.profiles, state.book.weights());
        });
    }

    /** There is no notice of a daily portfolio's holiday, or of what a change of schedule leaves of a period. */
    private Step passEmptyPeriod(LocalDate periodEnd) {
        boolean whole = mandate.schedule().periodStart(periodEnd).isAfter(state.settledThrough);
        state.settledThrough = periodEnd;
        return new Step.Moved(
                state.book.isEmpty() || mandate.schedule() == Schedule.DAILY || !whole
                        ? List.of()
                        : List.of(new PortfolioEvent.Advice(new Advisory(
                                Advisory.Code.EMPTY_PERIOD,
                                periodEnd,
                                mandate.lead() + " has no usable trading day from "
                                        + mandate.schedule().periodStart(periodEnd) + " to " + periodEnd
                                        + ", so there is no rebalance. Earlier weights stand."))));
    }

    private Step passDate(MarketHistory.Close close) {
        LocalDate date = close.date();
        long seen = Math.max(seen(mandate.lead()), close.sequence());
        MarketView lead = lead().view(date, seen);
        List<PortfolioEvent> events = List.of();
        if (!state.book.isEmpty() && lead.isTradingDay(date)) {
            Optional<Step> waiting = followerBehind(date);
            if (waiting.isPresent()) {
                return waiting.get();
            }
            events = state.book.earn(calendar(lead, date), date);
        }
        state.cursor = date;
        state.seen.put(mandate.lead(), seen);
        return new Step.Moved(events);
    }

    private Optional<Step> followerBehind(LocalDate date) {
        return markets().stream()
                .skip(1)
                .filter(market -> markets.apply(market).completeThrough().isBefore(date))
                .findFirst()
                .map(Step.Waiting::new);
    }

    private PortfolioCalendar calendar(LocalDate date) {
        return calendar(leadView(date), date);
    }

    private PortfolioCalendar calendar(MarketView lead, LocalDate date) {
        Map<String, MarketView> views = new HashMap<>();
        markets().forEach(market -> views.put(market, markets.apply(market).view(date, seen(market))));
        views.put(mandate.lead(), lead);
        return new PortfolioCalendar(lead, views);
    }

    private MarketView leadView(LocalDate horizon) {
        return lead().view(horizon, seen(mandate.lead()));
    }

    private MarketHistory lead() {
        return markets.apply(mandate.lead());
    }

    private long seen(String market) {
        return state.seen.getOrDefault(market, 0L);
    }

    /** Steps until the portfolio waits, deciding each rebalance on the calling thread. */
    public Step.Waiting run(Consumer<PortfolioEvent> listener) {
        while (true) {
            Step step = step();
            if (step instanceof Step.Waiting waiting) {
                return waiting;
            }
            (step instanceof DueRebalance due ? settle(due, due.decide()) : ((Step.Moved) step).events())
                    .forEach(listener);
        }
    }
}
