package dev.ridgelet.app.examples;

import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.serde.EventDeserializer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** The example in docs/orders.md. */
public final class WeightsConsumer {
    private WeightsConsumer() {}

    public static TargetWeights firstWeights(String servers) {
        // docs: start
        Map<String, Object> settings = Map.of(
                "bootstrap.servers", servers,
                "group.id", "my-orders",
                "isolation.level", "read_committed", // without this, aborted weights are visible
                "auto.offset.reset", "earliest");
        var values = new EventDeserializer<>(TargetWeights.class);
        try (var consumer = new KafkaConsumer<>(settings, new StringDeserializer(), values)) {
            consumer.subscribe(List.of("ridgelet.weights"));
            TargetWeights weights =
                    consumer.poll(Duration.ofMinutes(1)).iterator().next().value();
            // docs: end
            return weights;
        }
    }
}
