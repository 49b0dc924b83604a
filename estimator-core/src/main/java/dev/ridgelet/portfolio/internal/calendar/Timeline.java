package dev.ridgelet.portfolio.internal.calendar;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.market.internal.history.DatedTable;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.MarketView;
import dev.ridgelet.market.internal.history.Rates;
import dev.ridgelet.market.internal.history.Weekend;
import dev.ridgelet.market.internal.table.DayReturns;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.Schedule;
import dev.ridgelet.portfolio.internal.names.Names;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.IsoFields;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How far a portfolio has got in its markets' feeds and in its schedule. It keeps in step with the lead market's clock, which a
 * false holiday or a retraction can set back. Not thread-safe.
 */
public final class Timeline {
    private final Mandate mandate;
    private final Function<String, MarketHistory> histories;
    private final Function<String, List<Adjustment>> announced;
    private List<String> markets;
    private List<String> feeds;

    /** The last closed date of the lead market that has been dealt with. */
    private LocalDate cursor = MarketHistory.NEVER;

    /** The end of the last period that has had its rebalance, or its notice that there is none. */
    private LocalDate settledThrough = MarketHistory.NEVER;

    /** The as-of date of the last rebalance, or of the notice in its place. A scheduled one is always later. */
    private LocalDate lastDecided = MarketHistory.NEVER;

    /** The lead market has traded during a holiday that it had announced through this date. */
    private LocalDate brokenPromise = MarketHistory.NEVER;

    /** For each market, the newest version that the portfolio has seen whatever its date. */
    private final Map<String, Long> seen = new TreeMap<>();

    public Timeline(
            Mandate mandate, Function<String, MarketHistory> histories, Function<String, List<Adjustment>> announced) {
        this.announced = announced;
        this.mandate = mandate;
        this.histories = histories;
        markets = mandate.markets();
        feeds = PortfolioSettings.feedsOf(mandate);
    }

    /** The mandate's, and then any others that are followed. */
    public List<String> markets() {
        return markets;
    }

    /** Those, and then that of the rates if the portfolio has a currency. */
    public List<String> feeds() {
        return feeds;
    }

    public void followToo(List<String> others) {
        markets = Stream.concat(mandate.markets().stream(), others.stream()).toList();
        feeds = Stream.concat(markets.stream(), PortfolioSettings.feedsOf(mandate).stream())
                .distinct()
                .toList();
    }

    public MarketHistory history(String market) {
        return histories.apply(market);
    }

    public MarketHistory lead() {
        return history(mandate.lead());
    }

    /** From now on, every correction so far counts. Tells whether the newest version is one that had not been seen. */
    public boolean seeAllOf(String market) {
        long newest = history(market).lastSequence();
        return !Long.valueOf(newest).equals(seen.put(market, newest));
    }

    public MarketView leadView(LocalDate horizon) {
        return lead().view(horizon, seen.getOrDefault(mandate.lead(), 0L));
    }

    /** The lead market as it was when a date closed. */
    public MarketView leadView(MarketHistory.Close close) {
        return lead().view(close.date(), Math.max(seen.getOrDefault(mandate.lead(), 0L), close.sequence()));
    }

    /** The first follower that is not complete through a date. */
    public Optional<String> followerBehind(LocalDate date) {
        return markets.stream()
                .skip(1)
                .filter(market -> history(market).completeThrough().isBefore(date))
                .findFirst();
    }

    /** The followers as they were known on this date, on the days of this view of the lead market. */
    public PortfolioCalendar calendar(MarketView lead, LocalDate date) {
        return calendar(market ->
                market.equals(mandate.lead()) ? lead : history(market).view(date, seen.getOrDefault(market, 0L)));
    }

    private PortfolioCalendar calendar(Function<String, MarketView> viewOf) {
        Map<String, MarketView> views = new HashMap<>();
        markets.forEach(market -> views.put(market, viewOf.apply(market)));
        return PortfolioCalendar.of(
                mandate,
                views,
                mandate.get(PortfolioSettings.CURRENCY).isEmpty()
                        ? Optional.empty()
                        : Optional.of(viewOf.apply(Rates.MARKET)));
    }

    /** The markets as they were known at the cursor. */
    public PortfolioCalendar calendar() {
        return calendar(leadView(cursor), cursor);
    }

    /** The markets as far as they have got, with every correction. No weight may depend on it. */
    public PortfolioCalendar latest() {
        return calendar(market -> history(market).latest());
    }

    /** Each market's corporate actions after its last close. No weight may depend on them. */
    public Map<String, List<Adjustment>> announced() {
        return markets.stream().collect(Collectors.toMap(market -> market, announced));
    }

    /**
     * The instruments with a return on any of their market's latest trading days, as many as a window has. Each name that they had
     * there leads to the name on a date, or on the last closed one before it.
     */
    public Map<Instrument, Instrument> recentNames(LocalDate date) {
        Map<Instrument, Instrument> known = new HashMap<>();
        for (String market : markets) {
            MarketView view = history(market).latest();
            List<LocalDate> days = view.lastTradingDays(LocalDate.MAX, mandate.window());
            DayReturns.instrumentsOf(days.stream()
                            .map(day -> view.returns(day.minusDays(1), day))
                            .toList())
                    .forEach(name -> known.put(new Instrument(market, name), new Instrument(market, name)));
            // A spin-off has no return on its first day.
            Stream.concat(
                            view.believedBefore(LocalDate.MAX).stream()
                                    .flatMap(last -> view.read(last).adjustments().stream()),
                            announced.apply(market).stream())
                    .filter(action -> action.kind().hasSuccessor())
                    .map(action -> new Instrument(market, action.newName()))
                    .forEach(successor -> known.putIfAbsent(successor, successor));
            if (!days.isEmpty() && view.lineage(days.get(0), date).lastRename() > 0) {
                for (DatedTable day : view.believed(days.get(0).minusDays(1), date)) {
                    UnaryOperator<Instrument> renaming =
                            Names.renaming(market, view.lineage(day.version().date(), date), 0);
                    Stream.of(day.table().instruments())
                            .map(name -> new Instrument(market, name))
                            .forEach(then -> known.computeIfPresent(then, (same, old) -> renaming.apply(then)));
                }
            }
        }
        return known;
    }

    /** {@link MarketHistory#NEVER} at first. */
    public LocalDate cursor() {
        return cursor;
    }

    public Optional<MarketHistory.Close> nextClose() {
        return lead().nextClose(cursor);
    }

    /** Moves the cursor on to the {@link #nextClose}. */
    public void pass(MarketHistory.Close close) {
        MarketView lead = leadView(close);
        cursor = close.date();
        seen.merge(mandate.lead(), close.sequence(), Math::max);
        if (!close.completeBefore().isBefore(cursor) && lead.isTradingDay(cursor) && !lead.isStrayWeekendDay(cursor)) {
            // The market has traded after all, so a period that was taken to be over gets its real rebalance.
            brokenPromise = close.completeBefore();
            if (!cursor.isAfter(settledThrough)) {
                reopenPeriodOf(cursor);
            }
        }
    }

    /** Moves it on with no regard for the dates between. */
    public void skipTo(LocalDate date) {
        cursor = date;
    }

    private SchedulePeriod periodOf(LocalDate date) {
        List<Integer> months = mandate.get(PortfolioSettings.MONTHS);
        return months.isEmpty() ? SchedulePeriod.of(mandate.schedule(), date) : SchedulePeriod.endingIn(months, date);
    }

    /** The last trading day of the last period that has ended in the lead market. */
    public Optional<LocalDate> endOfLastPeriod() {
        return lead().latest()
                .lastTradingDay(
                        periodOf(lead().completeThrough().plusDays(1)).start().minusDays(1));
    }

    /** The last calendar day of the period whose rebalance comes next; empty before the lead market's first date. */
    public Optional<LocalDate> nextPeriodEnd() {
        LocalDate inPeriod = cursor.isAfter(settledThrough)
                ? cursor
                : nextClose()
                        .map(MarketHistory.Close::date)
                        .orElse(lead().completeThrough().plusDays(1));
        return cursor.equals(MarketHistory.NEVER)
                ? Optional.empty()
                : Optional.of(periodOf(inPeriod).end());
    }

    /** The period that has ended and must be settled before the next close. One without any close matters only to a book. */
    public Optional<SchedulePeriod> endedPeriod(boolean hasBook) {
        boolean isBegun = cursor.isAfter(settledThrough);
        return Optional.of(periodOf(isBegun ? cursor : settledThrough.plusDays(1)))
                .filter(period -> isBegun || (hasBook && mandate.schedule() != Schedule.DAILY))
                .filter(period -> !leadCompleteThrough().isBefore(period.end()));
    }

    /** Once an announced holiday has proved false, only weekends and the days that really come can end a period within it. */
    private LocalDate leadCompleteThrough() {
        Optional<MarketHistory.Close> next = nextClose();
        LocalDate claimed = next.map(MarketHistory.Close::completeBefore).orElse(lead().completeThrough());
        if (claimed.isAfter(brokenPromise)) {
            return claimed;
        }
        LocalDate known = next.map(close -> close.date().minusDays(1)).orElse(cursor);
        return Collections.min(List.of(claimed, Collections.max(List.of(known, Weekend.USUAL.restAfter(cursor)))));
    }

    /** Of the {@link #endedPeriod}. */
    public Optional<LocalDate> lastTradingDayOf(SchedulePeriod period) {
        return leadView(period.end())
                .lastTradingDay(period.end())
                .filter(day -> cursor.isAfter(settledThrough) && !day.isBefore(period.start()));
    }

    /** Whether a period without trading days deserves a notice. A daily portfolio's holiday does not, nor what a change of schedule leaves of a period. */
    public boolean isWhole(SchedulePeriod period) {
        return mandate.schedule() != Schedule.DAILY && period.start().isAfter(settledThrough);
    }

    public void settleThrough(LocalDate periodEnd) {
        settledThrough = periodEnd;
    }

    public boolean isDecided(LocalDate asOf) {
        return !asOf.isAfter(lastDecided);
    }

    public void decided(LocalDate asOf) {
        lastDecided = asOf;
    }

    /**
     * Goes back to the lead market's clock, and tells whether the cursor had to.
     *
     * @param lastIssuedBy the last date, up to a given one, that has had weights
     */
    public boolean rewindIfAhead(UnaryOperator<LocalDate> lastIssuedBy) {
        LocalDate complete = lead().completeThrough();
        boolean isAhead = cursor.isAfter(complete);
        cursor = isAhead ? lead().lastClose() : cursor;
        lastDecided = lastDecided.isAfter(complete) ? lastIssuedBy.apply(complete) : lastDecided;
        if (settledThrough.isAfter(complete)) {
            reopenPeriodOf(complete.plusDays(1));
        }
        return isAhead;
    }

    private void reopenPeriodOf(LocalDate date) {
        settledThrough = Collections.max(
                List.of(MarketHistory.NEVER, periodOf(date).start().minusDays(1)));
    }

    public void writeTo(StoredWriter out) {
        List.of(cursor, settledThrough, lastDecided).forEach(out::writeDate);
        out.writeMap(seen, out::writeLong);
    }

    public void readFrom(StoredReader in) {
        cursor = in.readDate();
        settledThrough = in.readDate();
        lastDecided = in.readDate();
        seen.putAll(in.readMap(in::readLong));
    }

    /** What format 2 added, which stands apart. */
    public void writeRestTo(StoredWriter out) {
        out.writeDate(brokenPromise);
    }

    public void readRestFrom(StoredReader in) {
        brokenPromise = in.readDate();
    }

    /** The calendar days that end in one rebalance. Both dates are included. */
    public record SchedulePeriod(LocalDate start, LocalDate end) {
        /** The one that holds a date. */
        public static SchedulePeriod of(Schedule schedule, LocalDate date) {
            return switch (schedule) {
                case DAILY -> new SchedulePeriod(date, date);
                case WEEKLY -> new SchedulePeriod(date.with(DayOfWeek.MONDAY), date.with(DayOfWeek.SUNDAY));
                case MONTHLY -> ofMonths(date.withDayOfMonth(1), 1);
                case QUARTERLY -> ofMonths(date.with(IsoFields.DAY_OF_QUARTER, 1), 3);
            };
        }

        /** The same where only some months of the year end a period. */
        static SchedulePeriod endingIn(List<Integer> months, LocalDate date) {
            YearMonth first = YearMonth.from(date);
            while (!months.contains(first.minusMonths(1).getMonthValue())) {
                first = first.minusMonths(1);
            }
            YearMonth last = YearMonth.from(date);
            while (!months.contains(last.getMonthValue())) {
                last = last.plusMonths(1);
            }
            return new SchedulePeriod(first.atDay(1), last.atEndOfMonth());
        }

        private static SchedulePeriod ofMonths(LocalDate start, int months) {
            return new SchedulePeriod(start, start.plusMonths(months).minusDays(1));
        }
    }
}
