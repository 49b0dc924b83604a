package dev.ridgelet.market.internal.closing;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.internal.history.MarketHistory;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a market's feed has claimed and not yet shown, and so what holds its clock back. Not thread-safe. */
final class Doubts {
    private static final int FORMAT = 1;

    /** A close as the feed sent it. */
    record Close(LocalDate date, Optional<LocalDate> nextTradeDate) {}

    /** The dates that the feed has closed although they are not whole. Each has had its notice. */
    final NavigableSet<LocalDate> dates = new TreeSet<>();

    /** The close that takes effect once those dates are whole. */
    Optional<Close> waiting = Optional.empty();

    /** The last close, if its next trade date is too far off to be believed. */
    Optional<Close> longHoliday = Optional.empty();

    /** The day on which the last close said that the market would trade next. */
    private Optional<LocalDate> promised = Optional.empty();

    private List<Object> written = List.of();
    private byte[] bytes = {};

    /** The days up to a close on which the market should have traded since its last returns. */
    Stream<LocalDate> emptyWeekdays(MarketClock clock, NavigableSet<LocalDate> open, Survey survey, LocalDate through) {
        LocalDate complete = clock.hasStarted() || open.isEmpty() ? clock.completeThrough() : open.first();
        // The clock may still rest on an earlier close's holiday, which has proved false.
        LocalDate known =
                promised.map(day -> day.minusDays(1)).filter(complete::isAfter).orElse(complete);
        LocalDate after = survey.lastTradingDay().filter(known::isBefore).orElse(known);
        return Stream.iterate(after.plusDays(1), day -> !day.isAfter(through), day -> day.plusDays(1))
                .filter(day -> clock.canTradeOn(day) && !open.contains(day));
    }

    /** The dates strictly between these two that are in doubt or were promised. */
    Stream<LocalDate> awaitedBetween(LocalDate after, LocalDate before) {
        return Stream.concat(dates.stream(), promised.stream())
                .filter(day -> day.isAfter(after) && day.isBefore(before));
    }

    /** Whether more weekdays than a holiday may have lie between this date and everything that the feed has sent before it. */
    boolean followsUnannouncedBreak(MarketClock clock, NavigableSet<LocalDate> open, LocalDate date, int mostDays) {
        LocalDate previous = requireNonNullElse(open.lower(date), MarketHistory.NEVER);
        return clock.hasStarted()
                && clock.hasMoreWeekdaysBetween(
                        previous.isAfter(clock.completeThrough()) ? previous : clock.completeThrough(), date, mostDays)
                && !longHoliday.flatMap(Close::nextTradeDate).or(() -> promised).equals(Optional.of(date));
    }

    /**
     * Takes a feed's close, and gives the date through which it makes the market complete. A {@code nextTradeDate} that skips many
     * weekdays is more often a typing mistake than a holiday, and believing it would end a period early.
     *
     * @param mostDays how many trading weekdays a holiday may take out of the close's week, or out of any month
     */
    LocalDate believe(MarketClock clock, Close close, int mostDays, Consumer<Advisory> notices) {
        LocalDate claimed = clock.completedBy(close.date, close.nextTradeDate);
        if (close.nextTradeDate.isEmpty()) {
            return claimed;
        }
        LocalDate next = close.nextTradeDate.get();
        List<LocalDate> skipped = claimed.isAfter(clock.completeThrough())
                ? close.date
                        .plusDays(1)
                        .datesUntil(next)
                        .filter(clock::canTradeOn)
                        .toList()
                : List.of();
        Map<YearMonth, Long> byMonth =
                skipped.stream().collect(Collectors.groupingBy(YearMonth::from, Collectors.counting()));
        long inWeek = skipped.stream()
                .filter(date -> !date.isAfter(close.date.with(DayOfWeek.SUNDAY)))
                .count();
        if (inWeek <= mostDays && byMonth.values().stream().allMatch(days -> days <= mostDays)) {
            longHoliday = Optional.empty();
            promised = close.nextTradeDate;
            return claimed;
        }
        if (!longHoliday.equals(Optional.of(close))) {
            notices.accept(
                    new Advisory(
                            Advisory.Code.LONG_HOLIDAY,
                            close.date(),
                            "The close of " + close.date() + " names "
                                    + next
                                    + " as the next trading day, which skips more weekdays than max-holiday-days allows. Ridgelet waits for the next day's returns. If the date is right, confirm it with 'ridgelet close'."));
        }
        longHoliday = Optional.of(close);
        promised = Optional.empty();
        // A long holiday may still start so late in a month that the month is over.
        YearMonth month = YearMonth.from(close.date);
        boolean endsMonth = byMonth.getOrDefault(month, 0L) <= mostDays && !claimed.isBefore(month.atEndOfMonth());
        return endsMonth ? month.atEndOfMonth() : clock.completedBy(close.date, Optional.empty());
    }

    /** Takes an operator's close. */
    void confirmed(Optional<LocalDate> nextTradeDate) {
        longHoliday = Optional.empty();
        promised = nextTradeDate.or(() -> promised);
    }

    /** Puts a close off until the survey's dates are whole, and gives the notices of those that were not in doubt before. */
    List<Advisory> waitFor(Survey survey, Close close) {
        if (waiting.filter(later -> later.date.isAfter(close.date)
                        || (close.nextTradeDate.isEmpty() && later.date.equals(close.date)))
                .isEmpty()) {
            waiting = Optional.of(close);
        }
        List<Advisory> news = survey.unfinished().values().stream()
                .filter(advisory -> !dates.contains(advisory.date()))
                .toList();
        dates.addAll(survey.unfinished().keySet());
        return news;
    }

    /** Forgets the doubts that no longer hold once the market is closed through this date. */
    void closedThrough(LocalDate date) {
        dates.headSet(date, true).clear();
        promised = promised.filter(date::isBefore);
        waiting = waiting.filter(close -> !dates.isEmpty());
        longHoliday = longHoliday.filter(close -> !close.date.isBefore(date));
    }

    /** Forgets a retracted date, and tells whether it was in doubt. */
    boolean withdraw(LocalDate date) {
        boolean wasWaiting = waiting.filter(close -> close.date.equals(date)).isPresent();
        boolean known = dates.remove(date) || wasWaiting;
        waiting = waiting.filter(close -> !wasWaiting && !dates.isEmpty());
        longHoliday = longHoliday.filter(close -> !close.date.equals(date));
        promised = promised.filter(day -> !day.equals(date));
        return known;
    }

    static Advisory strayDay(LocalDate date, MarketClock clock) {
        return new Advisory(
                Advisory.Code.STRAY_DAY,
                date,
                "A whole day is dated " + date + ", but the market is closed only through " + clock.closedThrough()
                        + ", and no close announced a holiday. It stays open until a later day comes. If its date is wrong, retract it; if not, 'ridgelet close' takes it now.");
    }

    static Advisory strayDate(LocalDate date, MarketClock clock) {
        return new Advisory(
                Advisory.Code.STRAY_DATE,
                date,
                "A return is dated " + date + ", but the market is closed only through " + clock.closedThrough()
                        + ". It is kept for that date, and does not move the market's clock.");
    }

    static Advisory strayClose(LocalDate date, int mostDays) {
        return new Advisory(
                Advisory.Code.STRAY_CLOSE,
                date,
                "A close is dated " + date + ", but over " + Phrases.count(mostDays, "weekday")
                        + " before it have no returns, so it was ignored. If the market was really shut, close it with 'ridgelet close'.");
    }

    /** The service asks after every record, so the same array is given for as long as nothing changes. */
    byte[] toBytes() {
        List<Object> state = List.of(dates.isEmpty() ? List.of() : List.copyOf(dates), waiting, longHoliday, promised);
        if (!state.equals(written)) {
            written = state;
            bytes = write();
        }
        return bytes;
    }

    private byte[] write() {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeAll(dates, out::writeDate);
        for (Optional<Close> close : List.of(waiting, longHoliday)) {
            out.writeOptional(close, present -> {
                out.writeDate(present.date);
                out.writeOptional(present.nextTradeDate, out::writeDate);
            });
        }
        out.writeOptional(promised, out::writeDate);
        return out.toBytes();
    }

    static Doubts fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "list of a market's doubts", FORMAT);
        Supplier<Close> close = () -> new Close(in.readDate(), in.readOptional(in::readDate));
        Doubts doubts = new Doubts();
        doubts.dates.addAll(in.readAll(in::readDate));
        doubts.waiting = in.readOptional(close);
        doubts.longHoliday = in.readOptional(close);
        doubts.promised = in.readOptional(in::readDate);
        return doubts;
    }
}
