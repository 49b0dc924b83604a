package dev.ridgelet.market;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.settings.SettingValues;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * Gathers one market's returns into dates, and closes each on the feed's word or once a later date is no longer thin.
 * The output depends only on the order of the calls. Not thread-safe.
 *
 * <p>Not for new use: it is public for Ridgelet's own service. A program calls {@code Backtest} instead.
 */
@Internal
public final class DayCloser {

    /** The default for the move that most of a market cannot make in a day. On 19 October 1987 the S&amp;P 500 lost 20%. */
    public static final double IMPLAUSIBLE_MOVE = 0.25;

    private static final int ROWS_TO_JUDGE_A_THIN_DATE = 5;

    /** Receives the output, and what must be stored to {@link #restore} open dates. */
    public interface Listener {
        void update(MarketUpdate update);

        void advise(Advisory advisory);

        /** These rows changed an open date. */
        default void journal(LocalDate date, List<InstrumentReturn> rows) {}

        /** The rows journalled for this date are no longer needed. */
        default void forget(LocalDate date) {}
    }

    private final SettingValues settings;
    private final MarketHistory history;
    private final Listener listener;
    /** The dates after the clock, and at most one closed date that is being corrected. */
    private final NavigableMap<LocalDate, OpenDay> open = new TreeMap<>();

    private MarketClock clock;
    private DayReturns lastSealed = DayReturns.EMPTY;
    private Roster roster = Roster.EMPTY;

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
    }

    public static DayCloser of(double implausibleMove, Listener listener) {
        return new DayCloser(implausibleMove, MarketClock.START, MarketHistory.inMemory(), listener);
    }

    /** Replays journalled rows after a restart, in the order they were journalled. */
    public void restore(LocalDate date, List<InstrumentReturn> rows) {
        rows.forEach(openDay(date)::put);
    }

    public MarketClock clock() {
        return clock;
    }

    /** How many dates have returns and are not closed. */
    public int openDates() {
        return unclosed().size();
    }

    /** The next date for which the feed should send returns; empty until it has closed one. */
    public Optional<LocalDate> nextExpectedDate() {
        if (!hasStarted()) {
            return Optional.empty();
        }
        LocalDate date = clock.completeThrough().plusDays(1);
        // A feed that sends no closes always has its latest day open.
        date = open.containsKey(date) ? date.plusDays(1) : date;
        while (!clock.canTradeOn(date)) {
            date = date.plusDays(1);
        }
        return Optional.of(date);
    }

    /** Takes returns of one date. */
    public Receipt accept(LocalDate date, List<InstrumentReturn> rows) {
        boolean correcting = !date.isAfter(clock.closedThrough());
        if (rows.isEmpty()) {
            return new Receipt(0, 0, 0, Optional.empty());
        }
        boolean opening = !open.containsKey(date);
        if (opening && correcting) {
            sealCorrections();
            if (history.hasExpired(date)) {
                return Receipt.refused(Receipt.Refusal.EXPIRED);
            }
        } else if (opening && isFarAfter(clock.closedThrough(), date) && openDates() >= Bounds.OPEN_DATES) {
            return Receipt.refused(Receipt.Refusal.TOO_MANY_OPEN_DATES);
        }
        Receipt receipt = take(date, rows, correcting);
        if (!correcting && startsTradingDay(date)) {
            advance(date.minusDays(1), () -> date.minusDays(1));
        } else if (opening && hasStarted() && isFarAfter(clock.completeThrough(), date)) {
            advise(
                    Advisory.Code.STRAY_DATE,
                    date,
                    "A return is dated " + date + ", but the market is closed only through " + clock.closedThrough()
                            + ". It is kept for that date, and does not move the market's clock.");
        }
        return receipt;
    }

    /** The feed has sent everything up to and including {@code date}. Repeating a close changes nothing. */
    public void close(LocalDate date, Optional<LocalDate> nextTradeDate) {
        if (!date.isBefore(clock.closedThrough())) {
            advance(date, () -> clock.completedBy(date, nextTradeDate));
        }
    }

    private Receipt take(LocalDate date, List<InstrumentReturn> rows, boolean correcting) {
        OpenDay day = openDay(date);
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

    private OpenDay openDay(LocalDate date) {
        return open.computeIfAbsent(
                date, opened -> new OpenDay(roster, history.latest().reported(opened)));
    }

    private NavigableMap<LocalDate, OpenDay> unclosed() {
        return open.tailMap(clock.closedThrough(), false);
    }

    /** Whether {@code date} has just shown itself to be a trading day, so that all dates before it are complete. */
    private boolean startsTradingDay(LocalDate date) {
        if (!clock.closedThrough().plusDays(1).isBefore(date)) {
            return false;
        }
        NavigableMap<LocalDate, OpenDay> earlier = unclosed().headMap(date, false);
        boolean started = hasStarted();
        int reported = openDay(date).reported();
        if (reported < 2 || (!started && earlier.isEmpty())) {
            return false;
        }
        ThinDayRule rule = history.latest().thinDayRule(date);
        LocalDate previous = started ? clock.closedThrough() : earlier.firstKey();
        for (Map.Entry<LocalDate, OpenDay> day : earlier.entrySet()) {
            // A run of stray dates far ahead must not become the standard that the next stray is judged by.
            if (isFarAfter(previous, day.getKey())) {
                break;
            }
            rule.addLater(day.getValue().reported());
            previous = day.getKey();
        }
        return !rule.isThin(reported);
    }

    private boolean hasStarted() {
        return !clock.closedThrough().equals(MarketHistory.NEVER);
    }

    private static boolean isFarAfter(LocalDate earlier, LocalDate date) {
        return date.isAfter(earlier.plusDays(MarketClock.FORTNIGHT));
    }

    /** @param complete asked for last, since the dates closed here may show that the market trades at weekends */
    private void advance(LocalDate through, Supplier<LocalDate> complete) {
        sealCorrections();
        Optional<ClosedDay> last = Optional.empty();
        for (LocalDate date : List.copyOf(open.headMap(through, true).keySet())) {
            last.ifPresent(day -> listener.update(new MarketUpdate(Optional.of(day), clock.completeThrough())));
            last = Optional.of(seal(date, false));
            clock = clock.advanced(date, date);
        }
        LocalDate before = clock.completeThrough();
        clock = clock.advanced(through, complete.get());
        if (last.isPresent() || clock.completeThrough().isAfter(before)) {
            listener.update(new MarketUpdate(last, clock.completeThrough()));
            history.apply(new MarketUpdate(Optional.empty(), clock.completeThrough()));
            history.trim(clock.completeThrough());
        }
    }

    /**
     * Corrections are held back until the clock next moves, or another date is corrected. No reader could see them any
     * sooner, and a day corrected row by row then travels once instead of once a row.
     */
    private void sealCorrections() {
        for (LocalDate date :
                List.copyOf(open.headMap(clock.closedThrough(), true).keySet())) {
            if (openDay(date).isChanged()) {
                listener.update(new MarketUpdate(Optional.of(seal(date, true)), clock.completeThrough()));
            }
            open.remove(date);
        }
    }

    private ClosedDay seal(LocalDate date, boolean late) {
        OpenDay day = requireNonNull(open.remove(date));
        DayReturns returns = day.toReturns().sharingNamesWith(lastSealed);
        lastSealed = returns;
        roster = roster.of(returns.instruments());
        ThinDayRule rule = history.latest().thinDayRule(date);
        double implausibleMove = settings.get(MarketSettings.IMPLAUSIBLE_MOVE);
        int moved = returns.movedBeyond(implausibleMove);
        boolean heldOut = moved >= 2
                && 2 * moved > day.reported()
                && (day.reported() >= ROWS_TO_JUDGE_A_THIN_DATE || !rule.isThin(day.reported()));
        if (heldOut) {
            advise(
                    Advisory.Code.IMPLAUSIBLE_DAY,
                    date,
                    moved + " of " + day.reported() + " instruments moved by more than "
                            + Phrases.percent(implausibleMove) + " on " + date
                            + ", as if the feed sent percent or prices."
                            + " The day is held out until it is sent again as decimal returns.");
        } else if (returns.size() > 0 && rule.isThin(returns.size())) {
            advise(
                    Advisory.Code.THIN_DAY,
                    date,
                    date + " has " + Phrases.count(returns.size(), "return") + " against a usual "
                            + Math.round(rule.usual())
                            + ". It is no trading day: its returns are compounded into the next one.");
        } else if (returns.size() > 0) {
            if (!late && !date.isAfter(clock.completeThrough()) && clock.canTradeOn(date)) {
                advise(
                        Advisory.Code.UNEXPECTED_DAY,
                        date,
                        date + " is a trading day, but a close had ruled out every day through "
                                + clock.completeThrough()
                                + ". Rebalances up to then may lack it. Check the feed's nextTradeDate.");
            }
            clock = clock.tradedOn(date);
        }
        DayVersion version = new DayVersion(
                date,
                history.lastSequence() + 1,
                clock.completeThrough(),
                late,
                returns.size(),
                heldOut,
                returns.isDescribed());
        ClosedDay closed = new ClosedDay(version, returns);
        history.apply(new MarketUpdate(Optional.of(closed), clock.completeThrough()));
        listener.forget(date);
        return closed;
    }

    private void advise(Advisory.Code code, LocalDate date, String message) {
        listener.advise(new Advisory(code, date, message));
    }
}
