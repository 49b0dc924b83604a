package dev.ridgelet.app.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.events.TopicLimits;
import dev.ridgelet.serde.EventSerdes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;

/** The whole topology on Kafka's test driver, with its real stores. */
public final class Driver implements AutoCloseable {
    static final Instant NOW = Instant.parse("2026-01-15T12:00:00Z");
    static final String US = "portfolios: {us: {markets: [US], window: 10}}";

    private final Serde<SpecificRecord> serde = EventSerdes.of(SpecificRecord.class, Map.of());
    private final TopologyTestDriver driver;
    private final TestInputTopic<byte[], byte[]> input;
    private final Output output = new Output();
    private final List<Instant> outputStamps = new ArrayList<>();

    Driver(String yaml) {
        Properties settings = new Properties();
        settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        Topology topology = RidgeletTopology.build(
                Output.configuration("shards: 1\n" + yaml),
                1,
                TopicLimits.of(Topic.MOST_BYTES),
                serde,
                Runnable::run,
                NOW,
                Rig.LASTING_TOPICS,
                new Monitor() {});
        driver = new TopologyTestDriver(topology, settings, NOW);
        input = driver.createInputTopic("ridgelet.returns", new ByteArraySerializer(), new ByteArraySerializer());
    }

    public static Output run(String yaml, List<SpecificRecord> events) {
        try (Driver driver = new Driver(yaml)) {
            return driver.send(events).output();
        }
    }

    Driver send(List<? extends SpecificRecord> events) {
        events.forEach(event -> send(event, NOW));
        return this;
    }

    Driver send(SpecificRecord event, Instant stamp) {
        input.pipeInput(
                event.get(0).toString().getBytes(UTF_8), serde.serializer().serialize("", event), stamp);
        return this;
    }

    Driver sendRaw(String key, byte[] value) {
        input.pipeInput(key == null ? null : key.getBytes(UTF_8), value, NOW);
        return this;
    }

    /** Everything published so far, once no work is left. */
    Output output() {
        for (int before = -1, quiet = 0; quiet < 3; quiet = output.events.size() == before ? quiet + 1 : 0) {
            before = output.events.size();
            driver.advanceWallClockTime(Duration.ofMillis(5));
            for (Topic topic : Topic.outputs()) {
                driver.createOutputTopic(topic.named("ridgelet"), new StringDeserializer(), serde.deserializer())
                        .readRecordsToList()
                        .forEach(record -> {
                            output.add(OutputEvent.of(topic, record.value()));
                            outputStamps.add(record.getRecordTime());
                        });
            }
        }
        return output;
    }

    List<Instant> outputStamps() {
        output();
        return outputStamps;
    }

    Set<String> internalTopics() {
        return driver.producedTopicNames().stream()
                .filter(name -> !name.startsWith("ridgelet."))
                .collect(Collectors.toSet());
    }

    @Override
    public void close() {
        driver.close();
    }
}
