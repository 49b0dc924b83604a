package dev.ridgelet.app.run;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.OutputEvents;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.results.Benchmark;
import dev.ridgelet.app.results.Results;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.internal.FailureException;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.internal.feed.MarketFeed;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.Backtest;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.MarketData;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.internal.rebalance.ParentReturns;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/** Portfolios, and a feed for each of their markets. */
public record Run(Configuration configuration, List<Feed> feeds) {
    /** Portfolios of the one market SIM, which is the whole of this panel. */
    public static Run simulated(List<Mandate> mandates, Panel panel) {
        return new Run(
                Configuration.DEFAULT.withPortfolios(mandates),
                List.of(new Feed("SIM", panel, LocalDate.MIN, LocalDate.MAX)));
    }

    Feed feed(String market) {
        return feeds.stream()
                .filter(feed -> feed.market().equals(market))
                .findFirst()
                .orElseThrow();
    }

    List<MarketFeed> markets() {
        return feeds.stream()
                .map(feed -> feed.with(configuration.market(feed.market())))
                .toList();
    }

    List<List<String>> marketsOfPortfolios() {
        return configuration.portfolios().stream().map(Mandate::markets).toList();
    }

    /** Closes every market's days, and keeps them all. */
    public Function<String, MarketHistory> histories(BiConsumer<String, Advisory> advisories) {
        return MarketFeed.histories(markets(), marketsOfPortfolios(), advisories);
    }

    /** What the parent has earned, for each portfolio that has one, by its id. */
    public Map<String, Benchmark> parents() {
        List<Mandate> mandates = configuration.portfolios().stream()
                .filter(mandate -> !PortfolioSettings.parentOf(mandate).isEmpty())
                .toList();
        Map<String, Benchmark> parents = new LinkedHashMap<>();
        if (!mandates.isEmpty()) {
            Function<String, MarketHistory> histories = histories((market, advisory) -> {});
            mandates.forEach(mandate -> parents.put(
                    mandate.id(),
                    new Benchmark(PortfolioSettings.parentOf(mandate), ParentReturns.of(mandate, histories))));
        }
        return parents;
    }

    /** Drives the service's own rules with no broker. */
    public Results backtest(Progress progress) {
        Results results = new Results(configuration.portfolios());
        Consumer<OutputEvent> collect = collector(results);
        long total = totalDays();
        AtomicLong done = new AtomicLong();
        Backtest.over(
                configuration.portfolios(),
                markets().stream().map(MarketData::new).toList(),
                (market, advisory) -> collect.accept(OutputEvents.marketNotice(market, advisory)),
                (mandate, event) -> {
                    OutputEvents.of(mandate, event).forEach(collect);
                    if (event instanceof PortfolioEvent.Day) {
                        progress.report(done.incrementAndGet(), total);
                    }
                });
        return results;
    }

    /** Files each event of a run under its results. */
    static Consumer<OutputEvent> collector(Results results) {
        return event -> {
            if (event.avro() instanceof DeadLetter letter) {
                throw new FailureException("the topology refused a record: " + letter.getDetail());
            } else if (event.topic() == Topic.PROPOSALS) {
                throw new IllegalStateException("a run approves nothing, and got a proposal");
            }
            results.add(event.avro());
        };
    }

    /** The days that all portfolios together have to pass. */
    long totalDays() {
        return configuration.portfolios().stream()
                .mapToLong(mandate -> feed(mandate.lead()).dates().size())
                .sum();
    }
}
