package dev.ridgelet.market.internal.closing;

import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.MarketSettings;
import dev.ridgelet.market.internal.history.DatedTable;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.MarketUpdate;
import dev.ridgelet.market.internal.history.Version;
import dev.ridgelet.market.internal.history.Weekend;
import dev.ridgelet.market.internal.pricing.ActionBook;
import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Supplier;

/** Moves a market's clock: on, by closing its open dates, and back, on a retraction. {@link DayCloser} documents each step. Not thread-safe. */
final class Closing {
    private final SettingValues settings;
    private final MarketHistory history;
    private final DayCloser.Listener listener;
    private final ActionBook actions;
    private final OpenDays days;
    private final NavigableMap<LocalDate, OpenDay> open;
    private MarketClock clock;
    private Doubts doubts = new Doubts();

    Closing(
            SettingValues settings,
            MarketClock clock,
            MarketHistory history,
            ActionBook actions,
            OpenDays days,
            DayCloser.Listener listener) {
        this.settings = settings;
        this.clock = clock;
        this.history = history;
        this.actions = actions;
        this.days = days;
        this.listener = listener;
        open = days.view();
    }

    MarketClock clock() {
        return clock;
    }

    Doubts doubts() {
        return doubts;
    }

    void restore(Doubts stored) {
        doubts = stored;
    }

    void close(LocalDate date, Optional<LocalDate> nextTradeDate) {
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

    void confirmClose(LocalDate date, Optional<LocalDate> nextTradeDate) {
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

    boolean followsUnannouncedBreak(LocalDate date) {
        return doubts.followsUnannouncedBreak(
                clock, open.navigableKeySet(), date, settings.get(MarketSettings.MAX_HOLIDAY_DAYS));
    }

    /** A day that comes in pieces looks plausible long before it is whole. Unless it is plainly whole, it needs its close once more. */
    void closeIfSentAgain(LocalDate date, int rowsInRecord, int reportedBefore) {
        if (days.isSentAgain(date, rowsInRecord, reportedBefore)) {
            doubts.waiting.ifPresent(close -> close(close.date(), close.nextTradeDate()));
        }
    }

    /** A later date has become a trading day, so the earlier ones have all that they will get without a correction. */
    void closeBefore(LocalDate date) {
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

    boolean retract(LocalDate date) {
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
        listener.update(retraction);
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

    void publishCorrections() {
        for (LocalDate date :
                List.copyOf(open.headMap(clock.closedThrough(), true).keySet())) {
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
}
