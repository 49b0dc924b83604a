package dev.ridgelet.market.internal.feed;

import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.closing.MarketClock;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The events that a well-behaved feed would send for a market's history: each date's returns, and then its close. */
public final class OrderlyFeed {
    /** The most days by which a close may put off the next trading day. */
    public static final int LONGEST_CLOSURE = 366;

    /** A market's history, in which a day is known by its index. */
    public interface Days {
        /** The dates that have any return or price, oldest first. */
        List<LocalDate> dates();

        /** How many instruments a day has. */
        int count(int day);

        /** Its closes, its returns, or one and then the other. */
        List<Table> batches(int day);

        /** How many of the first days are there only to give the next ones a price to start from. */
        default int openingDays() {
            return 0;
        }
    }

    /** Where the events go. */
    public interface Sink {
        void rows(LocalDate date, Table batch);

        void fact(Fact fact);

        void action(InstrumentAction action);

        /** A confirmed close is not to be doubted. */
        void close(LocalDate date, Optional<LocalDate> nextTradeDate, boolean isConfirmed);
    }

    private final Days days;
    private final List<LocalDate> dates;

    /** The dates from here on are strays: a few rows, long after the last full day. Closing them would move the clock. */
    private final int firstStray;

    private final int start;
    private final int end;

    /** The dates from {@code from} to {@code to}, both included. */
    public OrderlyFeed(Days days, LocalDate from, LocalDate to) {
        this.days = days;
        this.dates = days.dates();
        start = (int) dates.stream().filter(from::isAfter).count();
        end = Math.max(
                start, (int) dates.stream().filter(date -> !date.isAfter(to)).count());
        firstStray = firstStray();
    }

    private int firstStray() {
        int first = dates.size();
        int largestAfter = 0;
        for (int day = dates.size() - 1; day > start && day >= dates.size() - Bounds.OPEN_DATES; day--) {
            largestAfter = Math.max(largestAfter, days.count(day));
            if (MarketClock.isFarAfter(dates.get(day - 1), dates.get(day)) && 2 * largestAfter < days.count(day - 1)) {
                first = day;
            }
        }
        return first;
    }

    /** The dates to be sent. */
    public List<LocalDate> dates() {
        return dates.subList(start, end);
    }

    /** The first date that can have returns. There must be {@link #dates}. */
    public LocalDate firstDate() {
        return dates.get(Math.max(start, days.openingDays()));
    }

    /** The last date that gets a close. There must be {@link #dates}. */
    public LocalDate lastClose() {
        return dates.get(Math.min(end, firstStray) - 1);
    }

    /** Sends one of the {@link #dates}, by its index. The close names the history's next date, even one past the cut. */
    public void send(int index, Sink sink) {
        send(index, sink, Optional.empty());
    }

    /** The same, with the next trading day if the caller knows better. */
    public void send(int index, Sink sink, Optional<LocalDate> nextTradeDate) {
        int day = start + index;
        LocalDate date = dates.get(day);
        days.batches(day).forEach(batch -> sink.rows(date, batch));
        if (day < Math.max(firstStray, days.openingDays())) {
            sink.close(date, nextTradeDate.or(() -> next(day)), day < days.openingDays());
        }
    }

    private Optional<LocalDate> next(int day) {
        return Optional.of(day + 1)
                .filter(next -> next < firstStray)
                .map(dates::get)
                .filter(next -> !next.isAfter(dates.get(day).plusDays(LONGEST_CLOSURE)));
    }

    /**
     * Sends every date. A history that has ended has nothing more to send, so its last close is then confirmed. It is also
     * closed up to the last close of any market that it follows. Otherwise their portfolios would wait for it.
     */
    public void sendAll(Sink sink, List<OrderlyFeed> leads) {
        for (int day = 0; day < end - start; day++) {
            send(day, sink);
        }
        sink.close(lastClose(), next(Math.min(end, firstStray) - 1), true);
        leads.stream()
                .map(OrderlyFeed::lastClose)
                .max(Comparator.naturalOrder())
                .filter(lastClose()::isBefore)
                .ifPresent(date -> sink.close(date, Optional.empty(), true));
    }
}
