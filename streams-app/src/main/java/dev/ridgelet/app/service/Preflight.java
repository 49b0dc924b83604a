package dev.ridgelet.app.service;

import dev.ridgelet.app.config.ServiceSettings;
import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.kafka.Cluster;
import dev.ridgelet.app.topology.StoredState;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.serde.EventSerializer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.InvalidConfigurationException;

/** Tests a configuration against a cluster and the state stored there. It writes nothing, and may run beside the service. */
public final class Preflight {
    private Preflight() {}

    /**
     * Finds out what starting the service would do.
     *
     * @return a sentence for each thing that it would change
     * @throws BadInputException if it would not start, or would stop when it first publishes
     */
    public static List<String> check(Cluster cluster) {
        List<String> missing = Stream.of(Topic.values())
                .map(cluster::name)
                .filter(name -> cluster.partitions(name).isEmpty())
                .toList();
        StreamsRunner.checkShards(cluster);
        StreamsRunner.checkSources(cluster);
        checkRegistry(cluster);
        List<String> changes = new ArrayList<>();
        if (!missing.isEmpty()) {
            changes.add("These topics would be created: " + String.join(", ", missing) + ".");
        }
        changes.addAll(StoredState.check(
                cluster,
                cluster.partitions(cluster.name(Topic.RETURNS))
                        .orElse(cluster.configuration().get(ServiceSettings.INPUT_PARTITIONS))));
        return changes;
    }

    /** Looks up each schema that the service publishes with, and registers none. */
    private static void checkRegistry(Cluster cluster) {
        Map<String, String> settings = new HashMap<>(cluster.configuration().registry());
        if (settings.isEmpty()) {
            return;
        }
        settings.putAll(Map.of("auto.register.schemas", "false", "schema.registry.retry.ms", "5000"));
        EventSerializer<SpecificRecord> serializer = new EventSerializer<>();
        serializer.configure(settings, false);
        for (OutputEvent blank : OutputEvent.blanks()) {
            try {
                serializer.checkRegistered(
                        cluster.name(blank.topic()), blank.avro().getSchema());
            } catch (InvalidConfigurationException e) {
                if (!cluster.configuration().get(ServiceSettings.REGISTRY_AUTO_REGISTER)) {
                    throw new BadInputException(String.valueOf(e.getMessage()));
                }
            }
        }
    }
}
