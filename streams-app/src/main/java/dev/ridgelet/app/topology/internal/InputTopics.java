package dev.ridgelet.app.topology.internal;

import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.TopicPartition;

/**
 * What only the cluster knows of the input topics. An id tells a topic from an earlier one of the same name, whose offsets meant other
 * records.
 *
 * @param idsAtStart as they were when this instance started
 * @param idNow asks the cluster
 * @param groupOffsets asks the cluster for the next offset that the service's group is to read in each partition
 */
public record InputTopics(
        Map<String, String> idsAtStart, UnaryOperator<String> idNow, Supplier<Map<TopicPartition, Long>> groupOffsets) {

    String idOf(String topic) {
        return idsAtStart.getOrDefault(topic, "");
    }
}
