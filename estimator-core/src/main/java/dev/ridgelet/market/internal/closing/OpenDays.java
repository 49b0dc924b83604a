package dev.ridgelet.market.internal.closing;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.MarketSettings;
import dev.ridgelet.market.Receipt;
import dev.ridgelet.market.internal.history.DatedTable;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.MarketUpdate;
import dev.ridgelet.market.internal.history.MarketView;
import dev.ridgelet.market.internal.history.ThinDayRule;
import dev.ridgelet.market.internal.pricing.ActionBook;
import dev.ridgelet.market.internal.pricing.DayMaker;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Roster;
import dev.ridgelet.market.internal.table.Rows;
import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The returns of a market's open dates, from their arrival until they enter its history. {@link DayCloser} decides when. */
final class OpenDays {
    record Sealed(DatedTable day, boolean isTradingDay) {}

    private final double implausibleMove;
    private final MarketHistory history;
    private final DayCloser.Listener listener;
    private final NavigableMap<LocalDate, OpenDay> open = new TreeMap<>();
    private final DayMaker maker;

    /** The instruments of the last closed day. The next one nearly always has the same. */
    private Roster roster = new Roster(new String[0]);

    OpenDays(SettingValues settings, MarketHistory history, ActionBook actions, DayCloser.Listener listener) {
        implausibleMove = settings.get(MarketSettings.IMPLAUSIBLE_MOVE);
        maker = new DayMaker(settings, history, actions);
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
        return open.computeIfAbsent(date, this::asStored);
    }

    private OpenDay asStored(LocalDate date) {
        return new OpenDay(
                roster,
                history.latest().stored(date).map(DatedTable::table).orElse(Table.EMPTY),
                sent -> maker.leaps(date, sent));
    }

    Receipt take(LocalDate date, Table batch, boolean correcting) {
        OpenDay day = get(date);
        OpenDay.Taken taken = day.take(batch);
        if (day.compacts()) {
            listener.forget(date);
            listener.journal(date, day.toTable());
        } else if (taken.changes().size() > 0) {
            listener.journal(date, taken.changes());
        }
        if (correcting && taken.used() > 0) {
            boolean isPriced = batch.column(Column.CLOSE).isPresent();
            adviseOfCorrection(
                    date,
                    isPriced ? "price" : "return",
                    Rows.of(taken.changes(), isPriced ? Column.CLOSE : Column.RETURN).stream()
                            .filter(InstrumentReturn::isPossible)
                            .map(row -> row.instrument() + " = " + row.value())
                            .toList());
        }
        return new Receipt(
                correcting ? 0 : taken.used(),
                correcting ? taken.used() : 0,
                taken.duplicates(),
                taken.isFull() ? Optional.of(Receipt.Refusal.TOO_MANY_INSTRUMENTS) : Optional.empty());
    }

    void adviseOfCorrection(LocalDate date, String noun, List<String> values) {
        advise(
                Advisory.Code.CORRECTION,
                date,
                date + " is closed and got " + Phrases.count(values.size(), "late or corrected " + noun) + " ("
                        + Phrases.list(values) + "). Future rebalances use the new values; published events stand.");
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
        ThinDayRule rule = history.latest().thinDayRule(date);
        boolean heldOut = day.kind(rule, implausibleMove) == OpenDay.Kind.IMPLAUSIBLE;
        DayMaker.Made made = maker.make(date, day.toTable(), late, heldOut, clock.completeThrough());
        int count = made.day().version().count();
        if (heldOut) {
            if (!wasInDoubt) {
                listener.advise(Survey.implausible(date, day, implausibleMove));
            }
        } else if (count > 0 && rule.isThin(count)) {
            advise(
                    Advisory.Code.THIN_DAY,
                    date,
                    date + " has " + Phrases.count(count, "return") + " against a usual "
                            + Math.round(rule.usual())
                            + ". It is no trading day: its returns are compounded into the next one.");
        } else if (count > 0) {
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
        enter(made, clock);
        listener.forget(date);
        return new Sealed(made.day(), !heldOut && count > 0 && !rule.isThin(count));
    }

    private void enter(DayMaker.Made made, MarketClock clock) {
        made.news().forEach(listener::advise);
        history.apply(MarketUpdate.of(made.day(), clock.completeThrough()));
        maker.used(made.day());
        String[] names = made.day().table().instruments();
        roster = Arrays.equals(names, roster.names()) ? roster : new Roster(names);
    }

    /** Works the closed dates from this one on out again, until one comes out as it was. None of them may be open. */
    void restateFrom(LocalDate from, MarketClock clock) {
        for (Optional<LocalDate> next = history.firstFrom(from);
                next.isPresent() && !next.get().isAfter(clock.closedThrough());
                next = history.firstFrom(next.get().plusDays(1))) {
            LocalDate date = next.get();
            DatedTable old = history.latest().stored(date).orElseThrow();
            OpenDay day = asStored(date);
            // Returns are judged when they come, since nothing before them has a say.
            boolean heldOut = old.table().column(Column.CLOSE).isEmpty()
                    ? old.version().heldOut()
                    : day.kind(history.latest().thinDayRule(date), implausibleMove) == OpenDay.Kind.IMPLAUSIBLE;
            DayMaker.Made made = maker.make(date, day.toTable(), true, heldOut, clock.completeThrough());
            if (!old.saysTheSameAs(made.day())) {
                if (heldOut && !old.version().heldOut()) {
                    listener.advise(Survey.implausible(date, day, implausibleMove));
                }
                enter(made, clock);
                listener.update(MarketUpdate.of(made.day(), clock.completeThrough()));
            } else if (!heldOut) {
                made.news().stream()
                        .filter(news -> (news.code() == Advisory.Code.RENAME_IGNORED
                                        || news.code() == Advisory.Code.SUSPECT_MOVE)
                                && !date.isAfter(from))
                        .forEach(listener::advise);
                return;
            }
        }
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
                .filter(last -> Stream.of(last.instruments()).allMatch(day::has))
                .isPresent();
    }
}
