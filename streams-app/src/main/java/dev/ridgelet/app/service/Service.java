package dev.ridgelet.app.service;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ServiceSettings;
import dev.ridgelet.app.kafka.Cluster;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.state.HostInfo;

/** One instance of the live service: the topology, its metrics and its HTTP routes. */
public final class Service implements AutoCloseable {
    private final HttpEndpoint http;
    private final HostInfo self;
    private final Telemetry telemetry;
    private final StreamsRunner runner;
    private final TimedCloses closes;
    private final KafkaStreamsMetrics streamsMetrics;
    private final JvmGcMetrics gcMetrics = new JvmGcMetrics();

    private Service(Cluster cluster, DataFolder folder, HttpEndpoint http) {
        Configuration configuration = cluster.configuration();
        this.http = http;
        self = new HostInfo(advertisedHost(configuration, http), http.address().getPort());
        telemetry = new Telemetry(configuration);
        runner = new StreamsRunner(
                cluster,
                folder.state(cluster.id()),
                Map.of(
                        StreamsConfig.APPLICATION_SERVER_CONFIG, url(self).substring("http://".length()),
                        // Without this, the client's name and so its metrics' labels would hold a long random id.
                        StreamsConfig.CLIENT_ID_CONFIG, configuration.topicPrefix(),
                        ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, folder.instanceId()),
                telemetry);
        streamsMetrics = new KafkaStreamsMetrics(runner.streams());
        Stream.of(
                        new JvmMemoryMetrics(),
                        new JvmThreadMetrics(),
                        new ProcessorMetrics(),
                        new UptimeMetrics(),
                        new FileDescriptorMetrics(),
                        gcMetrics)
                .forEach(binder -> binder.bindTo(telemetry.registry()));
        telemetry.gauge(Metric.LAG, runner::lag);
        http.serve(new Routes(configuration, telemetry, runner, self));
        runner.start();
        closes = new TimedCloses(cluster, telemetry);
        closes.start();
    }

    public static Service start(Cluster cluster, DataFolder folder) {
        HttpEndpoint http = new HttpEndpoint(
                cluster.configuration().get(ServiceSettings.HTTP_HOST),
                cluster.configuration().get(ServiceSettings.HTTP_PORT));
        try {
            return new Service(cluster, folder, http);
        } catch (RuntimeException e) {
            http.close();
            throw e;
        }
    }

    /** Runs until the topology fails, and throws why. */
    public void run(Runnable whenFirstReady) throws InterruptedException {
        boolean announced = false;
        while (true) {
            if (!runner.isLive()) {
                // Long enough for a probe to see the failure before the port goes.
                Thread.sleep(1000);
                runner.check();
            }
            if (!announced && runner.isReady()) {
                announced = true;
                // Streams makes its meters as it gets its tasks, and the binder looks for new ones only once a minute.
                streamsMetrics.bindTo(telemetry.registry());
                whenFirstReady.run();
            }
            Thread.sleep(50);
        }
    }

    /** Where this instance's pages are. */
    public String url() {
        return url(self);
    }

    static String url(HostInfo host) {
        return "http://" + (host.host().contains(":") ? "[" + host.host() + "]" : host.host()) + ":" + host.port();
    }

    private static String advertisedHost(Configuration configuration, HttpEndpoint http) {
        if (configuration.settings().isSet(ServiceSettings.HTTP_ADVERTISED_HOST)) {
            return configuration.get(ServiceSettings.HTTP_ADVERTISED_HOST);
        }
        return http.address().getAddress().isAnyLocalAddress()
                ? machineName()
                : configuration.get(ServiceSettings.HTTP_HOST);
    }

    private static String machineName() {
        try {
            return InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException e) {
            return "localhost";
        }
    }

    @Override
    public void close() {
        closes.close();
        streamsMetrics.close();
        runner.close();
        gcMetrics.close();
        http.close();
    }
}
