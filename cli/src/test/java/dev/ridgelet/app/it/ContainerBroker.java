package dev.ridgelet.app.it;

import java.util.List;
import java.util.Locale;
import org.testcontainers.kafka.KafkaContainer;

/** Kafka in a container, which Testcontainers removes when the JVM ends. */
final class ContainerBroker implements Broker {
    private final KafkaContainer container = new KafkaContainer("apache/kafka:4.1.0");

    ContainerBroker() {
        SETTINGS.forEach((name, value) ->
                container.withEnv("KAFKA_" + name.toUpperCase(Locale.ROOT).replace('.', '_'), value));
        // A fixed port, since a restart would otherwise move it.
        container.setPortBindings(List.of("127.0.0.1:" + Broker.freePort() + ":9092"));
        container.start();
    }

    @Override
    public String address() {
        return container.getBootstrapServers();
    }

    @Override
    public void restart() {
        container
                .getDockerClient()
                .restartContainerCmd(container.getContainerId())
                .exec();
    }
}
