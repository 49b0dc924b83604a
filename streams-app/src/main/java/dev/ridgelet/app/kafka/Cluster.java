package dev.ridgelet.app.kafka;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.SourceSettings;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.FailureException;
import dev.ridgelet.serde.EventSerdes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.StringSerializer;

/** A Kafka cluster, as one configuration uses it. */
public record Cluster(Configuration configuration, String bootstrapServers) {
    private static final int ANSWER_WITHIN_MS = 20_000;

    static final String COMPRESSION = "lz4";

    /**
     * For every producer, the service's too. One request at a time: if a broker turns a batch away for the moment, as it does while a
     * topic is new or the last transaction is still ending, the next batch would arrive out of sequence. At best that is logged as an
     * error, and on a new topic it can lose the first batch (KAFKA-15591).
     */
    public static final Map<String, Object> PRODUCER_DEFAULTS = Map.of(
            ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION,
            1,
            ProducerConfig.MAX_REQUEST_SIZE_CONFIG,
            Topic.MOST_BYTES,
            ProducerConfig.COMPRESSION_TYPE_CONFIG,
            COMPRESSION,
            ProducerConfig.BATCH_SIZE_CONFIG,
            256 << 10);

    public String name(Topic topic) {
        return topic.named(configuration.topicPrefix());
    }

    public Serde<SpecificRecord> serde() {
        return EventSerdes.of(SpecificRecord.class, configuration.registry());
    }

    /** Creates those of the topics that are missing. */
    public void createTopics(Set<Topic> wanted) {
        withTopics(topics -> topics.createMissing(topics.plans(wanted)));
    }

    /** Creates every topic that the service lacks, and tells what they all are like. */
    public TopicSurvey prepareTopics() {
        return withTopics(Topics::prepare);
    }

    /** What {@link #prepareTopics} would give. It changes nothing. */
    public TopicSurvey foreseeTopics() {
        return withTopics(Topics::foresee);
    }

    /** Only for the embedded broker, on which nobody else can have made them. Elsewhere a missing one is most likely misspelt. */
    public void createSourceTopics() {
        List<TopicPlan> plans = configuration.sources().stream()
                .map(source -> new TopicPlan(source.get(SourceSettings.TOPIC), TopicPlan.Purpose.INPUT, 1))
                .toList();
        if (!plans.isEmpty()) {
            withTopics(topics -> topics.createMissing(plans));
        }
    }

    /** The cluster's own identity, which no other cluster shares. */
    public String id() {
        return administer(admin -> Topics.await(admin.describeCluster().clusterId()));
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
        return withTopics(topics -> topics.describe(topic)).stream()
                .mapToInt(found -> found.partitions().size())
                .findFirst();
    }

    /** Of those that exist. A topic that is deleted and made again gets another. */
    public Map<String, String> topicIds(List<String> names) {
        return withTopics(topics -> names.stream()
                .distinct()
                .flatMap(name -> topics.describe(name).stream())
                .collect(Collectors.toMap(
                        TopicDescription::name, found -> found.topicId().toString())));
    }

    /** The offsets after the last records, committed or not. */
    Map<TopicPartition, Long> endsOf(List<TopicPartition> partitions) {
        Map<TopicPartition, OffsetSpec> latest =
                partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest()));
        return administer(admin -> Topics.await(admin.listOffsets(latest).all())).entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, end -> end.getValue().offset()));
    }

    /** How far the service has read its topics, in transactions that have committed. */
    public Map<TopicPartition, Long> serviceOffsets() {
        String group = configuration.topicPrefix();
        return administer(admin ->
                        Topics.await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata()))
                .entrySet()
                .stream()
                .filter(read -> read.getValue() != null)
                .collect(Collectors.toMap(
                        Map.Entry::getKey, read -> read.getValue().offset()));
    }

    /** Whether any instance of the service is in its group; empty if the cluster does not say. */
    Optional<Boolean> isServiceRunning() {
        String group = configuration.topicPrefix();
        return administer(admin -> {
            try {
                return Optional.ofNullable(Topics.await(admin.describeConsumerGroups(List.of(group))
                                        .all())
                                .get(group))
                        .map(found -> !found.members().isEmpty());
            } catch (AuthorizationException | GroupIdNotFoundException e) {
                return Optional.empty();
            }
        });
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
        administer(admin -> {
            List<String> own = Topics.await(admin.listTopics().names()).stream()
                    .filter(name -> name.startsWith(prefix + ".") || name.startsWith(prefix + "-"))
                    .toList();
            return Topics.await(admin.deleteTopics(own).all());
        });
    }

    private <T> T withTopics(Function<Topics, T> work) {
        return administer(admin -> work.apply(new Topics(admin, configuration)));
    }

    private <T> T administer(Function<Admin, T> work) {
        Map<String, Object> settings = settings(
                "admin.",
                Map.of(
                        AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
                        ANSWER_WITHIN_MS,
                        AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG,
                        ANSWER_WITHIN_MS / 2));
        try (Admin admin = client(() -> Admin.create(settings))) {
            return work.apply(admin);
        } catch (InterruptException e) {
            throw e;
        } catch (TimeoutException e) {
            throw new FailureException(
                    "no Kafka broker answered at " + bootstrapServers
                            + ". Start one, as 'ridgelet serve' does, or check --bootstrap-servers and the security settings",
                    e);
        } catch (KafkaException e) {
            throw new FailureException(
                    "Kafka at " + bootstrapServers + " refused: " + FailureException.rootMessage(e), e);
        }
    }

    /** An idempotent producer, so that retries keep a market's events in order. */
    public Producer<String, byte[]> producer() {
        return client(() -> new KafkaProducer<>(
                settings("producer.", PRODUCER_DEFAULTS), new StringSerializer(), new ByteArraySerializer()));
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
        // These clients live for moments, and nobody reads their metrics.
        settings.put(CommonClientConfigs.METRIC_REPORTER_CLASSES_CONFIG, "");
        settings.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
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
