package dev.ridgelet.app.kafka;

import dev.ridgelet.internal.FailureException;
import dev.ridgelet.internal.Phrases;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Reads the committed records of some partitions. It joins no group, so it leaves nothing on the cluster. */
final class RecordReader implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration STALLED = Duration.ofMinutes(1);

    private final org.apache.kafka.clients.consumer.Consumer<byte[], byte[]> consumer;
    private final List<TopicPartition> partitions = new ArrayList<>();

    RecordReader(Cluster cluster, Map<String, Integer> partitionsByTopic, boolean fromBeginning) {
        partitionsByTopic.forEach((topic, count) ->
                IntStream.range(0, count).forEach(partition -> partitions.add(new TopicPartition(topic, partition))));
        consumer = cluster.consumer();
        consumer.assign(partitions);
        if (fromBeginning) {
            consumer.seekToBeginning(partitions);
        } else {
            consumer.endOffsets(partitions).forEach(consumer::seek);
        }
    }

    /** Passes on whatever arrives within a moment. */
    void poll(Consumer<ConsumerRecord<byte[], byte[]>> listener) {
        consumer.poll(POLL).forEach(listener);
    }

    /** Passes on everything that is committed now. */
    void drain(Consumer<ConsumerRecord<byte[], byte[]>> listener) {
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
