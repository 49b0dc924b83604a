package dev.ridgelet.portfolio;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.market.MarketHistory;
import dev.ridgelet.market.MarketView;
import dev.ridgelet.market.Retraction;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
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

    private static final String PAUSED =
            "the portfolio is paused. After 'ridgelet resume', 'ridgelet rebalance' makes up for it";

    private final Mandate mandate;
    private final Function<String, MarketHistory> markets;
    private final Set<String> fedMarkets;
    private final RebalanceArchive archive;
    private final ReportArchive reports;
    private final ReportedBook reported;
    private PortfolioState state;
    private RemovedMarkets removed;

    private Portfolio(
            Mandate mandate,
            Function<String, MarketHistory> markets,
            Set<String> fedMarkets,
            RebalanceArchive archive,
            ReportArchive reports,
            PortfolioState state) {
        this.reports = reports;
        reported = new ReportedBook(reports);
        this.mandate = mandate;
        this.markets = markets;
        this.fedMarkets = fedMarkets;
        this.archive = archive;
        this.state = state;
        removed = RemovedMarkets.of(mandate, state.book, fedMarkets);
    }

    /** A portfolio that starts at the beginning of its markets' histories. */
    public static Portfolio fromStart(Mandate mandate, Function<String, MarketHistory> markets) {
        return of(mandate, markets, Set.of(), RebalanceArchive.NONE, ReportArchive.inMemory(), Optional.empty());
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
        return of(mandate, markets, Set.of(), RebalanceArchive.NONE, ReportArchive.inMemory(), Optional.of(bytes));
    }

    /**
     * A portfolio as the service runs it.
     *
     * @param fedMarkets the markets whose histories are kept up to date. Holdings in one of them go on earning its returns
     *     after it has left the mandate.
     * @param bytes from {@link #toBytes}; empty to start at the beginning
     */
    public static Portfolio of(
            Mandate mandate,
            Function<String, MarketHistory> markets,
            Set<String> fedMarkets,
            RebalanceArchive archive,
            ReportArchive reports,
            Optional<byte[]> bytes) {
        return new Portfolio(
                mandate,
                markets,
                fedMarkets,
                archive,
                reports,
                bytes.map(PortfolioState::fromBytes).orElseGet(PortfolioState::new));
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

    /** After an absence, passes over all but the last of the periods that ended meanwhile. Holdings are kept. */
    public void skipToLastPeriod() {
        markets().forEach(feeds()::seeAllOf);
        periods().rewindIfAhead();
        LocalDate lastEnd = mandate.schedule()
                .periodStart(feeds().lead().completeThrough().plusDays(1))
                .minusDays(1);
        feeds().lead()
                .latest()
                .lastTradingDay(lastEnd)
                .filter(state.cursor::isBefore)
                .ifPresent(day -> {
                    // Not here and now: a follower may not have got this far.
                    state.book.fallBehind(state.cursor);
                    state.cursor = day;
                });
    }

    /** Must follow each {@link Retraction} in one of its {@link #markets}. A rebalance that was due is void, and may fall due again. */
    public List<PortfolioEvent> afterRetraction(String market) {
        feeds().seeAllOf(market);
        state.book.fallBehind(markets.apply(market).completeThrough());
        periods().rewindIfAhead();
        return state.issuer.lapse(mandate.id(), id -> id.asOf().isAfter(state.cursor), "its day was retracted");
    }

    /** Histories must keep what a window that ends on this date needs. */
    public LocalDate progress() {
        return feeds().leadView(state.cursor).lastTradingDay(state.cursor).orElse(state.cursor);
    }

    /** The last closed date of the lead market that has been dealt with, or {@link MarketHistory#NEVER}. */
    public LocalDate cursor() {
        return state.cursor;
    }

    /** The last calendar day of the period whose rebalance comes next; empty before the lead market's first date. */
    public Optional<LocalDate> nextPeriodEnd() {
        return periods().nextEnd();
    }

    /** Moves on by one date or one rebalance, if the markets allow. */
    public Step step() {
        if (!removed.equals(state.announced)) {
            return announceRemovedMarkets();
        }
        Optional<MarketHistory.Close> next = feeds().lead().nextClose(state.cursor);
        LocalDate complete = periods().leadCompleteThrough(next);
        LocalDate periodEnd = mandate.schedule().periodEnd(state.cursor);
        if (state.cursor.isAfter(state.settledThrough) && !complete.isBefore(periodEnd)) {
            return endPeriod(periodEnd);
        }
        if (!state.book.isEmpty()
                && mandate.schedule() != Schedule.DAILY
                && !state.cursor.isAfter(state.settledThrough)) {
            LocalDate followingEnd = mandate.schedule().periodEnd(state.settledThrough.plusDays(1));
            if (!complete.isBefore(followingEnd)) {
                return periods().passEmptyPeriod(followingEnd);
            }
        }
        return next.isPresent() ? passDate(next.get()) : new Step.Waiting(mandate.lead());
    }

    /** Whether the rebalance that {@link #step} last returned knows of the instrument's return of exactly this date. */
    public boolean hasReturn(DueRebalance due, String market, LocalDate date, String instrument) {
        return requireNonNull(feeds().calendar(feeds().leadView(due.periodEnd()), due.asOf())
                        .views()
                        .get(market))
                .hasReturn(date, instrument);
    }

    /** Records the decision of the rebalance that {@link #step} last returned. */
    public List<PortfolioEvent> settle(DueRebalance due, Decision decision) {
        state.settledThrough = due.periodEnd();
        return decide(due, decision);
    }

    List<PortfolioEvent> decide(DueRebalance due, Decision decision) {
        return new Settlement(mandate, state).enter(due, decision, rebalance -> fill(due, rebalance));
    }

    /** Books published weights. */
    Rebalance fill(DueRebalance due, Rebalance rebalance) {
        archive.write(rebalance, () -> RebalanceRecord.of(due, rebalance));
        state.book.fill(rebalance, mandate.costBps());
        removed = removed.equals(RemovedMarkets.NONE) ? removed : RemovedMarkets.of(mandate, state.book, fedMarkets);
        state.announced = removed;
        return rebalance;
    }

    /** A rebalance from an empty book on the lead market's last trading day, whatever the schedule. */
    public static Optional<DueRebalance> atLastDay(Mandate mandate, Function<String, MarketHistory> markets) {
        Portfolio portfolio = joining(mandate, markets);
        return portfolio
                .feeds()
                .lead()
                .latest()
                .lastTradingDay(LocalDate.MAX)
                .map(day -> portfolio.due(portfolio.feeds().leadView(day), day, day, false));
    }

    private Step announceRemovedMarkets() {
        if (state.announced.starvedAnyOf(markets())) {
            state.book.asOf().ifPresent(state.book::fallBehind);
        }
        List<PortfolioEvent> notices = removed.newsSince(state.announced, state.cursor);
        state.announced = removed;
        return new Step.Moved(notices);
    }

    private Step endPeriod(LocalDate periodEnd) {
        MarketView lead = feeds().leadView(periodEnd);
        Optional<LocalDate> lastDay = lead.lastTradingDay(periodEnd)
                .filter(day -> !day.isBefore(mandate.schedule().periodStart(periodEnd)));
        if (lastDay.isEmpty()) {
            return periods().passEmptyPeriod(periodEnd);
        }
        LocalDate asOf = lastDay.get();
        if (!asOf.isAfter(state.lastDecided)) {
            state.settledThrough = periodEnd;
            return new Step.Moved(List.of());
        }
        return feeds().followerBehind(asOf).orElseGet(() -> due(lead, asOf, periodEnd, state.paused));
    }

    private DueRebalance due(MarketView lead, LocalDate asOf, LocalDate periodEnd, boolean paused) {
        PortfolioCalendar calendar = feeds().calendar(lead, asOf);

        InstrumentRules rules = new InstrumentRules(calendar, asOf);
        rules.takeRenamesInto(state);
        Books.Start start = books().startOfRebalance(calendar, lead, asOf);
        return new DueRebalance(
                new RebalanceInputs(
                        rules.renamed(mandate),
                        asOf,
                        state.profiles,
                        start.book(),
                        rules.barringSuspects(state.restrictions)),
                calendar,
                periodEnd,
                paused ? Optional.of(PAUSED) : start.obstacle());
    }

    /** A rebalance out of turn, on every correction so far. It changes this portfolio, so it is asked of a {@link #copy}. */
    DueRebalance dueNow(LocalDate asOf) {
        markets().forEach(feeds()::seeAllOf);
        if (asOf.isAfter(state.cursor)) {
            state.book.fallBehind(state.cursor);
            state.cursor = asOf;
        }
        return due(feeds().leadView(asOf), asOf, asOf, false);
    }

    Portfolio copy() {
        return of(mandate, markets, fedMarkets, archive, reports, Optional.of(toBytes()));
    }

    /** Goes on from where a copy has got to. */
    void become(Portfolio copy) {
        state = copy.state;
        removed = copy.removed;
    }

    Mandate mandate() {
        return mandate;
    }

    PortfolioState state() {
        return state;
    }

    RebalanceArchive archive() {
        return archive;
    }

    private Step passDate(MarketHistory.Close close) {
        LocalDate date = close.date();
        long seen = Math.max(feeds().seen(mandate.lead()), close.sequence());
        MarketView lead = feeds().lead().view(date, seen);
        List<PortfolioEvent> events = new ArrayList<>();
        if (lead.isTradingDay(date)) {
            boolean holds = books().holdAnythingOn(date);
            Optional<Step> waiting = holds ? feeds().followerBehind(date) : Optional.empty();
            if (waiting.isPresent()) {
                return waiting.get();
            }
            events.addAll(state.issuer.lapse(mandate.id(), id -> date.isAfter(id.asOf()), date + " closed"));
            if (holds) {
                PortfolioCalendar calendar = feeds().calendar(lead, date);
                new InstrumentRules(calendar, date).takeRenamesInto(state);
                events.addAll(books().earn(calendar, date));
            }
            boolean isStrayWeekend =
                    date.getDayOfWeek().compareTo(DayOfWeek.FRIDAY) > 0 && !lead.isTradingDay(date.minusWeeks(1));
            if (!close.completeBefore().isBefore(date) && !isStrayWeekend) {
                // The market has traded after all, so a period that was taken to be over gets its real rebalance.
                state.brokenPromise = close.completeBefore();
                if (!date.isAfter(state.settledThrough)) {
                    periods().reopenPeriodOf(date);
                }
            }
        }
        state.cursor = date;
        state.seen.put(mandate.lead(), seen);
        return new Step.Moved(events);
    }

    MarketAccess feeds() {
        return new MarketAccess(markets(), markets, state.seen);
    }

    ReportedBook reported() {
        return reported;
    }

    private Books books() {
        return new Books(mandate, state, reported, archive);
    }

    private Periods periods() {
        return new Periods(mandate, feeds().lead(), state);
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
