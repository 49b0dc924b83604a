package dev.ridgelet.market.internal.closing;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.MarketSettings;
import dev.ridgelet.market.Receipt;
import dev.ridgelet.market.internal.history.DatedTable;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.MarketUpdate;
import dev.ridgelet.market.internal.history.Version;
import dev.ridgelet.market.internal.history.Weekend;
import dev.ridgelet.market.internal.pricing.ActionBook;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Gathers one market's returns into dates, and closes each on the feed's word or once a later date is no longer thin.
 * While the last date to be closed is not whole, it stays open and the clock waits for it.
 * The output depends only on the order of the calls. Not thread-safe.
 */
public final class DayCloser {

    /** Receives the output, and what must be stored to {@link #restore} open dates. */
    public interface Listener {
        void update(MarketUpdate update);

        void advise(Advisory advisory);

        /** These rows changed an open date. */
        default void journal(LocalDate date, Table rows) {}

        /** This action must be stored under its key. If it is withdrawn, the stored one must go. */
        default void keep(InstrumentAction action) {}

        /** The rows journalled for this date are no longer needed. */
        default void forget(LocalDate date) {}
    }

    /** Two weeks, which is more than Golden Week or the Lunar New Year takes. */
    private static final int FOLLOWERS_HOLIDAY = 10;

    private final SettingValues settings;
    private final MarketHistory history;
    private final Listener listener;
    private final ActionBook actions = new ActionBook();
    private final OpenDays days;
    private final NavigableMap<LocalDate, OpenDay> open;

    private MarketClock clock;
    private Doubts doubts = new Doubts();

    /**
     * @param settings the values of the {@link MarketSettings}
     * @param history the closer's own record of closed dates, which tells a correction from a duplicate
     */
    public DayCloser(SettingValues settings, MarketClock clock, MarketHistory history, Listener listener) {
        this.settings = settings;

        this.history = history;
        this.listener = listener;
        days = new OpenDays(settings, history, actions, listener);
        open = days.view();
        this.clock = clock;
    }

    /** Replays journalled rows after a restart, in the order they were journalled. */
    public void restore(LocalDate date, Table rows) {
        days.get(date).take(rows);
    }

    public void restoreAction(InstrumentAction action) {
        actions.put(action);
    }

    /** The actions that a reader may still need as announcements, since a retraction can open their dates again. */
    public List<InstrumentAction> recentActions() {
        return actions.after(clock.closedThrough().minusMonths(1)).toList();
    }

    /** Closes afresh the dates of the last two years that release 0.3.0 stored without their splits and dividends. No return changes. */
    public void recordAdjustments() {
        publishCorrections();
        for (LocalDate date : actions.pricedDatesAfter(clock.closedThrough().minusYears(2))) {
            history.firstFrom(date)
                    .flatMap(history.latest()::stored)
                    .filter(day -> day.details().adjustments().isEmpty())
                    .ifPresent(day -> days.restateFrom(date, clock));
        }
    }

    /** The stored form of what is holding the clock back, which starts with its format version. */
    public byte[] doubtsToBytes() {
        return doubts.toBytes();
    }

    public void restoreDoubts(byte[] bytes) {
        doubts = Doubts.fromBytes(bytes);
    }

    /** Throws unless this release can read them. */
    public static void checkDoubts(byte[] bytes) {
        Doubts.fromBytes(bytes);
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
        return open.size() - (isCorrecting() ? correcting().size() : 0);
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

    /** Why a fact is not to be accepted, in a user's words; empty if it may be. */
    public Optional<String> objectionTo(Fact fact) {
        if (fact.withdrawn() && history.hasTrimmedFactsBefore(fact.date())) {
            return Optional.of(
                    "the fact " + fact
                            + " is too old to withdraw, since the one before it is no longer stored. Send it again with the right values");
        }
        return Optional.of(history.factNames())
                .filter(names -> names.size() >= Fact.MOST_NAMES && !names.contains(fact.name()) && !fact.withdrawn())
                .map(names -> "the fact " + BadInputException.quote(fact.name()) + " would pass the limit of "
                        + Fact.MOST_NAMES + " for one market. Withdraw one of " + Phrases.list(names));
    }

    /** Takes a fact at any time. It opens no date and never moves the clock. */
    public Receipt acceptFact(Fact fact) {

        DatedTable table = new DatedTable(
                Version.of(fact, history.lastSequence() + 1, clock.completeThrough()),
                fact.values(),
                DatedTable.Details.NONE);
        Optional<DatedTable> old = history.fact(fact.name(), fact.date());
        if (fact.withdrawn() ? old.isEmpty() : old.filter(table::saysTheSameAs).isPresent()) {
            return new Receipt(0, 0, 1, Optional.empty());
        }
        if (!history.hasRoomFor(fact)) {
            return refused(Receipt.Refusal.TOO_MANY_FACTS);
        }
        MarketUpdate update = MarketUpdate.of(table, clock.completeThrough());
        history.apply(update);
        listener.update(update);
        if (!isClosed(fact.date())) {
            return new Receipt(1, 0, 0, Optional.empty());
        }
        listener.advise(new Advisory(
                Advisory.Code.CORRECTION,
                fact.date().equals(Fact.UNDATED) ? clock.closedThrough() : fact.date(),
                "The fact " + fact + (fact.withdrawn() ? " was withdrawn" : old.isEmpty() ? " came" : " was corrected")
                        + " with the market closed through " + clock.closedThrough()
                        + ". That counts for future rebalances; published events stand."));
        return new Receipt(0, 1, 0, Optional.empty());
    }

    /** Takes a corporate action at any time. For a closed date it is a correction. It never moves the clock. */
    public Receipt acceptAction(InstrumentAction action) {
        LocalDate date = action.exDate();
        if (history.hasExpired(date)) {
            return refused(Receipt.Refusal.EXPIRED);
        }
        if (!actions.hasRoomFor(action)) {
            return refused(Receipt.Refusal.TOO_MANY_ACTIONS);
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

    private static Receipt refused(Receipt.Refusal refusal) {
        return new Receipt(0, 0, 0, Optional.of(refusal));
    }

    /** Takes returns or closes of one date, with any facts on their rows. Closes become returns when the date closes. */
    public Receipt accept(LocalDate date, Table batch) {
        int rows = batch.size();
        boolean correcting = isClosed(date);
        boolean isUnordered = settings.get(MarketSettings.UNORDERED);
        if (rows == 0) {
            return new Receipt(0, 0, 0, Optional.empty());
        }
        boolean opening = !open.containsKey(date);
        if (opening && correcting) {
            publishCorrections();
            if (history.hasExpired(date)) {
                return refused(Receipt.Refusal.EXPIRED);
            }
        } else if (opening
                && MarketClock.isFarAfter(clock.closedThrough(), date)
                && openDates() >= (isUnordered ? Bounds.OPEN_DATES_OF_A_SOURCE : Bounds.OPEN_DATES)) {
            return refused(Receipt.Refusal.TOO_MANY_OPEN_DATES);
        }
        int before = days.get(date).reported();
        boolean isAdrift = !isUnordered && followsUnannouncedBreak(date);
        boolean wasTradingDay = isAdrift && days.startsTradingDay(date, clock);
        Receipt receipt = days.take(date, batch, correcting);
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

    public void close(LocalDate date, Optional<LocalDate> nextTradeDate, boolean isConfirmed) {
        if (isConfirmed) {
            confirmClose(date, nextTradeDate);
        } else {
            close(date, nextTradeDate);
        }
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
            boolean isTrusted =
                    settings.get(MarketSettings.ONLY_FOLLOWS) && !settings.isSet(MarketSettings.MAX_HOLIDAY_DAYS);
            advance(
                    date,
                    () -> doubts.believe(clock, close, isTrusted ? FOLLOWERS_HOLIDAY : mostDays, listener::advise));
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

    /** The same as a close, on an operator's word or at the end of a file. Nothing about it is doubted. */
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
        Optional<DatedTable> emptied = history.has(date)
                ? Optional.of(new DatedTable(
                        Version.ofRetraction(date, history.lastSequence() + 1, clock.completeThrough()),
                        Table.EMPTY,
                        DatedTable.Details.NONE))
                : Optional.empty();
        history.apply(new MarketUpdate(emptied, clock.completeThrough(), false));
        LocalDate lastClose = history.lastClose();
        boolean rewinds = date.isAfter(lastClose)
                && !date.isAfter(clock.closedThrough().plusDays(wasOpen && !wasDoubted ? 1 : 0))
                && clock.hasStarted();
        if (emptied.isEmpty() && !rewinds) {
            return wasOpen || wasDoubted;
        }
        clock = rewinds
                ? new MarketClock(lastClose, lastClose, Weekend.USUAL)
                : new MarketClock(clock.closedThrough(), clock.completeThrough(), Weekend.USUAL);
        history.latest().tradingDays(MarketHistory.NEVER, LocalDate.MAX).forEach(day -> clock = clock.tradedOn(day));
        if (rewinds) {
            doubts = new Doubts();
        }
        if (clock.hasStarted()) {
            clock = clock.advanced(clock.closedThrough(), clock.completedBy(clock.closedThrough(), Optional.empty()));
        }
        MarketUpdate retraction = new MarketUpdate(emptied, clock.completeThrough(), true);
        history.apply(retraction);
        Optional<Version> last = history.latest().believedBefore(LocalDate.MAX);
        if (rewinds) {
            listener.update(retraction);
            reopen(history.datesAfter(lastClose));
        } else if (last.isPresent() && last.get().date().isAfter(date)) {
            // A portfolio takes in all that it has when it hears of a retraction, so the later dates are mended first.
            listener.update(new MarketUpdate(emptied, clock.completeThrough(), false));
            days.restateFrom(date, clock);
            listener.update(retraction);
        } else {
            listener.update(retraction);
            days.restateFrom(date, clock);
        }
        return true;
    }

    /** The last of them stays open, since nothing says that it is whole. */
    private void reopen(List<LocalDate> dates) {

        for (LocalDate date : dates) {
            listener.journal(date, days.get(date).toTable());
            if (!settings.get(MarketSettings.UNORDERED) && days.startsTradingDay(date, clock)) {
                closeBefore(date);
            }
        }
    }

    /** @param complete asked for last, since the dates closed here may show that the market trades at weekends */
    private void advance(LocalDate through, Supplier<LocalDate> complete) {
        publishCorrections();
        Optional<DatedTable> last = Optional.empty();
        for (LocalDate date : List.copyOf(open.headMap(through, true).keySet())) {
            last.ifPresent(day -> listener.update(MarketUpdate.of(day, clock.completeThrough())));
            last = Optional.of(seal(date, false));
            clock = clock.advanced(date, date);
        }
        doubts.closedThrough(through);
        LocalDate before = clock.completeThrough();
        clock = clock.advanced(through, complete.get());
        if (last.isPresent() || clock.completeThrough().isAfter(before)) {
            listener.update(new MarketUpdate(last, clock.completeThrough(), false));
            history.apply(new MarketUpdate(Optional.empty(), clock.completeThrough(), false));
            history.trim(clock.completeThrough());
            actions.trim(history::hasExpired, listener::keep);
        }
    }

    /**
     * Corrections are gathered until the clock next moves, another date is corrected, or this is called. A day corrected row
     * by row then travels once instead of once a row. When it is called makes no difference to a scheduled rebalance.
     */
    public void publishCorrections() {
        for (LocalDate date : List.copyOf(correcting().keySet())) {
            if (days.get(date).isChanged()) {
                listener.update(MarketUpdate.of(seal(date, true), clock.completeThrough()));
                days.restateFrom(date.plusDays(1), clock);
            }
            days.discard(date);
        }
    }

    private DatedTable seal(LocalDate date, boolean late) {
        OpenDays.Sealed sealed = days.seal(date, late, clock, doubts.dates.contains(date));
        clock = sealed.isTradingDay() ? clock.tradedOn(date) : clock;
        return sealed.day();
    }

    /** Whether corrections have been taken that are not in the history yet. */
    public boolean hasUnpublishedCorrections() {
        return isCorrecting() && correcting().values().stream().anyMatch(OpenDay::isChanged);
    }

    /** Asked after every record, and nearly always false. */
    private boolean isCorrecting() {
        return !open.isEmpty() && isClosed(open.firstKey());
    }

    private Map<LocalDate, OpenDay> correcting() {
        return open.headMap(clock.closedThrough(), true);
    }
}
