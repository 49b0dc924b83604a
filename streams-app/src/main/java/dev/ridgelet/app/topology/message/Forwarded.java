package dev.ridgelet.app.topology.message;

import dev.ridgelet.app.events.OutputEvent;
import java.util.List;

/** What a processor forwards: an event to publish, or a message for the shards. */
public sealed interface Forwarded permits Forwarded.Publish, ShardInput {
    /** What goes to the output topics. */
    List<OutputEvent> forTopics();

    /** What goes to the topic between the stages. */
    List<ShardInput> forShards();

    /** An event on its way to its output topic. */
    record Publish(OutputEvent event) implements Forwarded {
        @Override
        public List<OutputEvent> forTopics() {
            return List.of(event);
        }

        @Override
        public List<ShardInput> forShards() {
            return List.of();
        }
    }
}
