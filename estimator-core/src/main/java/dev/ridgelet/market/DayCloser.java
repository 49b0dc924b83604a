package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.internal.settings.SettingValues;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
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

    private final Closing closing;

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

        this.history = history;
        this.listener = listener;
        days = new OpenDays(settings, history, actions, listener);
        open = days.view();
        closing = new Closing(settings, clock, history, actions, days, listener);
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
        return closing.doubts.toBytes();
    }

    public void restoreDoubts(byte[] bytes) {
        closing.doubts = Doubts.fromBytes(bytes);
    }

    /** The dates that the feed has closed although they are not whole, and for which the clock waits. */
    public List<LocalDate> doubtfulDates() {
        return List.copyOf(closing.doubts.dates);
    }

    public MarketClock clock() {
        return closing.clock;
    }

    /** How many dates have returns and are not closed. */
    public int openDates() {
        return open.size() - (isCorrecting() ? correcting().size() : 0);
    }

    /** Those dates, oldest first. */
    public List<LocalDate> unclosedDates() {
        return List.copyOf(open.tailMap(closing.clock.closedThrough(), false).keySet());
    }

    public Optional<LocalDate> firstOpenDate() {
        return Optional.ofNullable(open.higherKey(closing.clock.closedThrough()));
    }

    /** The next date for which the feed should send returns; empty until it has closed one. */
    public Optional<LocalDate> nextExpectedDate() {
        if (!closing.clock.hasStarted()) {
            return Optional.empty();
        }
        LocalDate date = (closing.doubts.longHoliday.isPresent()
                        ? closing.clock.closedThrough()
                        : closing.clock.completeThrough())
                .plusDays(1);
        // A feed that sends no closes always has its latest day open.
        date = open.containsKey(date) && !closing.doubts.dates.contains(date) ? date.plusDays(1) : date;
        while (!closing.clock.canTradeOn(date)) {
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
            closing.doubts
                    .waiting
                    .filter(close ->
                            action.kind() == InstrumentAction.Kind.SPLIT && closing.doubts.dates.contains(date))
                    .ifPresent(close -> closing.closeIfSentAgain(date, 0, -1));
            return new Receipt(1, 0, 0, Optional.empty());
        }
        days.adviseOfCorrection(
                date,
                "action",
                List.of(action.kind() + " of " + action.instrument() + (action.withdrawn() ? ", withdrawn" : "")));
        days.restateFrom(date, closing.clock);
        return new Receipt(0, 1, 0, Optional.empty());
    }

    private boolean isClosed(LocalDate date) {
        return !date.isAfter(closing.clock.closedThrough());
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
                && MarketClock.isFarAfter(closing.clock.closedThrough(), date)
                && openDates() >= (isUnordered ? Bounds.OPEN_DATES_OF_A_SOURCE : Bounds.OPEN_DATES)) {
            return Receipt.refused(Receipt.Refusal.TOO_MANY_OPEN_DATES);
        }
        int before = days.get(date).reported();
        boolean isAdrift = !isUnordered && closing.followsUnannouncedBreak(date);
        boolean wasTradingDay = isAdrift && days.startsTradingDay(date, closing.clock);
        Receipt receipt = take.get();
        if (closing.doubts.dates.contains(date)) {
            closing.closeIfSentAgain(date, rows, before);
        } else if (isUnordered) {
            int expected = settings.get(MarketSettings.EXPECTED);
            if (!correcting && before < expected && days.get(date).reported() >= expected) {
                close(date, Optional.empty());
            }
        } else if (!correcting && days.startsTradingDay(date, closing.clock)) {
            if (!isAdrift) {
                closing.closeBefore(date);
            } else if (!wasTradingDay) {
                listener.advise(Doubts.strayDay(date, closing.clock));
            }
        } else if (opening
                && closing.clock.hasStarted()
                && MarketClock.isFarAfter(closing.clock.completeThrough(), date)) {
            listener.advise(Doubts.strayDate(date, closing.clock));
        }
        return receipt;
    }

    /** The feed has sent everything up to and including {@code date}. Repeating a close changes nothing. */
    public void close(LocalDate date, Optional<LocalDate> nextTradeDate) {
        closing.close(date, nextTradeDate);
    }

    /** The same on an operator's word, or at the end of a file. Nothing about it is doubted. */
    public void confirmClose(LocalDate date, Optional<LocalDate> nextTradeDate) {
        closing.confirmClose(date, nextTradeDate);
    }

    /**
     * Withdraws a date's returns and its close. If the clock rests on them, it goes back to the last date that closed in its
     * turn, and the dates that came late because of them are closed afresh.
     *
     * @return false if there was nothing to withdraw
     */
    public boolean retract(LocalDate date) {
        return closing.retract(date);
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
        return open.headMap(closing.clock.closedThrough(), true);
    }

    /**
     * Corrections are gathered until the clock next moves, another date is corrected, or this is called. A day corrected row
     * by row then travels once instead of once a row. When it is called makes no difference to a scheduled rebalance.
     */
    public void publishCorrections() {
        closing.publishCorrections();
    }
}
