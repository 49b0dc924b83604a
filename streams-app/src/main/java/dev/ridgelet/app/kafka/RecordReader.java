package dev.ridgelet.app.kafka;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.FailureException;
import dev.ridgelet.internal.Phrases;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Reads the committed records of some partitions. It joins no group, so it leaves nothing on the cluster. */
final class RecordReader implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration STALLED = Duration.ofMinutes(1);

    private final org.apache.kafka.clients.consumer.Consumer<byte[], byte[]> consumer;
    private final Cluster cluster;
    private final List<TopicPartition> partitions;

    RecordReader(Cluster cluster, List<TopicPartition> partitions) {
        this.cluster = cluster;
        this.partitions = partitions;
        consumer = cluster.consumer();
        consumer.assign(partitions);
    }

    RecordReader(Cluster cluster, Map<String, Integer> partitionsByTopic, boolean fromBeginning) {
        this(
                cluster,
                partitionsByTopic.entrySet().stream()
                        .flatMap(topic -> IntStream.range(0, topic.getValue())
                                .mapToObj(partition -> new TopicPartition(topic.getKey(), partition)))
                        .toList());
        if (fromBeginning) {
            consumer.seekToBeginning(partitions);
        } else {
            consumer.endOffsets(partitions).forEach(consumer::seek);
        }
    }

    /** One record by its place; empty if it has been deleted. */
    static Optional<ConsumerRecord<byte[], byte[]>> readOne(Cluster cluster, TopicPartition partition, long offset) {
        try (RecordReader reader = new RecordReader(cluster, List.of(partition))) {
            reader.consumer.seek(partition, offset);
            List<ConsumerRecord<byte[], byte[]>> read = new ArrayList<>();
            long end = requireNonNull(
                    reader.consumer.endOffsets(List.of(partition)).get(partition));
            reader.drainTo(Map.of(partition, Math.min(offset + 1, end)), read::add);
            return read.stream().filter(record -> record.offset() == offset).findFirst();
        }
    }

    /** The offset of the last committed record of each partition that has any. Those after it may be transactions' markers. */
    Map<TopicPartition, Long> lastOffsets(List<TopicPartition> wanted) {
        consumer.assign(wanted);
        Map<TopicPartition, Long> firsts = consumer.beginningOffsets(wanted);
        Map<TopicPartition, Long> ends = new HashMap<>(consumer.endOffsets(wanted));
        ends.entrySet().removeIf(end -> end.getValue().equals(firsts.get(end.getKey())));
        Map<TopicPartition, Long> found = new HashMap<>();
        for (long back = 1; !ends.isEmpty(); back *= 8) {
            long reach = back;
            consumer.assign(ends.keySet());
            ends.forEach((partition, end) ->
                    consumer.seek(partition, Math.max(requireNonNull(firsts.get(partition)), end - reach)));
            drainTo(ends, record -> found.put(new TopicPartition(record.topic(), record.partition()), record.offset()));
            ends.entrySet()
                    .removeIf(end -> found.containsKey(end.getKey())
                            || end.getValue() - reach <= requireNonNull(firsts.get(end.getKey())));
        }
        consumer.assign(partitions);
        return found;
    }

    /** Passes on whatever arrives within a moment. */
    void poll(Consumer<ConsumerRecord<byte[], byte[]>> listener) {
        consumer.poll(POLL).forEach(listener);
    }

    /** Passes on everything that is committed now. */
    void drain(Consumer<ConsumerRecord<byte[], byte[]>> listener) {
        drainTo(consumer.endOffsets(partitions), listener);
    }

    /** The same, but it also waits for the transactions that are open now. Each partition learns of a commit in its own time. */
    void drainOpenTransactions(Consumer<ConsumerRecord<byte[], byte[]>> listener) {
        drainTo(cluster.endsOf(partitions), listener);
    }

    private void drainTo(Map<TopicPartition, Long> ends, Consumer<ConsumerRecord<byte[], byte[]>> listener) {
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
        // It has nothing to commit, and would only wait for its last fetch.
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
