package dev.ridgelet.app.it;

import dev.ridgelet.app.broker.EmbeddedBroker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import org.testcontainers.DockerClientFactory;

/** The broker that the tests share: a container where Docker answers, and the embedded one otherwise. */
interface Broker {

    String address();

    /** Stops and starts again, on the same address and data. */
    void restart();

    /** The retention check runs every second, so that a test can outlast it. */
    Map<String, String> SETTINGS =
            Map.of("log.retention.check.interval.ms", "1000", "log.initial.task.delay.ms", "100");

    static Broker shared() {
        return Shared.BROKER;
    }

    /** A port that was free a moment ago. It is below the ephemeral range, where a client's own socket could take it meanwhile. */
    static int freePort() {
        while (true) {
            try (ServerSocket socket = new ServerSocket(
                    ThreadLocalRandom.current().nextInt(20_000, 32_000), 1, InetAddress.getLoopbackAddress())) {
                return socket.getLocalPort();
            } catch (IOException e) {
                // Taken; try another.
            }
        }
    }

    final class Shared {
        private static final Broker BROKER = start();

        private static Broker start() {
            // Nothing is contacted unless this machine says that it has an engine.
            boolean mayHaveDocker =
                    System.getenv("DOCKER_HOST") != null || Files.exists(Path.of("/var/run/docker.sock"));
            boolean docker = mayHaveDocker
                    && !"embedded".equals(System.getProperty("ridgelet.broker"))
                    && DockerClientFactory.instance().isDockerAvailable();
            System.out.println("Broker tests use "
                    + (docker ? "Kafka in a container, from Testcontainers." : "the embedded broker."));
            return docker ? new ContainerBroker() : new InProcess();
        }
    }

    final class InProcess implements Broker {
        private final Path folder = Path.of("target", "broker-" + UUID.randomUUID());
        private final int port = freePort();
        private EmbeddedBroker broker = EmbeddedBroker.start(folder, port, SETTINGS);

        @Override
        public String address() {
            return broker.address();
        }

        @Override
        public void restart() {
            broker.close();
            broker = EmbeddedBroker.start(folder, port, SETTINGS);
        }
    }
}
