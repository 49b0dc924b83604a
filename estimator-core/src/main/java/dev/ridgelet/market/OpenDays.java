package dev.ridgelet.market;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.settings.SettingValues;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The returns of a market's open dates, from their arrival until they enter its history. {@link DayCloser} decides when. */
final class OpenDays {
    record Sealed(ClosedDay day, boolean isTradingDay) {}

    private final double implausibleMove;
    private final MarketHistory history;
    private final DayCloser.Listener listener;
    private final NavigableMap<LocalDate, OpenDay> open = new TreeMap<>();
    private final DayMaker maker;
    private Roster roster = Roster.EMPTY;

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
        return new OpenDay(roster, history.latest().stored(date), closes -> maker.leaps(date, closes));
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
        if (!day.compact(date, listener) && !changes.isEmpty()) {
            listener.journal(date, changes);
        }
        if (correcting && used > 0) {
            adviseOfCorrection(
                    date,
                    "return",
                    changes.stream()
                            .filter(InstrumentReturn::isPossible)
                            .map(row -> row.instrument() + " = " + row.value())
                            .toList());
        }
        return receipt(used, duplicates, correcting, full);
    }

    Receipt takePrices(LocalDate date, List<ClosingPrice> prices, boolean correcting) {
        OpenDay day = get(date);
        List<ClosingPrice> changes = new ArrayList<>(prices.size());
        int kept = 0;
        for (ClosingPrice price : prices) {
            if (day.hasRoomFor(price.instrument())) {
                kept++;
                if (day.put(price)) {
                    changes.add(price);
                }
            }
        }
        if (!day.compact(date, listener) && !changes.isEmpty()) {
            listener.journalPrices(date, changes);
        }
        if (correcting && !changes.isEmpty()) {
            adviseOfCorrection(
                    date,
                    "price",
                    changes.stream()
                            .map(price -> price.instrument() + " = " + price.close())
                            .toList());
        }
        return receipt(changes.size(), kept - changes.size(), correcting, kept < prices.size());
    }

    void adviseOfCorrection(LocalDate date, String noun, List<String> values) {
        advise(
                Advisory.Code.CORRECTION,
                date,
                date + " is closed and got " + Phrases.count(values.size(), "late or corrected " + noun) + " ("
                        + Phrases.list(values) + "). Future rebalances use the new values; published events stand.");
    }

    private static Receipt receipt(int used, int duplicates, boolean correcting, boolean full) {
        return new Receipt(
                correcting ? 0 : used,
                correcting ? used : 0,
                duplicates,
                full ? Optional.of(Receipt.Refusal.TOO_MANY_INSTRUMENTS) : Optional.empty());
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
        boolean heldOut = DayKind.of(day, rule, implausibleMove) == DayKind.IMPLAUSIBLE;
        DayMaker.Made made = maker.make(date, day, late, heldOut, clock.completeThrough());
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
        history.apply(new MarketUpdate(Optional.of(made.day()), clock.completeThrough()));
        maker.used(made.day());
        roster = roster.of(made.day().returns().instruments());
    }

    /** Works the closed dates from this one on out again, until one comes out as it was. None of them may be open. */
    void restateFrom(LocalDate from, MarketClock clock) {
        for (Optional<LocalDate> next = history.firstFrom(from);
                next.isPresent() && !next.get().isAfter(clock.closedThrough());
                next = history.firstFrom(next.get().plusDays(1))) {
            LocalDate date = next.get();
            ClosedDay old = history.latest().stored(date).orElseThrow();
            OpenDay day = asStored(date);
            // Returns are judged when they come, since nothing before them has a say.
            boolean heldOut = old.details().closes().size() == 0
                    ? old.version().heldOut()
                    : DayKind.of(day, history.latest().thinDayRule(date), implausibleMove) == DayKind.IMPLAUSIBLE;
            DayMaker.Made made = maker.make(date, day, true, heldOut, clock.completeThrough());
            if (!old.saysTheSameAs(made.day())) {
                if (heldOut && !old.version().heldOut()) {
                    listener.advise(Survey.implausible(date, day, implausibleMove));
                }
                enter(made, clock);
                listener.update(new MarketUpdate(Optional.of(made.day()), clock.completeThrough()));
            } else if (!heldOut) {
                made.news().stream()
                        .filter(news -> news.code() == Advisory.Code.RENAME_IGNORED && !date.isAfter(from))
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
