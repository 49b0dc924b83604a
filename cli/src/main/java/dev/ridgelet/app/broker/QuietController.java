package dev.ridgelet.app.broker;

import dev.ridgelet.internal.FailureException;
import dev.ridgelet.internal.Phrases;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.Endpoint;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.server.ServerSocketFactory;
import org.slf4j.LoggerFactory;

/**
 * Starts Kafka's controller, and opens its port only once it is active. It registers with itself through that port as soon as
 * it can, and logs an error if that request comes between its election and its taking office.
 */
final class QuietController implements ServerSocketFactory {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final ControllerServer server;

    private QuietController(Properties settings) {
        KafkaConfig config = KafkaConfig.fromProps(settings, false);
        Endpoint own = config.controllerListeners().head();
        var folder = KafkaRaftServer.initializeLogDirs(config, LoggerFactory.getLogger(KafkaRaftServer.class), "");
        server = new ControllerServer(
                new SharedServer(
                        config,
                        folder._1(),
                        Time.SYSTEM,
                        new Metrics(),
                        CompletableFuture.completedFuture(
                                Map.of(config.nodeId(), InetSocketAddress.createUnresolved(own.host(), own.port()))),
                        List.of(),
                        new StandardFaultHandlerFactory(),
                        this),
                KafkaRaftServer.configSchema(),
                folder._2());
    }

    static ControllerServer start(Properties settings) {
        ControllerServer server = new QuietController(settings).server;
        server.startup();
        return server;
    }

    @Override
    public ServerSocketChannel openServerSocket(
            String listener, InetSocketAddress address, int backlog, int bufferBytes) throws IOException {
        await(() -> server.controller().isActive());
        return INSTANCE.openServerSocket(listener, address, backlog, bufferBytes);
    }

    static void await(BooleanSupplier isReady) {
        Instant deadline = Instant.now().plus(PATIENCE);
        while (!isReady.getAsBoolean()) {
            if (Instant.now().isAfter(deadline)) {
                throw new FailureException("the embedded broker's controller did not get ready within "
                        + Phrases.age(PATIENCE) + ". Start again when the machine is less busy");
            }
            Time.SYSTEM.sleep(20);
        }
    }
}
