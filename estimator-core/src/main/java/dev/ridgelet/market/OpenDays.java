package dev.ridgelet.market;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.Phrases;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The returns of a market's open dates, from their arrival until they enter its history. {@link DayCloser} decides when. */
final class OpenDays {
    record Sealed(ClosedDay day, boolean isTradingDay) {}

    private final double implausibleMove;
    private final MarketHistory history;
    private final DayCloser.Listener listener;
    private final NavigableMap<LocalDate, OpenDay> open = new TreeMap<>();
    private DayReturns lastSealed = DayReturns.EMPTY;
    private Roster roster = Roster.EMPTY;

    OpenDays(double implausibleMove, MarketHistory history, DayCloser.Listener listener) {
        this.implausibleMove = implausibleMove;
        this.history = history;
        this.listener = listener;
    }

    /** A live view of the dates after the clock, and of at most one closed date that is being corrected. */
    NavigableMap<LocalDate, OpenDay> view() {
        return Collections.unmodifiableNavigableMap(open);
    }

    /** Drops a date's open returns, and tells whether it was open. */
    boolean discard(LocalDate date) {
        return open.remove(date) != null;
    }

    /** Opens the date if need be, with the returns that its history has. */
    OpenDay get(LocalDate date) {
        return open.computeIfAbsent(
                date, opened -> new OpenDay(roster, history.latest().reported(opened)));
    }

    Receipt take(LocalDate date, List<InstrumentReturn> rows, boolean correcting) {
        OpenDay day = get(date);
        List<InstrumentReturn> changes = new ArrayList<>(rows.size());
        int used = 0;
        int duplicates = 0;
        boolean full = false;
        for (InstrumentReturn row : rows) {
            if (!day.hasRoomFor(row.instrument())) {
                full = true;
            } else if (day.put(row)) {
                changes.add(row);
                used += row.isPossible() ? 1 : 0;
            } else {
                duplicates += row.isPossible() ? 1 : 0;
            }
        }
        journal(date, day, changes);
        if (correcting && used > 0) {
            List<String> values = changes.stream()
                    .filter(InstrumentReturn::isPossible)
                    .map(row -> row.instrument() + " = " + row.value())
                    .toList();
            advise(
                    Advisory.Code.CORRECTION,
                    date,
                    date + " is closed and got " + Phrases.count(used, "late or corrected return") + " ("
                            + Phrases.list(values)
                            + "). Future rebalances use the new values; published events stand.");
        }
        return new Receipt(
                correcting ? 0 : used,
                correcting ? used : 0,
                duplicates,
                full ? Optional.of(Receipt.Refusal.TOO_MANY_INSTRUMENTS) : Optional.empty());
    }

    private void journal(LocalDate date, OpenDay day, List<InstrumentReturn> changes) {
        List<InstrumentReturn> compacted = day.compacted();
        if (!compacted.isEmpty()) {
            listener.forget(date);
            listener.journal(date, compacted);
        } else if (!changes.isEmpty()) {
            listener.journal(date, changes);
        }
    }

    /** Whether {@code date} has just shown itself to be a trading day, so that all dates before it are complete. */
    boolean startsTradingDay(LocalDate date, MarketClock clock) {
        if (!clock.closedThrough().plusDays(1).isBefore(date)) {
            return false;
        }
        NavigableMap<LocalDate, OpenDay> earlier = open.subMap(clock.closedThrough(), false, date, false);
        boolean started = clock.hasStarted();
        int reported = get(date).reported();
        if (reported < 2 || (!started && earlier.isEmpty())) {
            return false;
        }
        ThinDayRule rule = history.latest().thinDayRule(date);
        LocalDate previous = started ? clock.closedThrough() : earlier.firstKey();
        for (Map.Entry<LocalDate, OpenDay> day : earlier.entrySet()) {
            // A run of stray dates far ahead must not become the standard that the next stray is judged by.
            if (MarketClock.isFarAfter(previous, day.getKey())) {
                break;
            }
            rule.addLater(day.getValue().reported());
            previous = day.getKey();
        }
        return !rule.isThin(reported);
    }

    /** Moves a date into the history. One that was in doubt has had its notice already. */
    Sealed seal(LocalDate date, boolean late, MarketClock clock, boolean wasInDoubt) {
        OpenDay day = requireNonNull(open.remove(date));
        DayReturns returns = day.toReturns().sharingNamesWith(lastSealed);
        lastSealed = returns;
        roster = roster.of(returns.instruments());
        ThinDayRule rule = history.latest().thinDayRule(date);

        boolean heldOut = DayKind.of(day, rule, implausibleMove) == DayKind.IMPLAUSIBLE;
        if (heldOut) {
            if (!wasInDoubt) {
                listener.advise(Survey.implausible(date, day, implausibleMove));
            }
        } else if (returns.size() > 0 && rule.isThin(returns.size())) {
            advise(
                    Advisory.Code.THIN_DAY,
                    date,
                    date + " has " + Phrases.count(returns.size(), "return") + " against a usual "
                            + Math.round(rule.usual())
                            + ". It is no trading day: its returns are compounded into the next one.");
        } else if (returns.size() > 0) {
            if (!clock.canTradeOn(date)) {
                advise(
                        Advisory.Code.WEEKEND_DAY,
                        date,
                        date
                                + " is the market's first trading day on that day of the weekend. From now on, Ridgelet waits for that day too. If its date is wrong, retract it.");
            } else if (!late && !date.isAfter(clock.completeThrough())) {
                advise(
                        Advisory.Code.UNEXPECTED_DAY,
                        date,
                        date + " is a trading day, but a close had ruled out every day through "
                                + clock.completeThrough()
                                + ". A period that has had its rebalance gets another. Check the feed's nextTradeDate.");
            }
        }
        DayVersion version = new DayVersion(
                date,
                history.lastSequence() + 1,
                clock.completeThrough(),
                late,
                returns.size(),
                heldOut,
                returns.isDescribed(),
                false);
        ClosedDay closed = new ClosedDay(version, returns);
        history.apply(new MarketUpdate(Optional.of(closed), clock.completeThrough()));
        listener.forget(date);
        return new Sealed(closed, !heldOut && returns.size() > 0 && !rule.isThin(returns.size()));
    }

    private void advise(Advisory.Code code, LocalDate date, String message) {
        listener.advise(new Advisory(code, date, message));
    }

    /** Whether a date now has every instrument of the trading day before it, and no value that could be left from a bad attempt. */
    boolean isSentAgain(LocalDate date, int rowsInRecord, int reportedBefore) {
        OpenDay day = get(date);
        if (rowsInRecord < day.reported() && day.reported() == reportedBefore) {
            return false;
        }
        MarketView past = history.latest();
        return past.lastTradingDay(date)
                .map(past::reported)
                .filter(last -> day.reported() >= last.size()
                        && (rowsInRecord >= day.reported() || day.movedBeyond(implausibleMove) == 0))
                .filter(last -> day.rows().stream()
                        .map(InstrumentReturn::instrument)
                        .collect(Collectors.toSet())
                        .containsAll(Arrays.asList(last.instruments())))
                .isPresent();
    }
}
