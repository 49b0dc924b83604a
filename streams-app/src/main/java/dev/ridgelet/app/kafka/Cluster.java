package dev.ridgelet.app.kafka;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ServiceSettings;
import dev.ridgelet.app.config.SourceSettings;
import dev.ridgelet.app.events.InputDecoder;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.FailureException;
import dev.ridgelet.serde.EventSerdes;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.StringSerializer;

/** A Kafka cluster, as one configuration uses it. */
public final class Cluster {
    private static final int ANSWER_WITHIN_MS = 20_000;

    private final Configuration configuration;
    private final String bootstrapServers;

    public Cluster(Configuration configuration, String bootstrapServers) {
        this.configuration = configuration;
        this.bootstrapServers = bootstrapServers;
    }

    public Configuration configuration() {
        return configuration;
    }

    public String bootstrapServers() {
        return bootstrapServers;
    }

    public String name(Topic topic) {
        return topic.named(configuration.topicPrefix());
    }

    public Serde<SpecificRecord> serde() {
        return EventSerdes.of(SpecificRecord.class, configuration.registry());
    }

    /** Creates those of the topics that are missing, and returns each one's number of partitions. */
    public Map<Topic, Integer> createTopics(Set<Topic> topics) {
        return administer(admin -> {
            Map<Topic, Integer> partitions = new EnumMap<>(Topic.class);
            Map<Topic, KafkaFuture<Void>> created = new EnumMap<>(Topic.class);
            for (Topic topic : new TreeSet<>(topics)) {
                OptionalInt existing = partitions(admin, name(topic));
                int count = existing.orElse(
                        switch (topic.role()) {
                            case FEED -> configuration.get(ServiceSettings.INPUT_PARTITIONS);
                            case OPERATOR -> partitions.getOrDefault(Topic.RETURNS, 1);
                            case OUTPUT -> 1;
                        });
                partitions.put(topic, count);
                if (existing.isEmpty()) {

                    created.put(
                            topic,
                            admin.createTopics(List.of(lasting(name(topic), count, mostBytes(topic))))
                                    .all());
                }
            }
            for (KafkaFuture<Void> creation : created.values()) {
                try {
                    creation.get();
                } catch (ExecutionException e) {
                    if (!(e.getCause() instanceof TopicExistsException)) {
                        throw e;
                    }
                }
            }
            return partitions;
        });
    }

    /** Kept for ever: input that expired unread would vanish, and weights are a record of what was traded. */
    private NewTopic lasting(String name, int partitions, int mostBytes) {
        return new NewTopic(
                        name,
                        partitions,
                        configuration.get(ServiceSettings.REPLICATION_FACTOR).shortValue())
                .configs(Map.of(
                        TopicConfig.CLEANUP_POLICY_CONFIG,
                        TopicConfig.CLEANUP_POLICY_DELETE,
                        TopicConfig.RETENTION_MS_CONFIG,
                        "-1",
                        TopicConfig.RETENTION_BYTES_CONFIG,
                        "-1",
                        TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
                        Integer.toString(mostBytes)));
    }

    /** Only for the embedded broker, on which nobody else can have made them. Elsewhere a missing one is most likely misspelt. */
    public void createSourceTopics() {
        List<NewTopic> missing = configuration.sources().stream()
                .map(source -> source.get(SourceSettings.TOPIC))
                .filter(name -> partitions(name).isEmpty())
                .map(name -> lasting(name, 1, mostBytes(Topic.RETURNS)))
                .toList();
        if (!missing.isEmpty()) {
            administer(admin -> admin.createTopics(missing).all().get());
        }
    }

    private static int mostBytes(Topic topic) {
        return switch (topic.role()) {
            case FEED, OPERATOR -> InputDecoder.MOST_BYTES + (1 << 20);
            case OUTPUT -> Topic.MOST_BYTES;
        };
    }

    /** Gives a topic more partitions. Another instance may be doing the same. */
    public void growTo(Topic topic, int partitions) {
        administer(admin -> {
            try {
                admin.createPartitions(Map.of(name(topic), NewPartitions.increaseTo(partitions)))
                        .all()
                        .get();
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof InvalidPartitionsException)) {
                    throw e;
                }
            }
            return partitions;
        });
    }

    /** The cluster's own identity, which no other cluster shares. */
    public String id() {
        return administer(admin -> admin.describeCluster().clusterId().get());
    }

    /** The number of partitions of a topic that the service must have created. */
    public int requiredPartitions(Topic topic) {
        return partitions(name(topic))
                .orElseThrow(() ->
                        new BadInputException("the topic " + name(topic) + " does not exist at " + bootstrapServers
                                + ". 'ridgelet serve' creates it; if that is running, check --topic-prefix"));
    }

    /** Empty if the topic does not exist. */
    public OptionalInt partitions(String topic) {
        return administer(admin -> partitions(admin, topic));
    }

    private static OptionalInt partitions(Admin admin, String topic) throws ExecutionException, InterruptedException {
        try {
            return OptionalInt.of(requireNonNull(admin.describeTopics(List.of(topic))
                            .allTopicNames()
                            .get()
                            .get(topic))
                    .partitions()
                    .size());
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return OptionalInt.empty();
            }
            throw e;
        }
    }

    /** The offsets after the last records, committed or not. */
    Map<TopicPartition, Long> endsOf(List<TopicPartition> partitions) {
        return administer(admin -> admin
                .listOffsets(partitions.stream()
                        .collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest())))
                .all()
                .get()
                .entrySet()
                .stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, end -> end.getValue().offset())));
    }

    /** How far the service has read its topics, in transactions that have committed. */
    Map<TopicPartition, Long> serviceOffsets() {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        administer(admin -> admin.listConsumerGroupOffsets(configuration.topicPrefix())
                        .partitionsToOffsetAndMetadata()
                        .get())
                .forEach((partition, offset) -> {
                    if (offset != null) {
                        offsets.put(partition, offset.offset());
                    }
                });
        return offsets;
    }

    /** Passes on every committed record of a topic, if it exists. */
    public void readAll(String topic, Consumer<ConsumerRecord<byte[], byte[]>> listener) {
        partitions(topic).ifPresent(count -> {
            try (RecordReader reader = new RecordReader(this, Map.of(topic, count), true)) {
                reader.drain(listener);
            }
        });
    }

    /** Deletes every topic under this prefix, internal ones too. Only for a prefix that this process made up. */
    public void deleteTopics() {
        String prefix = configuration.topicPrefix();
        administer(admin -> admin.deleteTopics(admin.listTopics().names().get().stream()
                        .filter(name -> name.startsWith(prefix + ".") || name.startsWith(prefix + "-"))
                        .toList())
                .all()
                .get());
    }

    private interface Administration<T> {
        T run(Admin admin) throws ExecutionException, InterruptedException;
    }

    private <T> T administer(Administration<T> work) {
        Map<String, Object> settings = settings(
                "admin.",
                Map.of(
                        AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
                        ANSWER_WITHIN_MS,
                        AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG,
                        ANSWER_WITHIN_MS / 2));
        try (Admin admin = client(() -> Admin.create(settings))) {
            return work.run(admin);
        } catch (ExecutionException e) {
            throw new FailureException(
                    e.getCause() instanceof TimeoutException
                            ? "no Kafka broker answered at " + bootstrapServers
                                    + ". Start one, as 'ridgelet serve' does, or check --bootstrap-servers and the security settings"
                            : "Kafka at " + bootstrapServers + " refused: " + FailureException.rootMessage(e),
                    e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** An idempotent producer, so that retries keep a market's events in order. */
    public Producer<String, byte[]> producer() {
        return client(() -> new KafkaProducer<>(
                settings(
                        "producer.",
                        Map.of(
                                ProducerConfig.MAX_REQUEST_SIZE_CONFIG,
                                Topic.MOST_BYTES,
                                ProducerConfig.COMPRESSION_TYPE_CONFIG,
                                "lz4",
                                ProducerConfig.BATCH_SIZE_CONFIG,
                                256 << 10)),
                new StringSerializer(),
                new ByteArraySerializer()));
    }

    /** A consumer of committed records, in no group. */
    public org.apache.kafka.clients.consumer.Consumer<byte[], byte[]> consumer() {
        Map<String, Object> settings = settings(
                "consumer.",
                Map.of(
                        ConsumerConfig.ISOLATION_LEVEL_CONFIG,
                        "read_committed",
                        ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
                        false,
                        ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                        "earliest",
                        ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                        100));
        settings.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
        settings.remove(ConsumerConfig.GROUP_PROTOCOL_CONFIG);
        return client(() -> new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
    }

    /** The defaults, then the user's settings, then those with this client's prefix. */
    private Map<String, Object> settings(String prefix, Map<String, Object> defaults) {
        Map<String, Object> settings = new HashMap<>(defaults);
        settings.putAll(configuration.kafka());
        configuration.kafka().forEach((name, value) -> {
            if (name.startsWith(prefix)) {
                settings.put(name.substring(prefix.length()), value);
            }
        });
        settings.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
        return settings;
    }

    /** A client that cannot even be made has a bad setting. */
    public static <T> T client(Supplier<T> make) {
        try {
            return make.get();
        } catch (KafkaException e) {
            Throwable cause = requireNonNullElse(e.getCause(), e);
            throw new BadInputException("--bootstrap-servers or a kafka setting is wrong: "
                    + BadInputException.printable(String.valueOf(cause.getMessage())));
        }
    }
}
