package dev.ridgelet.app.kafka;

import dev.ridgelet.app.events.Topic;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.FailureException;
import dev.ridgelet.internal.Phrases;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;

/** Reads the committed events of output topics. It joins no group, so it leaves nothing on the cluster. */
public final class EventReader implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration STALLED = Duration.ofMinutes(1);

    private final org.apache.kafka.clients.consumer.Consumer<byte[], byte[]> consumer;
    private final Deserializer<SpecificRecord> deserializer;
    private final List<TopicPartition> partitions = new ArrayList<>();

    public EventReader(Cluster cluster, Set<Topic> topics, boolean fromBeginning) {
        for (Topic topic : topics) {
            String name = cluster.name(topic);
            int count = cluster.partitions(name)
                    .orElseThrow(() -> new BadInputException(
                            "the topic " + name + " does not exist at " + cluster.bootstrapServers()
                                    + ". 'ridgelet serve' creates it; if that is running, check --topic-prefix"));
            IntStream.range(0, count).forEach(partition -> partitions.add(new TopicPartition(name, partition)));
        }
        deserializer = cluster.serde().deserializer();
        consumer = cluster.consumer();
        consumer.assign(partitions);
        if (fromBeginning) {
            consumer.seekToBeginning(partitions);
        } else {
            consumer.endOffsets(partitions).forEach(consumer::seek);
        }
    }

    /** Passes on whatever arrives within a moment. */
    public void poll(Consumer<SpecificRecord> listener) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
            SpecificRecord event;
            try {
                event = deserializer.deserialize(record.topic(), record.headers(), record.value());
            } catch (SerializationException e) {
                throw new FailureException(
                        record.topic() + ", partition " + record.partition() + ", offset " + record.offset() + ": "
                                + e.getMessage(),
                        e);
            }
            if (event != null) {
                listener.accept(event);
            }
        }
    }

    /** Passes on everything that is committed now. */
    public void drain(Consumer<SpecificRecord> listener) {
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        long lastLeft = Long.MAX_VALUE;
        long lastProgress = System.nanoTime();
        for (long left = left(ends); left > 0; left = left(ends)) {
            if (left < lastLeft) {
                lastLeft = left;
                lastProgress = System.nanoTime();
            } else if (System.nanoTime() - lastProgress > STALLED.toNanos()) {
                throw new FailureException(
                        "Kafka stopped answering with " + Phrases.count(left, "record") + " left to read");
            }
            poll(listener);
        }
    }

    private long left(Map<TopicPartition, Long> ends) {
        return ends.entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue() - consumer.position(end.getKey())))
                .sum();
    }

    @Override
    public void close() {
        consumer.close();
    }
}
