package dev.ridgelet.app.kafka;

import dev.ridgelet.app.events.InputDecoder;
import dev.ridgelet.app.events.InternalTopic;
import dev.ridgelet.app.events.Topic;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.config.TopicConfig;

/** One of the service's topics, as Ridgelet would have it. */
record TopicPlan(String name, Purpose purpose, int partitions) {
    private static final int RENTED_BYTES = 8 << 20;

    enum Purpose {
        INPUT("records that the service has not read yet"),
        OUTPUT("published events"),
        BOOKS("the portfolios' books"),
        UPDATES("closed days that a shard has not read yet"),
        CHANGELOG("the service's state");

        /** What is lost if the topic drops records. */
        final String content;

        Purpose(String content) {
            this.content = content;
        }
    }

    static TopicPlan of(Topic topic, String prefix, int partitions) {
        Purpose output = topic == Topic.BOOKS ? Purpose.BOOKS : Purpose.OUTPUT;
        return new TopicPlan(
                topic.named(prefix), topic.role() == Topic.Role.OUTPUT ? output : Purpose.INPUT, partitions);
    }

    static TopicPlan of(InternalTopic topic, String prefix, int partitions) {
        return new TopicPlan(
                topic.named(prefix), topic.isChangelog() ? Purpose.CHANGELOG : Purpose.UPDATES, partitions);
    }

    /** Whether only the last record of each key matters. */
    boolean isCompacted() {
        return purpose == Purpose.CHANGELOG || purpose == Purpose.BOOKS;
    }

    String cleanupPolicy() {
        return isCompacted() ? TopicConfig.CLEANUP_POLICY_COMPACT : TopicConfig.CLEANUP_POLICY_DELETE;
    }

    /** The values to ask for, the best first. A cluster may refuse all of a setting's, and its own default then stands. */
    Map<String, List<Object>> wishes() {
        Map<String, List<Object>> wishes = new LinkedHashMap<>();
        // Input that expired unread would vanish, and weights are a record of what was traded.
        wishes.put(TopicConfig.RETENTION_MS_CONFIG, List.of(-1));
        wishes.put(TopicConfig.RETENTION_BYTES_CONFIG, List.of(-1));
        wishes.put(
                TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
                List.of(
                        purpose == Purpose.INPUT ? InputDecoder.MOST_BYTES + (1 << 20) : Topic.MOST_BYTES,
                        RENTED_BYTES,
                        RENTED_BYTES / 2,
                        RENTED_BYTES / 4));
        if (purpose == Purpose.INPUT) {
            // Kafka's consumer unpacks a record before Ridgelet sees it, so only the broker can keep a huge one from
            // the heap.
            wishes.put(TopicConfig.MAX_DECOMPRESSED_MESSAGE_BYTES_CONFIG, List.of(Topic.MOST_BYTES));
        }
        // Small segments let compaction and purging start early.
        if (isInternal() || isCompacted()) {
            wishes.put(TopicConfig.SEGMENT_BYTES_CONFIG, List.of(2 * Topic.MOST_BYTES));
        }
        if (isCompacted()) {
            wishes.put(TopicConfig.SEGMENT_MS_CONFIG, List.of(TimeUnit.DAYS.toMillis(1)));
        }
        return wishes;
    }

    boolean isInternal() {
        return purpose == Purpose.UPDATES || purpose == Purpose.CHANGELOG;
    }
}
