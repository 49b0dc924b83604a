package dev.ridgelet.app.cli;

import dev.ridgelet.app.broker.EmbeddedBroker;
import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ConfigurationFile;
import dev.ridgelet.app.config.ServiceSettings;
import dev.ridgelet.app.files.output.FolderLock;
import dev.ridgelet.app.kafka.Cluster;
import dev.ridgelet.app.run.Teardown;
import dev.ridgelet.app.run.WarmUp;
import dev.ridgelet.app.service.DataFolder;
import dev.ridgelet.app.service.Preflight;
import dev.ridgelet.app.service.Service;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.portfolio.internal.limits.MandateCheck;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Run the service until it is stopped.")
final class ServeCommand extends Subcommand {

    @Option(
            names = "--config",
            required = true,
            paramLabel = "FILE",
            description = "The portfolios and other settings, in YAML.")
    private Path config = Path.of("");

    @Option(
            names = "--bootstrap-servers",
            paramLabel = "HOST:PORT",
            description =
                    "The Kafka cluster. Without this or kafka.bootstrap.servers, a persistent broker starts in this process.")
    private Optional<String> bootstrapServers = Optional.empty();

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Local state, and the embedded broker's data. Default: ridgelet-data.")
    private Path dataDir = Path.of("ridgelet-data");

    @Option(
            names = "--broker-port",
            paramLabel = "PORT",
            description = "The embedded broker's port on 127.0.0.1. Default: 9092.")
    private int brokerPort = ClusterOptions.DEFAULT_PORT;

    @Mixin
    private SettingFlags flags = SettingFlags.overriding(ServiceSettings.HTTP_PORT, ServiceSettings.HTTP_HOST);

    @Option(
            names = "--check",
            description =
                    "Test the configuration against the cluster and its stored state, print what starting would change, and exit.")
    private boolean check;

    @Override
    String kafkaLogLevel() {
        return check ? "OFF" : "ERROR";
    }

    @Override
    void run() throws InterruptedException {
        Configuration configuration = flags.applyTo(withPortfolios(config));
        requireWithin("--broker-port", brokerPort, 0, 65535);

        MandateCheck.runawayLeverage(configuration.portfolios())
                .ifPresent(warning -> remark("Warning: " + warning + "."));
        if (check) {
            check(configuration);
            return;
        }
        Signals.stopIsSuccess();
        try (Teardown teardown = new Teardown()) {
            DataFolder folder = teardown.open(() -> DataFolder.open(dataDir));

            Optional<String> given = ClusterOptions.servers(bootstrapServers, configuration);
            String servers = given.orElseGet(
                    () -> teardown.open(() -> EmbeddedBroker.start(folder.broker(), brokerPort, EmbeddedBroker.DURABLE))
                            .address());
            Cluster cluster = new Cluster(configuration, servers);
            if (given.isEmpty()) {
                cluster.createSourceTopics();
            }
            Service service = teardown.open(() -> Service.start(cluster, folder));
            service.run(() -> {
                remark("Ready: " + Phrases.count(configuration.portfolios().size(), "portfolio") + ", Kafka at "
                        + servers + ", status at " + service.url());
                WarmUp.whenIdle(configuration);
            });
        }
    }

    private void check(Configuration configuration) {
        try (Teardown teardown = new Teardown()) {
            List<String> changes = ClusterOptions.servers(bootstrapServers, configuration)
                    .or(() -> embeddedBroker(teardown))
                    .map(servers -> Preflight.check(new Cluster(configuration, servers)))
                    .orElse(List.of(dataDir + " has no broker's data, so the service would start afresh."));
            changes.forEach(change -> out().println(BadInputException.printable(change)));
            out().println(config + " is fit to start with.");
        }
    }

    /** The running service's, or else one that is started on its data for the time of the check. */
    private Optional<String> embeddedBroker(Teardown teardown) {
        if (!DataFolder.hasBroker(dataDir)) {
            return Optional.empty();
        }
        if (FolderLock.isHeld(dataDir)) {
            return Optional.of("127.0.0.1:" + brokerPort);
        }
        DataFolder folder = teardown.open(() -> DataFolder.open(dataDir));
        return Optional.of(teardown.open(() -> EmbeddedBroker.start(folder.broker(), 0, Map.of()))
                .address());
    }

    static Configuration withPortfolios(Path path) {
        Configuration configuration = ConfigurationFile.read(path);
        if (configuration.portfolios().isEmpty()) {
            throw new BadInputException(
                    path + ": there are no portfolios. Add one, such as portfolios: {us: {markets: [US]}}");
        }
        return configuration;
    }
}
