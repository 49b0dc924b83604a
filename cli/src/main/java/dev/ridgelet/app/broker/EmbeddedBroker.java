package dev.ridgelet.app.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.FailureException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real single-node KRaft broker in this process, on loopback. */
public final class EmbeddedBroker implements AutoCloseable {
    /** One broker has no replica to fall back on, so a service's writes through to the disk. */
    public static final Map<String, String> DURABLE = Map.of("log.flush.interval.messages", "1");

    private static final String HOST = "127.0.0.1";

    static {
        // The broker touches Log4j, which would complain aloud if that first happened while the process is stopping.
        System.setProperty("log4j2.shutdownHookEnabled", "false");
    }

    private final ControllerServer controller;
    private final BrokerServer broker;
    private final int port;

    private EmbeddedBroker(ControllerServer controller, BrokerServer broker, int port) {
        this.controller = controller;
        this.broker = broker;
        this.port = port;
    }

    /**
     * Starts on the data in a folder, which is made if need be.
     *
     * @param port 0 for any free one
     * @param overrides broker settings
     */
    public static EmbeddedBroker start(Path folder, int port, Map<String, String> overrides) {
        int brokerPort;
        int controllerPort;
        try (ServerSocket broker = reserve(port);
                ServerSocket controller = reserve(0)) {
            brokerPort = broker.getLocalPort();
            controllerPort = controller.getLocalPort();
        } catch (IOException e) {
            throw new BadInputException(
                    "the embedded broker cannot listen on " + HOST + ":" + port + " (" + e.getMessage()
                            + "). Choose another with --broker-port, or use a running broker with --bootstrap-servers");
        }
        Properties settings = settings(folder.toAbsolutePath(), brokerPort, controllerPort);
        settings.putAll(overrides);

        if (Files.exists(folder.resolve("meta.properties"))) {
            LastLife.end(settings, InetSocketAddress.createUnresolved(HOST, controllerPort));
        } else {
            format(folder.toAbsolutePath());
        }
        ControllerServer controller = QuietController.start(settings);
        BrokerServer broker = new BrokerServer(controller.sharedServer());
        broker.startup();
        return new EmbeddedBroker(controller, broker, brokerPort);
    }

    private static ServerSocket reserve(int port) throws IOException {
        return new ServerSocket(port, 1, InetAddress.getAllByName(HOST)[0]);
    }

    private static Properties settings(Path folder, int brokerPort, int controllerPort) {
        if (folder.toString().contains(",")) {
            throw new BadInputException(folder + ": Kafka cannot keep its data in a folder with a comma in its path");
        }
        Properties settings = new Properties();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", "1");
        settings.put("log.dirs", folder.toString());
        settings.put(
                "listeners", "BROKER://" + HOST + ":" + brokerPort + ",CONTROLLER://" + HOST + ":" + controllerPort);
        settings.put("listener.security.protocol.map", "BROKER:PLAINTEXT,CONTROLLER:PLAINTEXT");
        settings.put("inter.broker.listener.name", "BROKER");
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put("controller.quorum.voters", "1@" + HOST + ":" + controllerPort);
        settings.put("auto.create.topics.enable", "false");
        for (String one : List.of(
                "offsets.topic.replication.factor",
                "offsets.topic.num.partitions",
                "transaction.state.log.replication.factor",
                "transaction.state.log.min.isr",
                "transaction.state.log.num.partitions",
                "share.coordinator.state.topic.replication.factor",
                "share.coordinator.state.topic.min.isr",
                "group.coordinator.threads")) {
            settings.put(one, "1");
        }
        settings.put("group.initial.rebalance.delay.ms", "0");
        // A service that is down for over a week must not forget how far it had read.
        settings.put("offsets.retention.minutes", Long.toString(TimeUnit.DAYS.toMinutes(3650)));
        // The heartbeat stays at Kafka's default. The controller has only half an interval to answer one, and logs an
        // error if it is late.
        // The broker is never fenced while it runs, for the reason that LastLife gives. It has nobody to hand over to.
        settings.put("broker.session.timeout.ms", Integer.toString(Integer.MAX_VALUE));
        settings.put("controlled.shutdown.enable", "false");
        settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
        // The defaults take hundreds of megabytes of this process's heap.
        settings.put("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20));
        settings.put("num.network.threads", "2");
        settings.put("num.io.threads", "4");
        return settings;
    }

    private static void format(Path folder) {

        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setNodeId(1)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setControllerListenerName("CONTROLLER")
                    .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                    .addDirectory(folder.toString())
                    .setMetadataLogDirectory(folder.toString())
                    .run();
        } catch (Exception e) {
            throw new FailureException(
                    "the broker's folder " + folder + " could not be prepared: " + FailureException.rootMessage(e), e);
        }
    }

    /** host:port. */
    public String address() {
        return HOST + ":" + port;
    }

    @Override
    public void close() {
        broker.shutdown();
        controller.shutdown();
    }
}
