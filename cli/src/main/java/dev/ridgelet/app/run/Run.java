package dev.ridgelet.app.run;

import dev.ridgelet.app.config.Configuration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Portfolios, and a feed for each of their markets. */
public record Run(Configuration configuration, List<Feed> feeds) {

    Feed feed(String market) {
        return feeds.stream()
                .filter(feed -> feed.market().equals(market))
                .findFirst()
                .orElseThrow();
    }

    /**
     * Sends one market's feed. A file that has ended has nothing more to send, so a follower is then closed up to its
     * lead's last date; otherwise the portfolio would wait for it.
     */
    void send(Feed feed, Feed.Sink sink) {
        feed.sendAll(sink);
        configuration.portfolios().stream()
                .filter(mandate -> mandate.markets().contains(feed.market()))
                .map(mandate -> feed(mandate.lead()).lastClose())
                .max(Comparator.naturalOrder())
                .filter(feed.lastClose()::isBefore)
                .ifPresent(date -> sink.close(date, Optional.empty()));
    }

    /** The days that all portfolios together have to pass. */
    long totalDays() {
        return configuration.portfolios().stream()
                .mapToLong(mandate -> feed(mandate.lead()).dates().size())
                .sum();
    }
}
