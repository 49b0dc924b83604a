package dev.ridgelet.app.run;

import dev.ridgelet.app.broker.EmbeddedBroker;
import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ServiceSettings;
import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.kafka.Cluster;
import dev.ridgelet.app.kafka.EventReader;
import dev.ridgelet.app.kafka.FeedPublisher;
import dev.ridgelet.app.results.PortfolioResult;
import dev.ridgelet.app.results.Results;
import dev.ridgelet.app.service.StatusBoard;
import dev.ridgelet.app.service.StreamsRunner;
import dev.ridgelet.market.internal.feed.MarketFeed;
import dev.ridgelet.portfolio.Mandate;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.LoggerFactory;

/** Sends feeds through a broker and the topology, and reads the results back from the output topics. */
public final class Replay {

    private final Teardown teardown;
    private final Path folder;
    private final boolean isEmbedded;
    private final CompletableFuture<String> servers;

    /**
     * Starts any broker at once, on another thread, so that files can be read meanwhile.
     *
     * @param bootstrapServers empty for a temporary embedded broker
     */
    public Replay(Optional<String> bootstrapServers, Teardown teardown) {
        this.teardown = teardown;
        Path temporary = teardown.temporaryFolder();
        folder = temporary;
        isEmbedded = bootstrapServers.isEmpty();
        // SLF4J complains aloud if one thread logs while another is still setting it up.
        LoggerFactory.getILoggerFactory();
        servers = CompletableFuture.supplyAsync(() -> bootstrapServers.orElseGet(
                () -> teardown.open(() -> EmbeddedBroker.start(temporary.resolve("broker"), 0, Map.of()))
                        .address()));
    }

    /** Runs under a topic prefix made for this run, so that nothing can reach a live consumer. */
    public Results of(Run run, Progress progress) {
        run.feeds().forEach(Feed::checkNotInFuture);
        Cluster cluster = cluster(run.configuration());
        StatusBoard board = new StatusBoard();

        StreamsRunner runner =
                teardown.open(() -> new StreamsRunner(cluster, folder.resolve("state"), Map.of(), board));
        runner.start();
        try (FeedPublisher publisher = new FeedPublisher(cluster);
                EventReader reader = new EventReader(
                        cluster,
                        EnumSet.of(Topic.WEIGHTS, Topic.RISK, Topic.NOTICES, Topic.DEAD_LETTERS, Topic.PROPOSALS),
                        true)) {
            List<MarketFeed> markets = run.markets();
            markets.forEach(market -> market.sendTo(publisher.of(market.market()), markets, run.marketsOfPortfolios()));
            publisher.flush();

            Results results = new Results(run.configuration().portfolios());
            Consumer<OutputEvent> collect = Run.collector(results);
            while (!run.configuration().portfolios().stream()
                    .allMatch(mandate -> isFinished(run, board, results.of(mandate.id())))) {
                runner.check();
                reader.poll(collect);
                progress.report(
                        results.portfolios().stream()
                                .mapToLong(portfolio -> portfolio.days().size())
                                .sum(),
                        run.totalDays());
            }
            // Closing commits the last notices.
            runner.close();
            reader.drain(collect);
            return results;
        }
    }

    private String servers() {
        try {
            return servers.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Nobody waits for a single event, and packing is wasted on records that never leave this process and are deleted at its end. */
    private static Configuration forEmbedded(Configuration given) {
        Configuration bare = given.withoutCluster().with(ServiceSettings.REPLICATION_FACTOR, 1);
        return new Configuration(
                bare.settings(),
                Map.of(ProducerConfig.COMPRESSION_TYPE_CONFIG, "none", StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, "500"),
                bare.markets(),
                bare.portfolios(),
                bare.sources());
    }

    private Cluster cluster(Configuration given) {
        Configuration own = (isEmbedded ? forEmbedded(given) : given)
                .with(
                        ServiceSettings.TOPIC_PREFIX,
                        "ridgelet-replay-" + UUID.randomUUID().toString().substring(0, 8))
                .with(ServiceSettings.SHARDS, 1)
                .with(ServiceSettings.CLOSE_BY_COMMAND, false)
                .with(ServiceSettings.INPUT_PARTITIONS, 1)
                // One for each stage.
                .with(ServiceSettings.THREADS, Math.min(2, Runtime.getRuntime().availableProcessors()))
                .with(ServiceSettings.STANDBY_REPLICAS, 0);
        Cluster cluster = new Cluster(own, servers());
        if (!isEmbedded) {
            cluster.createTopics(Set.of(Topic.RETURNS));
            teardown.<AutoCloseable>open(() -> cluster::deleteTopics);
        }
        return cluster;
    }

    /** Whether the portfolio has passed the last close, and its last events have come back committed. */
    private static boolean isFinished(Run run, StatusBoard board, PortfolioResult result) {
        Mandate mandate = result.mandate();
        return board.portfolio(mandate.id())
                .filter(status -> status.waitingFor().equals(Optional.of(mandate.lead()))
                        && status.through()
                                .filter(date ->
                                        !date.isBefore(run.feed(mandate.lead()).lastClose()))
                                .isPresent()
                        && status.last()
                                .map(last -> last.weights().getAsOf())
                                .equals(result.last().map(last -> last.weights().getAsOf()))
                        && status.lastDay().equals(result.days().stream().reduce((earlier, later) -> later)))
                .isPresent();
    }
}
