package dev.ridgelet.app.service;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ServiceSettings;
import dev.ridgelet.app.config.SourceSettings;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.kafka.Cluster;
import dev.ridgelet.app.kafka.CommandSender;
import dev.ridgelet.app.topology.Monitor;
import dev.ridgelet.app.topology.RidgeletTopology;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.FailureException;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.serde.EventSerdes;
import dev.ridgelet.serde.RegistryReader;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.HashMap;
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
import org.apache.kafka.common.config.TopicConfig;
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

/** Runs the topology on a cluster, exactly once. */
public final class StreamsRunner implements AutoCloseable {
    private static final Duration CLOSE_WITHIN = Duration.ofSeconds(20);

    private final Configuration configuration;
    private final KafkaStreams streams;
    private final ExecutorService estimation;
    private final CompletableFuture<Throwable> failure = new CompletableFuture<>();

    /**
     * Creates any missing topics, and prepares to {@link #start}.
     *
     * @param defaults Streams settings that the user's own may replace
     */
    public StreamsRunner(Cluster cluster, Path stateFolder, Map<String, String> defaults, Monitor monitor) {
        configuration = cluster.configuration();
        Map<Topic, Integer> partitions = cluster.createTopics(EnumSet.allOf(Topic.class));
        int inputPartitions = requireNonNull(partitions.get(Topic.RETURNS));
        partitions.forEach((topic, count) -> {
            if (topic.role() == Topic.Role.OPERATOR && count < inputPartitions) {
                cluster.growTo(topic, inputPartitions);
            }
        });
        checkShards(cluster);
        checkSources(cluster);
        Instant startedAt = Instant.now();
        try (CommandSender sender = new CommandSender(cluster, inputPartitions)) {
            sender.sync(startedAt);
        }
        // A registry outage is waited out for as long as it lasts: the records are good, and nothing else could be done
        // with them.
        Map<String, Object> registry = new HashMap<>(configuration.registry());
        registry.put("schema.registry.retry.ms", Long.MAX_VALUE);
        estimation = Executors.newWorkStealingPool();
        Serde<SpecificRecord> events = EventSerdes.of(SpecificRecord.class, registry);

        Topology topology = RidgeletTopology.withSources(
                RidgeletTopology.build(configuration, inputPartitions, events, estimation, startedAt, monitor),
                configuration,
                events,
                new RegistryReader(registry),
                monitor);
        streams = Cluster.client(() -> new KafkaStreams(topology, settings(cluster, stateFolder, defaults)));
        // Carrying on would commit whatever a processor had half done, so any surprise stops this instance.
        streams.setUncaughtExceptionHandler(e -> {
            failure.complete(e);
            return StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
        streams.setStateListener((state, previous) -> {
            if (state == KafkaStreams.State.ERROR) {
                failure.complete(new IllegalStateException("Kafka Streams has stopped"));
            }
        });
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

    static void checkShards(Cluster cluster) {
        String prefix = cluster.configuration().topicPrefix();
        int configured = cluster.configuration().get(ServiceSettings.SHARDS);
        int shards = cluster.partitions(RidgeletTopology.updatesTopic(prefix)).orElse(configured);
        if (shards != configured) {
            throw new BadInputException(
                    "shards is " + configured + ", but the state under the prefix " + prefix + " was made with "
                            + shards + ". Set shards: " + shards + ", or start afresh under another topic-prefix");
        }
    }

    private Properties settings(Cluster cluster, Path stateFolder, Map<String, String> defaults) {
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
        settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Topic.MOST_BYTES);
        settings.put(ProducerConfig.BUFFER_MEMORY_CONFIG, 2L * Topic.MOST_BYTES);
        settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 256 << 10);
        settings.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
        settings.put(StreamsConfig.topicPrefix(TopicConfig.MAX_MESSAGE_BYTES_CONFIG), Topic.MOST_BYTES);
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

    /** Whether this instance has its tasks, with their state restored. */
    public boolean isReady() {
        return isLive() && streams.state() == KafkaStreams.State.RUNNING;
    }

    /** Throws if the topology has failed. */
    public void check() {
        if (!isLive()) {
            Throwable cause = failure.join();
            for (Throwable inner = cause; inner != null; inner = inner.getCause()) {
                if (inner instanceof FailureException known) {
                    throw known;
                }
            }
            throw new FailureException("the topology stopped: " + FailureException.rootMessage(cause), cause);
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
        streams.close(CloseOptions.timeout(CLOSE_WITHIN)
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
        estimation.shutdownNow();
    }
}
