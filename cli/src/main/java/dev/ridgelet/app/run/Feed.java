package dev.ridgelet.app.run;

import dev.ridgelet.app.events.InputDecoder;
import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.kafka.FeedPublisher;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.InstrumentReturn;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The events that a well-behaved feed would send for a panel: each date's returns, and then its close. */
public final class Feed {
    private static final int FORTNIGHT = 14;

    /** Where the events go. */
    public interface Sink {
        void returns(LocalDate date, List<InstrumentReturn> rows);

        void close(LocalDate date, Optional<LocalDate> nextTradeDate);
    }

    private final String market;
    private final Panel panel;
    private final List<LocalDate> dates;
    /** The dates from here on are strays: a few rows, long after the last full day. Closing them would move the clock. */
    private final int firstStray;

    private final int start;
    private final int end;

    /** The dates from {@code from} to {@code to}, both included. */
    public Feed(String market, Panel panel, LocalDate from, LocalDate to) {
        this.market = market;
        this.panel = panel;
        this.dates = panel.dates();
        start = (int) dates.stream().filter(from::isAfter).count();
        end = (int) dates.stream().filter(date -> !date.isAfter(to)).count();
        if (start >= end) {
            throw new BadInputException(panel.name() + ": --from and --to leave none of its dates, which run from "
                    + dates.get(0) + " to " + dates.get(dates.size() - 1));
        }
        firstStray = firstStray();
    }

    private int firstStray() {
        int first = dates.size();
        int largestAfter = 0;
        for (int day = dates.size() - 1; day > start && day >= dates.size() - Bounds.OPEN_DATES; day--) {
            largestAfter = Math.max(largestAfter, panel.count(day));
            if (dates.get(day).isAfter(dates.get(day - 1).plusDays(FORTNIGHT))
                    && 2 * largestAfter < panel.count(day - 1)) {
                first = day;
            }
        }
        return first;
    }

    public String market() {
        return market;
    }

    public Panel panel() {
        return panel;
    }

    /** The dates to be sent. */
    public List<LocalDate> dates() {
        return dates.subList(start, end);
    }

    /** The last date that gets a close. */
    public LocalDate lastClose() {
        return dates.get(Math.min(end, firstStray) - 1);
    }

    public void sendAll(Sink sink) {
        for (int day = 0; day < end - start; day++) {
            send(day, sink);
        }
    }

    /** Sends one of the {@link #dates}, by its index. The close names the panel's next date, even one past the cut. */
    public void send(int index, Sink sink) {
        int day = start + index;
        LocalDate date = dates.get(day);
        sink.returns(date, panel.returns(day));
        if (day < firstStray) {
            sink.close(
                    date,
                    Optional.of(day + 1)
                            .filter(next -> next < firstStray)
                            .map(dates::get)
                            .filter(next -> !next.isAfter(date.plusDays(InputDecoder.LONGEST_CLOSURE))));
        }
    }

    /** A sink that publishes to Kafka. */
    public Sink to(FeedPublisher publisher) {
        return new Sink() {
            @Override
            public void returns(LocalDate date, List<InstrumentReturn> rows) {
                publisher.returns(market, date, rows);
            }

            @Override
            public void close(LocalDate date, Optional<LocalDate> nextTradeDate) {
                publisher.marketClose(market, date, nextTradeDate);
            }
        };
    }

    /** A whole row with a mistyped year makes a gap. One that lands in the future is certain to be wrong, and is refused. */
    public void checkGaps(Consumer<String> remarks) {
        List<String> gaps = new ArrayList<>();
        for (int day = start + 1; day < Math.min(end, firstStray); day++) {
            if (dates.get(day).isAfter(dates.get(day - 1).plusMonths(1))) {
                if (isInFuture(dates.get(day))) {
                    checkNotInFuture();
                }
                gaps.add(dates.get(day - 1) + " and " + dates.get(day));
            }
        }
        if (!gaps.isEmpty()) {
            remarks.accept("Warning: " + panel.name() + " has no dates between " + Phrases.list(gaps)
                    + ". Check for a mistyped date.");
        }
    }

    private static boolean isInFuture(LocalDate date) {
        return date.isAfter(LocalDate.now(ZoneOffset.UTC).plusDays(InputDecoder.MOST_DAYS_AHEAD));
    }

    /** The service would send future dates to the dead letters, so they are refused before anything is sent. */
    public void checkNotInFuture() {
        LocalDate last = dates.get(end - 1);
        if (isInFuture(last)) {
            throw new BadInputException(panel.name() + ": it has returns dated " + last
                    + ", in the future. Correct the date, or cut it off with --to");
        }
    }
}
