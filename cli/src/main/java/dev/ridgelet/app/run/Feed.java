package dev.ridgelet.app.run;

import dev.ridgelet.app.events.InputDecoder;
import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.kafka.FeedPublisher;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.internal.OrderlyFeed;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Some dates of a panel, as the feed of one market. */
public final class Feed {

    private final String market;
    private final Panel panel;
    private final OrderlyFeed events;

    /** The dates from {@code from} to {@code to}, both included. */
    public Feed(String market, Panel panel, LocalDate from, LocalDate to) {
        this.market = market;
        this.panel = panel;
        events = new OrderlyFeed(panel, from, to);
        if (events.dates().isEmpty()) {
            List<LocalDate> dates = panel.dates();
            throw new BadInputException(panel.name() + ": --from and --to leave none of its dates, which run from "
                    + dates.get(0) + " to " + dates.get(dates.size() - 1));
        }
    }

    public String market() {
        return market;
    }

    public Panel panel() {
        return panel;
    }

    public OrderlyFeed events() {
        return events;
    }

    /** The dates to be sent. */
    public List<LocalDate> dates() {
        return events.dates();
    }

    /** The last date that gets a close. */
    public LocalDate lastClose() {
        return events.lastClose();
    }

    /** A sink that publishes to Kafka. */
    public OrderlyFeed.Sink to(FeedPublisher publisher) {
        return new OrderlyFeed.Sink() {
            @Override
            public void returns(LocalDate date, List<InstrumentReturn> rows) {
                publisher.returns(market, date, rows);
            }

            @Override
            public void close(LocalDate date, Optional<LocalDate> nextTradeDate) {
                publisher.marketClose(market, date, nextTradeDate);
            }

            @Override
            public void confirmClose(LocalDate date, Optional<LocalDate> nextTradeDate) {
                publisher.confirmedClose(market, date, nextTradeDate, "the end of the file");
            }
        };
    }

    /** A whole row with a mistyped year makes a gap. One that lands in the future is certain to be wrong, and is refused. */
    public void checkGaps(Consumer<String> remarks) {
        List<String> gaps = new ArrayList<>();
        List<LocalDate> dates = dates();
        for (int day = 1; day < dates.size() && !dates.get(day).isAfter(lastClose()); day++) {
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
        LocalDate last = dates().get(dates().size() - 1);
        if (isInFuture(last)) {
            throw new BadInputException(panel.name() + ": it has returns dated " + last
                    + ", in the future. Correct the date, or cut it off with --to");
        }
    }
}
