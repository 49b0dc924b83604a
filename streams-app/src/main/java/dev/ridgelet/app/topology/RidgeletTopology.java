package dev.ridgelet.app.topology;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ServiceSettings;
import dev.ridgelet.app.config.SourceSettings;
import dev.ridgelet.app.events.Forwarded;
import dev.ridgelet.app.events.InternalTopic;
import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.events.TopicLimits;
import dev.ridgelet.app.events.VendorBars;
import dev.ridgelet.app.topology.internal.InputTopics;
import dev.ridgelet.app.topology.message.ShardInput;
import dev.ridgelet.app.topology.store.StoredDays;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.Notice;
import dev.ridgelet.internal.settings.SettingValues;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.RecordContext;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.state.Stores;

/** Wires the two stages together. Every name here is part of the stored format. */
public final class RidgeletTopology {
    static final String MARKET_STATE = InternalTopic.MARKET_STATE.stem();
    static final String MARKET_DAYS = InternalTopic.MARKET_DAYS.stem();
    static final String SHARD_DAYS = InternalTopic.SHARD_DAYS.stem();

    /** The store whose host owns a portfolio. */
    public static final String SHARD_STATE = InternalTopic.SHARD_STATE.stem();

    /** The service creates its changelogs itself. If one goes missing later, Streams must not make it anew with a retention. */
    private static final Map<String, String> CHANGELOG =
            Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);

    private RidgeletTopology() {}

    /**
     * Builds the topology.
     *
     * @param inputPartitions how many partitions the returns topic really has
     * @param estimation runs estimations, away from the stream threads and their transactions
     * @param startedAt the time of the sync that this instance sends to every partition of the commands as it starts
     */
    public static Topology build(
            Configuration configuration,
            int inputPartitions,
            TopicLimits limits,
            Serde<SpecificRecord> events,
            Executor estimation,
            Instant startedAt,
            InputTopics ids,
            Monitor monitor) {
        String prefix = configuration.topicPrefix();
        StreamsBuilder builder = new StreamsBuilder();
        List.of(MARKET_STATE, SHARD_STATE)
                .forEach(name -> builder.addStateStore(Stores.keyValueStoreBuilder(
                                Stores.persistentKeyValueStore(name), Serdes.String(), Serdes.ByteArray())
                        .withCachingEnabled()
                        .withLoggingEnabled(CHANGELOG)));
        List.of(MARKET_DAYS, SHARD_DAYS)
                .forEach(name -> builder.addStateStore(
                        Stores.windowStoreBuilder(StoredDays.supplier(name), Serdes.String(), Serdes.ByteArray())
                                .withLoggingEnabled(CHANGELOG)));

        // Bytes in, so that no record can fail before it is in hand.
        TimestampExtractor timestamps =
                (record, streamTime) -> limits.stamp(record.timestamp(), System.currentTimeMillis());
        KStream<String, Forwarded> closed = builder.stream(
                        List.of(
                                Topic.RETURNS.named(prefix),
                                Topic.COMMANDS.named(prefix),
                                Topic.POSITIONS.named(prefix)),
                        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                                .withTimestampExtractor(timestamps)
                                .withName("returns"))
                .process(
                        () -> new MarketProcessor(
                                configuration, inputPartitions, limits, events.deserializer(), ids, monitor),
                        Named.as("close-days"),
                        MARKET_STATE,
                        MARKET_DAYS);
        publish("market", closed, prefix, limits, events);

        KStream<String, Forwarded> results = closed.flatMapValues(
                        forwarded -> forwarded.only(ShardInput.class), Named.as("closed-days"))
                .repartition(Repartitioned.<String, ShardInput>as(InternalTopic.MARKET_UPDATES.stem())
                        .withKeySerde(Serdes.String())
                        .withValueSerde(ShardInput.serde())
                        .withNumberOfPartitions(configuration.get(ServiceSettings.SHARDS))
                        .withStreamPartitioner(new Shards()))
                .process(
                        () -> new ShardProcessor(configuration, limits, estimation, startedAt, ids, monitor),
                        Named.as("rebalance"),
                        SHARD_STATE,
                        SHARD_DAYS);
        publish("portfolio", results, prefix, limits, events);
        results.flatMapValues(forwarded -> forwarded.only(ShardInput.class), Named.as("wakes"))
                .to(
                        InternalTopic.MARKET_UPDATES.named(prefix),
                        Produced.with(Serdes.String(), ShardInput.serde(), new Shards())
                                .withName("publish-wakes"));
        return builder.build();
    }

    /** They come after the two stages, whose tasks therefore keep their numbers and their stores. */
    public static Topology withSources(
            Topology topology,
            Configuration configuration,
            TopicLimits limits,
            Serde<SpecificRecord> events,
            VendorBars.Avro avro,
            InputTopics ids,
            Monitor monitor) {
        String prefix = configuration.topicPrefix();
        for (SettingValues source : configuration.sources()) {
            String name = "source-" + source.get(SourceSettings.MARKET);
            topology.addSource(
                            AutoOffsetReset.earliest(),
                            name,
                            new WallclockTimestampExtractor(),
                            new ByteArrayDeserializer(),
                            new ByteArrayDeserializer(),
                            source.get(SourceSettings.TOPIC))
                    .addProcessor(
                            name + "/read",
                            () -> new SourceProcessor(new VendorBars(source, avro), limits, ids, monitor),
                            name)
                    .addSink(
                            name + "/copy",
                            (String key, SpecificRecord event, RecordContext context) -> (event instanceof DeadLetter
                                            ? Topic.DEAD_LETTERS
                                            : event instanceof Notice ? Topic.NOTICES : Topic.RETURNS)
                                    .named(prefix),
                            new StringSerializer(),
                            events.serializer(),
                            name + "/read");
        }
        return topology;
    }

    private static final class Shards implements StreamPartitioner<String, ShardInput> {
        @Override
        @SuppressWarnings("removal") // Deprecated, but still the interface's one abstract method.
        public Optional<Set<Integer>> partitions(String topic, String key, ShardInput update, int shards) {
            return Optional.of(update.recipients(key, shards));
        }
    }

    private static void publish(
            String stage,
            KStream<String, Forwarded> stream,
            String prefix,
            TopicLimits limits,
            Serde<SpecificRecord> events) {
        stream.flatMapValues(
                        forwarded -> forwarded.only(OutputEvent.class).stream()
                                .map(limits::fit)
                                .toList(),
                        Named.as(stage + "-events"))
                .to(
                        (key, event, context) -> event.topic().named(prefix),
                        Produced.with(Serdes.String(), unwrapping(events)).withName("publish-" + stage + "-events"));
    }

    private static Serde<OutputEvent> unwrapping(Serde<SpecificRecord> events) {
        Serializer<OutputEvent> serializer = new Serializer<>() {
            @Override
            public byte[] serialize(String topic, OutputEvent event) {
                return events.serializer().serialize(topic, event.avro());
            }

            @Override
            public byte[] serialize(String topic, Headers headers, OutputEvent event) {
                return events.serializer().serialize(topic, headers, event.avro());
            }
        };
        return Serdes.serdeFrom(serializer, (topic, bytes) -> {
            throw new UnsupportedOperationException("the topology never reads " + topic);
        });
    }
}
