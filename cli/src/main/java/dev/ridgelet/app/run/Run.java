package dev.ridgelet.app.run;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.market.internal.OrderlyFeed;
import java.util.List;

/** Portfolios, and a feed for each of their markets. */
public record Run(Configuration configuration, List<Feed> feeds) {

    Feed feed(String market) {
        return feeds.stream()
                .filter(feed -> feed.market().equals(market))
                .findFirst()
                .orElseThrow();
    }

    void send(Feed feed, OrderlyFeed.Sink sink) {
        feed.actions().stream()
                .filter(action -> !action.exDate().isAfter(feed.lastClose()))
                .forEach(sink::action);
        feed.events()
                .sendAll(
                        sink,
                        configuration.portfolios().stream()
                                .filter(mandate -> mandate.markets().contains(feed.market()))
                                .map(mandate -> feed(mandate.lead()).events())
                                .toList());
    }

    /** The days that all portfolios together have to pass. */
    long totalDays() {
        return configuration.portfolios().stream()
                .mapToLong(mandate -> feed(mandate.lead()).dates().size())
                .sum();
    }
}
