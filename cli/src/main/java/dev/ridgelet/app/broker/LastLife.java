package dev.ridgelet.app.broker;

import java.net.InetSocketAddress;
import java.util.Properties;
import java.util.stream.Stream;
import kafka.server.ControllerServer;
import org.apache.kafka.image.MetadataImage;
import org.apache.kafka.metadata.BrokerRegistration;

/**
 * Has the controller take the broker for dead, before the broker starts again.
 *
 * <p>Kafka 4.4 takes a partition that has no leader for one that was deleted, and finishes a transaction without writing its marker
 * there. A broker that starts while its last session still runs leads the transaction log at first, and loses all its partitions when
 * that session lapses. A commit that a crash had interrupted would then stay open in some of them for ever. A broker that was fenced
 * beforehand gets all its partitions back at once.
 */
final class LastLife {

    private LastLife() {}

    /** Runs the controller alone, with a session so short that it lapses at once. */
    static void end(Properties ofBroker, InetSocketAddress address) {
        Properties settings = new Properties();
        Stream.of("node.id", "log.dirs", "controller.listener.names", "controller.quorum.voters")
                .forEach(name -> settings.put(name, ofBroker.get(name)));
        settings.put("process.roles", "controller");
        settings.put("listeners", "CONTROLLER://" + address.getHostString() + ":" + address.getPort());
        settings.put("broker.session.timeout.ms", "200");
        settings.put("broker.heartbeat.interval.ms", "100");
        ControllerServer controller = QuietController.start(settings);
        try {
            QuietController.await(() -> isDone(controller.metadataCache().currentImage(), address));
        } finally {
            controller.shutdown();
        }
    }

    /** The controller also registers with itself, and would log an error if it stopped while that request was on its way. */
    private static boolean isDone(MetadataImage image, InetSocketAddress address) {
        return image.cluster().brokers().values().stream().allMatch(BrokerRegistration::fenced)
                && image.cluster().controllers().values().stream()
                        .flatMap(controller -> controller.listeners().values().stream())
                        .anyMatch(listener -> listener.port() == address.getPort());
    }
}
