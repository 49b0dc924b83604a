package dev.ridgelet.app.service;

import dev.ridgelet.app.topology.MarketStatus;
import dev.ridgelet.app.topology.Monitor;
import dev.ridgelet.app.topology.PortfolioStatus;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.DeadLetter;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** The latest status of each market and portfolio that this instance runs. Thread-safe. */
public class StatusBoard implements Monitor {
    private static final int MOST_COMMANDS = 50;

    private record Owned<T>(Object owner, T status) {}

    private final Map<String, Owned<MarketStatus>> markets = new ConcurrentSkipListMap<>();
    private final Map<String, Owned<PortfolioStatus>> portfolios = new ConcurrentSkipListMap<>();

    /** The dead letters of one reason that this instance has published since it started. */
    record DeadLetters(long count, Instant last, String detail) {}

    private final Map<String, DeadLetters> deadLetters = new ConcurrentSkipListMap<>();

    private volatile List<String> topicRisks = List.of();
    private volatile Optional<String> registryProblem = Optional.empty();

    @Override
    public void topicsChecked(List<String> risks) {
        topicRisks = risks;
    }

    List<String> topicRisks() {
        return topicRisks;
    }

    @Override
    public void registryChanged(Optional<String> problem) {
        registryProblem = problem;
    }

    Optional<String> registryProblem() {
        return registryProblem;
    }

    @Override
    public void published(SpecificRecord event) {
        if (event instanceof DeadLetter letter) {
            deadLetters.merge(
                    letter.getReason(),
                    new DeadLetters(1, Instant.now(), letter.getDetail()),
                    (before, now) -> new DeadLetters(before.count + 1, now.last, now.detail));
        }
    }

    /** By reason. */
    Map<String, DeadLetters> deadLetters() {
        return Collections.unmodifiableMap(deadLetters);
    }

    @Override
    public void marketChanged(Object owner, MarketStatus status) {
        markets.put(status.market(), new Owned<>(owner, status));
    }

    @Override
    public void portfolioChanged(Object owner, PortfolioStatus status) {
        portfolios.put(status.mandate().id(), new Owned<>(owner, status));
    }

    /** Leaves alone whatever another thread of this instance has already taken over. */
    @Override
    public void released(Object owner) {
        markets.values().removeIf(market -> market.owner == owner);
        portfolios.values().removeIf(portfolio -> portfolio.owner == owner);
    }

    public List<MarketStatus> markets() {
        return markets.values().stream().map(Owned::status).toList();
    }

    public List<PortfolioStatus> portfolios() {
        return portfolios.values().stream().map(Owned::status).toList();
    }

    /** The latest answers of all its markets and portfolios, oldest first. */
    List<CommandAnswer> commands() {
        List<CommandAnswer> all = Stream.concat(
                        markets().stream().map(MarketStatus::commands),
                        portfolios().stream().map(status -> status.operated().commands()))
                .flatMap(List::stream)
                .sorted(Comparator.comparing(CommandAnswer::getAnsweredAt))
                .toList();
        return all.subList(Math.max(0, all.size() - MOST_COMMANDS), all.size());
    }

    Optional<MarketStatus> market(String name) {
        return Optional.ofNullable(markets.get(name)).map(Owned::status);
    }

    public Optional<PortfolioStatus> portfolio(String id) {
        return Optional.ofNullable(portfolios.get(id)).map(Owned::status);
    }
}
