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
import dev.ridgelet.market.internal.pricing.ActionBook;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;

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

    private final SettingValues settings;
    private final MarketHistory history;
    private final Listener listener;
    private final ActionBook actions = new ActionBook();
    private final OpenDays days;
    private final NavigableMap<LocalDate, OpenDay> open;

    private final Closing closing;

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
        closing = new Closing(settings, clock, history, actions, days, listener);
    }

    /** Replays journalled rows after a restart, in the order they were journalled. */
    public void restore(LocalDate date, Table rows) {
        days.get(date).take(rows);
    }

    public void restoreAction(InstrumentAction action) {
        actions.put(action);
    }

    /** The stored form of what is holding the clock back, which starts with its format version. */
    public byte[] doubtsToBytes() {
        return closing.doubts().toBytes();
    }

    public void restoreDoubts(byte[] bytes) {
        closing.restore(Doubts.fromBytes(bytes));
    }

    /** Throws unless this release can read them. */
    public static void checkDoubts(byte[] bytes) {
        Doubts.fromBytes(bytes);
    }

    /** The dates that the feed has closed although they are not whole, and for which the clock waits. */
    public List<LocalDate> doubtfulDates() {
        return List.copyOf(closing.doubts().dates);
    }

    public MarketClock clock() {
        return closing.clock();
    }

    /** How many dates have returns and are not closed. */
    public int openDates() {
        return open.size() - (isCorrecting() ? correcting().size() : 0);
    }

    /** Those dates, oldest first. */
    public List<LocalDate> unclosedDates() {
        return List.copyOf(open.tailMap(closing.clock().closedThrough(), false).keySet());
    }

    public Optional<LocalDate> firstOpenDate() {
        return Optional.ofNullable(open.higherKey(closing.clock().closedThrough()));
    }

    /** The next date for which the feed should send returns; empty until it has closed one. */
    public Optional<LocalDate> nextExpectedDate() {
        if (!closing.clock().hasStarted()) {
            return Optional.empty();
        }
        LocalDate date = (closing.doubts().longHoliday.isPresent()
                        ? closing.clock().closedThrough()
                        : closing.clock().completeThrough())
                .plusDays(1);
        // A feed that sends no closes always has its latest day open.
        date = open.containsKey(date) && !closing.doubts().dates.contains(date) ? date.plusDays(1) : date;
        while (!closing.clock().canTradeOn(date)) {
            date = date.plusDays(1);
        }
        return Optional.of(date);
    }

    /** Why a fact is not to be accepted, in a user's words; empty if it may be. */
    public Optional<String> objectionTo(Fact fact) {
        return Optional.of(history.factNames())
                .filter(names -> names.size() >= Fact.MOST_NAMES && !names.contains(fact.name()) && !fact.withdrawn())
                .map(names -> "the fact " + BadInputException.quote(fact.name()) + " would pass the limit of "
                        + Fact.MOST_NAMES + " for one market. Withdraw one of " + Phrases.list(names));
    }

    /** Takes a fact at any time. It opens no date and never moves the clock. */
    public Receipt acceptFact(Fact fact) {
        MarketClock clock = closing.clock();
        DatedTable table = new DatedTable(
                Version.of(fact, history.lastSequence() + 1, clock.completeThrough()),
                fact.values(),
                DatedTable.Details.NONE);
        Optional<DatedTable> old = history.fact(fact.name(), fact.date());
        if (fact.withdrawn() ? old.isEmpty() : old.filter(table::saysTheSameAs).isPresent()) {
            return new Receipt(0, 0, 1, Optional.empty());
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
        if (isClosed(date)) {
            publishCorrections();
        }
        if (!actions.put(action)) {
            return new Receipt(0, 0, 1, Optional.empty());
        }
        listener.keep(action);
        if (!isClosed(date)) {
            // Splits may explain a day that is in doubt.
            closing.doubts()
                    .waiting
                    .filter(close -> action.kind() == InstrumentAction.Kind.SPLIT
                            && closing.doubts().dates.contains(date))
                    .ifPresent(close -> closing.closeIfSentAgain(date, 0, -1));
            return new Receipt(1, 0, 0, Optional.empty());
        }
        days.adviseOfCorrection(
                date,
                "action",
                List.of(action.kind() + " of " + action.instrument() + (action.withdrawn() ? ", withdrawn" : "")));
        days.restateFrom(date, closing.clock());
        return new Receipt(0, 1, 0, Optional.empty());
    }

    private boolean isClosed(LocalDate date) {
        return !date.isAfter(closing.clock().closedThrough());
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
                && MarketClock.isFarAfter(closing.clock().closedThrough(), date)
                && openDates() >= (isUnordered ? Bounds.OPEN_DATES_OF_A_SOURCE : Bounds.OPEN_DATES)) {
            return refused(Receipt.Refusal.TOO_MANY_OPEN_DATES);
        }
        int before = days.get(date).reported();
        boolean isAdrift = !isUnordered && closing.followsUnannouncedBreak(date);
        boolean wasTradingDay = isAdrift && days.startsTradingDay(date, closing.clock());
        Receipt receipt = days.take(date, batch, correcting);
        if (closing.doubts().dates.contains(date)) {
            closing.closeIfSentAgain(date, rows, before);
        } else if (isUnordered) {
            int expected = settings.get(MarketSettings.EXPECTED);
            if (!correcting && before < expected && days.get(date).reported() >= expected) {
                close(date, Optional.empty());
            }
        } else if (!correcting && days.startsTradingDay(date, closing.clock())) {
            if (!isAdrift) {
                closing.closeBefore(date);
            } else if (!wasTradingDay) {
                listener.advise(Doubts.strayDay(date, closing.clock()));
            }
        } else if (opening
                && closing.clock().hasStarted()
                && MarketClock.isFarAfter(closing.clock().completeThrough(), date)) {
            listener.advise(Doubts.strayDate(date, closing.clock()));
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
        return open.headMap(closing.clock().closedThrough(), true);
    }

    /**
     * Corrections are gathered until the clock next moves, another date is corrected, or this is called. A day corrected row
     * by row then travels once instead of once a row. When it is called makes no difference to a scheduled rebalance.
     */
    public void publishCorrections() {
        closing.publishCorrections();
    }
}
