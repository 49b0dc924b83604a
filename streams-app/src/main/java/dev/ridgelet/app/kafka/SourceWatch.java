package dev.ridgelet.app.kafka;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/** Tells how far a vendor has written its topic, and whether the service has copied that much. Not thread-safe. */
public final class SourceWatch implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(200);
    private static final int MOST_POLLS = 25;

    private final Cluster cluster;
    private final Consumer<byte[], byte[]> consumer;

    public SourceWatch(Cluster cluster) {
        this.cluster = cluster;
        consumer = cluster.consumer();
    }

    public Map<TopicPartition, Long> ends(String topic) {
        return consumer.endOffsets(consumer.partitionsFor(topic).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList());
    }

    /** Offsets cannot just be compared, since a vendor's transactions leave markers that nobody reads. So this looks for a record. */
    public boolean isCopied(Map<TopicPartition, Long> ends) {
        Map<TopicPartition, Long> copied = cluster.serviceOffsets();
        consumer.assign(ends.keySet());
        ends.keySet().forEach(partition -> consumer.seek(partition, copied.getOrDefault(partition, 0L)));
        try {
            for (int poll = 0; poll < MOST_POLLS; poll++) {
                if (ends.entrySet().stream().allMatch(end -> consumer.position(end.getKey()) >= end.getValue())) {
                    return true;
                }
                ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
                if (ends.entrySet().stream()
                        .anyMatch(end -> records.records(end.getKey()).stream()
                                .anyMatch(record -> record.offset() < end.getValue()))) {
                    return false;
                }
            }
            return false;
        } finally {
            consumer.unsubscribe();
        }
    }

    @Override
    public void close() {
        consumer.close();
    }
}
