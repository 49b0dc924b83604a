package dev.ridgelet.app.service;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ServiceSettings;
import dev.ridgelet.app.config.SourceSettings;
import dev.ridgelet.app.events.InternalTopic;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.events.TopicLimits;
import dev.ridgelet.app.kafka.Cluster;
import dev.ridgelet.app.kafka.CommandSender;
import dev.ridgelet.app.kafka.TopicSurvey;
import dev.ridgelet.app.topology.Monitor;
import dev.ridgelet.app.topology.RidgeletTopology;
import dev.ridgelet.app.topology.internal.InputTopics;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.FailureException;
import dev.ridgelet.internal.settings.SettingValues;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KeyQueryMetadata;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.apache.kafka.streams.state.HostInfo;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the topology on a cluster, exactly once. */
public final class StreamsRunner implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StreamsRunner.class);
    private static final Duration CLOSE_WITHIN = Duration.ofSeconds(20);
    private static final int MOST_LOST_TRANSACTIONS = 3;

    private final Configuration configuration;
    private final KafkaStreams streams;
    private final ExecutorService estimation;
    private final PatientRegistry registry;
    private final List<Instant> lostTransactions = new ArrayList<>();
    private final CompletableFuture<Throwable> failure = new CompletableFuture<>();

    /**
     * Creates any missing topics, and prepares to {@link #start}.
     *
     * @param defaults Streams settings that the user's own may replace
     */
    public StreamsRunner(Cluster cluster, Path stateFolder, Map<String, String> defaults, Monitor monitor) {
        configuration = cluster.configuration();
        checkSources(cluster);
        registry = new PatientRegistry(configuration.registry(), monitor);
        TopicSurvey topics = cluster.prepareTopics();
        topics.risks().forEach(LOG::warn);
        topics.remarks().forEach(LOG::info);
        monitor.topicsChecked(topics.risks());
        int inputPartitions = topics.inputPartitions();
        TopicLimits limits = topics.limits();
        InputTopics ids = new InputTopics(
                cluster.topicIds(inputTopics(cluster)),
                topic -> cluster.topicIds(List.of(topic)).getOrDefault(topic, ""),
                cluster::serviceOffsets);
        Instant startedAt = Instant.now();
        try (CommandSender sender = new CommandSender(cluster, inputPartitions)) {
            sender.sync(startedAt);
        }

        estimation = Executors.newWorkStealingPool();
        Serde<SpecificRecord> events = registry.events();

        Topology topology = RidgeletTopology.withSources(
                RidgeletTopology.build(
                        configuration, inputPartitions, limits, events, estimation, startedAt, ids, monitor),
                configuration,
                limits,
                events,
                registry.vendors(),
                ids,
                monitor);
        streams = Cluster.client(() -> new KafkaStreams(topology, settings(cluster, limits, stateFolder, defaults)));
        // Carrying on would commit whatever a processor had half done, so any surprise stops this instance.
        streams.setUncaughtExceptionHandler(e -> {
            if (isLostTransaction(e)) {
                LOG.warn(
                        "Kafka gave up this instance's transaction, as it does after a long stall. The work since the last commit is done again.");
                return StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.REPLACE_THREAD;
            }
            failure.complete(e);
            return StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
        streams.setStateListener((state, previous) -> {
            if (state == KafkaStreams.State.ERROR) {
                failure.complete(new IllegalStateException("Kafka Streams has stopped"));
            }
        });
    }

    /**
     * Streams recovers by itself from most ways of losing a transaction, but not from this one. Nothing of it can be committed, so a
     * new thread may start from the last commit. If it happens again and again, something else is wrong.
     */
    private synchronized boolean isLostTransaction(Throwable failure) {
        boolean isLost = FailureException.causes(failure).anyMatch(InvalidTxnStateException.class::isInstance);
        lostTransactions.removeIf(time -> time.isBefore(Instant.now().minus(Duration.ofMinutes(10))));
        lostTransactions.add(Instant.now());
        return isLost && lostTransactions.size() <= MOST_LOST_TRANSACTIONS * configuration.get(ServiceSettings.THREADS);
    }

    private static List<String> inputTopics(Cluster cluster) {
        Configuration configuration = cluster.configuration();
        List<String> topics = new ArrayList<>(List.of(InternalTopic.MARKET_UPDATES.named(configuration.topicPrefix())));
        Stream.of(Topic.RETURNS, Topic.COMMANDS, Topic.POSITIONS)
                .map(cluster::name)
                .forEach(topics::add);
        configuration.sources().forEach(source -> topics.add(source.get(SourceSettings.TOPIC)));
        return topics;
    }

    static void checkSources(Cluster cluster) {
        for (SettingValues source : cluster.configuration().sources()) {
            String topic = source.get(SourceSettings.TOPIC);
            if (Stream.of(Topic.values()).map(cluster::name).anyMatch(topic::equals)) {
                throw new BadInputException("the source of " + source.get(SourceSettings.MARKET) + " is " + topic
                        + ", which is one of Ridgelet's own topics");
            }
            if (cluster.partitions(topic).isEmpty()) {
                throw new BadInputException("the topic " + topic + ", which is the source of "
                        + source.get(SourceSettings.MARKET) + ", does not exist at " + cluster.bootstrapServers()
                        + ". Create it, or correct the name");
            }
        }
    }

    private Properties settings(Cluster cluster, TopicLimits limits, Path stateFolder, Map<String, String> defaults) {
        Properties settings = new Properties();
        settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 200);
        // Finished estimations are noticed between polls.
        settings.put(StreamsConfig.POLL_MS_CONFIG, 10);
        // A command must not overtake returns that are on the broker and have yet to be fetched.
        settings.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, 0);
        settings.put(StreamsConfig.TASK_TIMEOUT_MS_CONFIG, Duration.ofHours(1).toMillis());
        settings.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 6000);
        settings.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 500);
        settings.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 8 << 20);
        settings.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 4 << 20);
        // A consumer has one fetch in flight to a broker. While that waits on an idle stage's topic, the busy stage
        // starves.
        settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 50);
        settings.putAll(Cluster.PRODUCER_DEFAULTS);
        settings.put(ProducerConfig.BUFFER_MEMORY_CONFIG, 2L * Topic.MOST_BYTES);
        int leastLimit =
                Math.min(limits.internalBytes(), Collections.min(limits.bytes().values()));
        settings.put(ProducerConfig.BATCH_SIZE_CONFIG, Math.min(256 << 10, leastLimit / 4));
        settings.putAll(FailurePlace.HANDLERS);
        settings.putAll(defaults);
        settings.putAll(configuration.kafka());

        settings.put(StreamsConfig.APPLICATION_ID_CONFIG, configuration.topicPrefix());
        settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, cluster.bootstrapServers());
        settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        settings.put(StreamsConfig.STATE_DIR_CONFIG, stateFolder.toString());
        settings.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, configuration.get(ServiceSettings.THREADS));
        settings.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, configuration.get(ServiceSettings.STANDBY_REPLICAS));
        settings.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, configuration.get(ServiceSettings.REPLICATION_FACTOR));
        return settings;
    }

    public void start() {
        registry.probe();
        streams.start();
    }

    KafkaStreams streams() {
        return streams;
    }

    /** The greatest lag of any input partition. Kafka's own metrics for this come and go with their partitions. */
    double lag() {
        return streams.metrics().entrySet().stream()
                .filter(metric -> metric.getKey().name().equals("records-lag")
                        && !metric.getKey().tags().getOrDefault("client-id", "").contains("restore"))
                .mapToDouble(metric -> ((Number) metric.getValue().metricValue()).doubleValue())
                .filter(Double::isFinite)
                .max()
                .orElse(0);
    }

    public boolean isLive() {
        return !failure.isDone();
    }

    /** Whether this instance has its tasks, with their state restored, and can work on them. */
    public boolean isReady() {
        return isLive() && streams.state() == KafkaStreams.State.RUNNING && !registry.isWaiting();
    }

    /** Throws if the topology has failed. */
    public void check() {
        if (!isLive()) {
            Throwable cause = failure.join();
            String why = FailureException.causes(cause)
                    .filter(FailureException.class::isInstance)
                    .findFirst()
                    .map(Throwable::getMessage)
                    .orElse("the topology stopped: " + FailureException.rootMessage(cause));
            throw new FailureException(why + FailurePlace.of(cause), cause);
        }
    }

    /** The HTTP address of the instance that runs a portfolio; empty while that is being decided. */
    Optional<HostInfo> ownerOf(String portfolio) {
        try {
            return Optional.ofNullable(streams.queryMetadataForKey(
                            RidgeletTopology.SHARD_STATE, portfolio, new StringSerializer()))
                    .map(KeyQueryMetadata::activeHost)
                    .filter(host -> host.port() > 0);
        } catch (IllegalStateException | StreamsException e) {
            return Optional.empty();
        }
    }

    /** Commits what is done, and hands this instance's tasks to the others at once. */
    @Override
    public void close() {
        registry.close();
        streams.close(CloseOptions.timeout(CLOSE_WITHIN)
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
        estimation.shutdownNow();
    }
}
