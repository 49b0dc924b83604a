package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.internal.settings.SettingValues;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Gathers one market's returns into dates, and closes each on the feed's word or once a later date is no longer thin.
 * While the last date to be closed is not whole, it stays open and the clock waits for it.
 * The output depends only on the order of the calls. Not thread-safe.
 *
 * <p>Not for new use: it is public for Ridgelet's own service. A program calls {@code Backtest} instead.
 */
@Internal
public final class DayCloser {

    /** The default for the move that most of a market cannot make in a day. On 19 October 1987 the S&amp;P 500 lost 20%. */
    public static final double IMPLAUSIBLE_MOVE = 0.25;

    /** Receives the output, and what must be stored to {@link #restore} open dates. */
    public interface Listener {
        void update(MarketUpdate update);

        void advise(Advisory advisory);

        /** These rows changed an open date. */
        default void journal(LocalDate date, List<InstrumentReturn> rows) {}

        /** The same for closes. */
        default void journalPrices(LocalDate date, List<ClosingPrice> prices) {}

        /** This action must be stored under its key. If it is withdrawn, the stored one must go. */
        default void keep(InstrumentAction action) {}

        /** The returns and closes journalled for this date are no longer needed. */
        default void forget(LocalDate date) {}

        /** Comes only from {@link #retract}, in its turn among the updates. */
        default void retract(Retraction retraction) {}
    }

    private final SettingValues settings;
    private final MarketHistory history;
    private final Listener listener;
    private final ActionBook actions = new ActionBook();
    private final OpenDays days;
    private final NavigableMap<LocalDate, OpenDay> open;

    private MarketClock clock;
    private Doubts doubts = new Doubts();

    /** @param history the closer's own record of closed dates, which tells a correction from a duplicate */
    public DayCloser(double implausibleMove, MarketClock clock, MarketHistory history, Listener listener) {
        this(
                SettingValues.DEFAULTS.withUnchecked(MarketSettings.IMPLAUSIBLE_MOVE, implausibleMove),
                clock,
                history,
                listener);
    }

    /** @param settings the values of the {@link MarketSettings} */
    public DayCloser(SettingValues settings, MarketClock clock, MarketHistory history, Listener listener) {
        this.settings = settings;
        this.clock = clock;
        this.history = history;
        this.listener = listener;
        days = new OpenDays(settings, history, actions, listener);
        open = days.view();
    }

    public static DayCloser of(double implausibleMove, Listener listener) {
        return new DayCloser(implausibleMove, MarketClock.START, MarketHistory.inMemory(), listener);
    }

    /** Replays journalled rows after a restart, in the order they were journalled. */
    public void restore(LocalDate date, List<InstrumentReturn> rows) {
        rows.forEach(days.get(date)::put);
    }

    public void restorePrices(LocalDate date, List<ClosingPrice> prices) {
        prices.forEach(days.get(date)::put);
    }

    public void restoreAction(InstrumentAction action) {
        actions.put(action);
    }

    /** The stored form of what is holding the clock back, which starts with its format version. */
    public byte[] doubtsToBytes() {
        return doubts.toBytes();
    }

    public void restoreDoubts(byte[] bytes) {
        doubts = Doubts.fromBytes(bytes);
    }

    /** The dates that the feed has closed although they are not whole, and for which the clock waits. */
    public List<LocalDate> doubtfulDates() {
        return List.copyOf(doubts.dates);
    }

    public MarketClock clock() {
        return clock;
    }

    /** How many dates have returns and are not closed. */
    public int openDates() {
        return open.size() - open.headMap(clock.closedThrough(), true).size();
    }

    /** Those dates, oldest first. */
    public List<LocalDate> unclosedDates() {
        return List.copyOf(open.tailMap(clock.closedThrough(), false).keySet());
    }

    public Optional<LocalDate> firstOpenDate() {
        return Optional.ofNullable(open.higherKey(clock.closedThrough()));
    }

    /** The next date for which the feed should send returns; empty until it has closed one. */
    public Optional<LocalDate> nextExpectedDate() {
        if (!clock.hasStarted()) {
            return Optional.empty();
        }
        LocalDate date = (doubts.longHoliday.isPresent() ? clock.closedThrough() : clock.completeThrough()).plusDays(1);
        // A feed that sends no closes always has its latest day open.
        date = open.containsKey(date) && !doubts.dates.contains(date) ? date.plusDays(1) : date;
        while (!clock.canTradeOn(date)) {
            date = date.plusDays(1);
        }
        return Optional.of(date);
    }

    /** Takes returns of one date. */
    public Receipt accept(LocalDate date, List<InstrumentReturn> rows) {
        return accept(date, rows.size(), () -> days.take(date, rows, isClosed(date)));
    }

    /** Takes closes of one date. They become returns when it closes. */
    public Receipt acceptPrices(LocalDate date, List<ClosingPrice> prices) {
        return accept(date, prices.size(), () -> days.takePrices(date, prices, isClosed(date)));
    }

    /** Takes a corporate action at any time. For a closed date it is a correction. It never moves the clock. */
    public Receipt acceptAction(InstrumentAction action) {
        LocalDate date = action.exDate();
        if (history.hasExpired(date)) {
            return Receipt.refused(Receipt.Refusal.EXPIRED);
        }
        if (isClosed(date)) {
            publishCorrections();
        }
        if (!actions.put(action)) {
            return new Receipt(0, 0, 1, Optional.empty());
        }
        listener.keep(action);
        if (!isClosed(date)) {
            // Splits may explain a day that is in doubt.
            doubts.waiting
                    .filter(close -> action.kind() == InstrumentAction.Kind.SPLIT && doubts.dates.contains(date))
                    .ifPresent(close -> closeIfSentAgain(date, 0, -1));
            return new Receipt(1, 0, 0, Optional.empty());
        }
        days.adviseOfCorrection(
                date,
                "action",
                List.of(action.kind() + " of " + action.instrument() + (action.withdrawn() ? ", withdrawn" : "")));
        days.restateFrom(date, clock);
        return new Receipt(0, 1, 0, Optional.empty());
    }

    private boolean isClosed(LocalDate date) {
        return !date.isAfter(clock.closedThrough());
    }

    private Receipt accept(LocalDate date, int rows, Supplier<Receipt> take) {
        boolean correcting = isClosed(date);
        boolean isUnordered = settings.get(MarketSettings.UNORDERED);
        if (rows == 0) {
            return new Receipt(0, 0, 0, Optional.empty());
        }
        boolean opening = !open.containsKey(date);
        if (opening && correcting) {
            publishCorrections();
            if (history.hasExpired(date)) {
                return Receipt.refused(Receipt.Refusal.EXPIRED);
            }
        } else if (opening
                && MarketClock.isFarAfter(clock.closedThrough(), date)
                && openDates() >= (isUnordered ? Bounds.OPEN_DATES_OF_A_SOURCE : Bounds.OPEN_DATES)) {
            return Receipt.refused(Receipt.Refusal.TOO_MANY_OPEN_DATES);
        }
        int before = days.get(date).reported();
        boolean isAdrift = !isUnordered && followsUnannouncedBreak(date);
        boolean wasTradingDay = isAdrift && days.startsTradingDay(date, clock);
        Receipt receipt = take.get();
        if (doubts.dates.contains(date)) {
            closeIfSentAgain(date, rows, before);
        } else if (isUnordered) {
            int expected = settings.get(MarketSettings.EXPECTED);
            if (!correcting && before < expected && days.get(date).reported() >= expected) {
                close(date, Optional.empty());
            }
        } else if (!correcting && days.startsTradingDay(date, clock)) {
            if (!isAdrift) {
                closeBefore(date);
            } else if (!wasTradingDay) {
                listener.advise(Doubts.strayDay(date, clock));
            }
        } else if (opening && clock.hasStarted() && MarketClock.isFarAfter(clock.completeThrough(), date)) {
            listener.advise(Doubts.strayDate(date, clock));
        }
        return receipt;
    }

    /** The feed has sent everything up to and including {@code date}. Repeating a close changes nothing. */
    public void close(LocalDate date, Optional<LocalDate> nextTradeDate) {
        if (date.isBefore(clock.closedThrough())) {
            return;
        }
        boolean isUnordered = settings.get(MarketSettings.UNORDERED);
        if (isUnordered) {
            passInOrder(date);
        }
        if (open.containsKey(date) && followsUnannouncedBreak(date) && days.startsTradingDay(date, clock)) {
            if (isUnordered) {
                listener.advise(Doubts.strayDay(date, clock));
            }
            return;
        }
        int mostDays = settings.get(MarketSettings.MAX_HOLIDAY_DAYS);
        Survey survey = survey(date);
        List<LocalDate> empty = doubts.emptyWeekdays(clock, open.navigableKeySet(), survey, date)
                .limit(mostDays + 1L)
                .toList();
        if (empty.size() > mostDays) {
            listener.advise(Doubts.strayClose(date, mostDays));
            return;
        }
        empty.forEach(survey::addEmpty);
        Doubts.Close close = new Doubts.Close(date, nextTradeDate);
        if (survey.unfinished().isEmpty()) {
            advance(date, () -> doubts.believe(clock, close, mostDays, listener::advise));
        } else {
            waitFor(survey, close);
        }
    }

    /** Does for the open dates up to this one what would have been done had they come in order. */
    private void passInOrder(LocalDate through) {
        for (LocalDate date : List.copyOf(
                open.subMap(clock.closedThrough(), false, through, true).keySet())) {
            if (!doubts.dates.contains(date) && !followsUnannouncedBreak(date) && days.startsTradingDay(date, clock)) {
                closeBefore(date);
            }
        }
    }

    /** The same on an operator's word, or at the end of a file. Nothing about it is doubted. */
    public void confirmClose(LocalDate date, Optional<LocalDate> nextTradeDate) {
        if (!date.isBefore(clock.closedThrough())) {
            doubts.confirmed(nextTradeDate);
            advance(date, () -> clock.completedBy(date, nextTradeDate));
            doubts.dates.headSet(clock.completeThrough(), true).clear();
        }
    }

    private Survey survey(LocalDate through) {
        return Survey.of(
                open.subMap(
                        clock.closedThrough(), false, Collections.max(List.of(through, clock.closedThrough())), true),
                history.latest(),
                settings.get(MarketSettings.IMPLAUSIBLE_MOVE));
    }

    /** Closes what is whole, and leaves the clock just before the first date that is not. */
    private void waitFor(Survey survey, Doubts.Close close) {
        LocalDate before = survey.unfinished().firstKey().minusDays(1);
        if (clock.hasStarted() || survey.lastTradingDay().isPresent()) {
            advance(before, () -> before);
        }
        doubts.waitFor(survey, close).forEach(listener::advise);
    }

    private boolean followsUnannouncedBreak(LocalDate date) {
        return doubts.followsUnannouncedBreak(
                clock, open.navigableKeySet(), date, settings.get(MarketSettings.MAX_HOLIDAY_DAYS));
    }

    /** A day that comes in pieces looks plausible long before it is whole. Unless it is plainly whole, it needs its close once more. */
    private void closeIfSentAgain(LocalDate date, int rowsInRecord, int reportedBefore) {
        if (days.isSentAgain(date, rowsInRecord, reportedBefore)) {
            doubts.waiting.ifPresent(close -> close(close.date(), close.nextTradeDate()));
        }
    }

    /** A later date has become a trading day, so the earlier ones have all that they will get without a correction. */
    private void closeBefore(LocalDate date) {
        LocalDate lastDoubt = doubts.dates.lower(date);
        if (lastDoubt != null && open.subMap(lastDoubt, false, date, false).isEmpty()) {
            return;
        }
        Survey survey = survey(date.minusDays(1));
        doubts.awaitedBetween(survey.lastTradingDay().orElse(MarketHistory.NEVER), date)
                .filter(day -> !open.containsKey(day))
                .forEach(survey::addEmpty);
        if (survey.unfinished().isEmpty()) {
            advance(date.minusDays(1), () -> date.minusDays(1));
        } else {
            waitFor(survey, new Doubts.Close(survey.unfinished().lastKey(), Optional.empty()));
        }
    }

    /**
     * Withdraws a date's returns and its close. If the clock rests on them, it goes back to the last date that closed in its
     * turn, and the dates that came late because of them are closed afresh.
     *
     * @return false if there was nothing to withdraw
     */
    public boolean retract(LocalDate date) {
        publishCorrections();
        boolean wasOpen = days.discard(date);
        listener.forget(date);
        boolean wasDoubted = doubts.withdraw(date);
        Optional<ClosedDay> emptied = history.has(date)
                ? Optional.of(new ClosedDay(
                        DayVersion.retraction(date, history.lastSequence() + 1, clock.completeThrough()),
                        DayReturns.EMPTY,
                        DayDetails.NONE))
                : Optional.empty();
        history.apply(new MarketUpdate(emptied, clock.completeThrough()));
        LocalDate lastClose = history.lastClose();
        boolean rewinds = date.isAfter(lastClose)
                && !date.isAfter(clock.closedThrough().plusDays(wasOpen && !wasDoubted ? 1 : 0))
                && clock.hasStarted();
        if (emptied.isEmpty() && !rewinds) {
            return wasOpen || wasDoubted;
        }
        clock = rewinds
                ? new MarketClock(lastClose, lastClose, false, false)
                : new MarketClock(clock.closedThrough(), clock.completeThrough(), false, false);
        history.latest().tradingDays(MarketHistory.NEVER, LocalDate.MAX).forEach(day -> clock = clock.tradedOn(day));
        if (rewinds) {
            doubts = new Doubts();
        }
        if (clock.hasStarted()) {
            clock = clock.advanced(clock.closedThrough(), clock.completedBy(clock.closedThrough(), Optional.empty()));
        }
        Retraction retraction = new Retraction(emptied, clock.completeThrough());
        history.apply(retraction);
        listener.retract(retraction);
        if (rewinds) {
            reopen(history.datesAfter(lastClose));
        } else {
            days.restateFrom(date, clock);
        }
        return true;
    }

    /** The last of them stays open, since nothing says that it is whole. */
    private void reopen(List<LocalDate> dates) {

        for (LocalDate date : dates) {
            days.get(date).journal(date, days.get(date).rows(), listener);
            if (!settings.get(MarketSettings.UNORDERED) && days.startsTradingDay(date, clock)) {
                closeBefore(date);
            }
        }
    }

    /** @param complete asked for last, since the dates closed here may show that the market trades at weekends */
    private void advance(LocalDate through, Supplier<LocalDate> complete) {
        publishCorrections();
        Optional<ClosedDay> last = Optional.empty();
        for (LocalDate date : List.copyOf(open.headMap(through, true).keySet())) {
            last.ifPresent(day -> listener.update(new MarketUpdate(Optional.of(day), clock.completeThrough())));
            last = Optional.of(seal(date, false));
            clock = clock.advanced(date, date);
        }
        doubts.closedThrough(through);
        LocalDate before = clock.completeThrough();
        clock = clock.advanced(through, complete.get());
        if (last.isPresent() || clock.completeThrough().isAfter(before)) {
            listener.update(new MarketUpdate(last, clock.completeThrough()));
            history.apply(new MarketUpdate(Optional.empty(), clock.completeThrough()));
            history.trim(clock.completeThrough());
            actions.trim(history::hasExpired, listener::keep);
        }
    }

    /** Whether corrections have been taken that are not in the history yet. */
    public boolean hasUnpublishedCorrections() {
        return open.headMap(clock.closedThrough(), true).values().stream().anyMatch(OpenDay::isChanged);
    }

    /**
     * Corrections are gathered until the clock next moves, another date is corrected, or this is called. A day corrected row
     * by row then travels once instead of once a row. When it is called makes no difference to a scheduled rebalance.
     */
    public void publishCorrections() {
        for (LocalDate date :
                List.copyOf(open.headMap(clock.closedThrough(), true).keySet())) {
            if (days.get(date).isChanged()) {
                listener.update(new MarketUpdate(Optional.of(seal(date, true)), clock.completeThrough()));
                days.restateFrom(date.plusDays(1), clock);
            }
            days.discard(date);
        }
    }

    private ClosedDay seal(LocalDate date, boolean late) {
        OpenDays.Sealed sealed = days.seal(date, late, clock, doubts.dates.contains(date));
        clock = sealed.isTradingDay() ? clock.tradedOn(date) : clock;
        return sealed.day();
    }
}
