package dev.ridgelet.app.cli;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ConfigurationFile;
import dev.ridgelet.app.config.ServiceSettings;
import dev.ridgelet.app.kafka.Cluster;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where a client command finds the service's topics. */
final class ClusterOptions {
    static final int DEFAULT_PORT = 9092;

    @Option(
            names = "--bootstrap-servers",
            paramLabel = "HOST:PORT",
            description = "Default: the configuration's, or else 127.0.0.1:9092, where serve's embedded broker is.")
    private Optional<String> bootstrapServers = Optional.empty();

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "The service's configuration, for its Kafka, registry and topic settings.")
    private Optional<Path> config = Optional.empty();

    @Mixin
    private SettingFlags flags = SettingFlags.overriding(ServiceSettings.TOPIC_PREFIX);

    Cluster cluster() {
        Configuration read = config.map(ConfigurationFile::read).orElse(Configuration.DEFAULT);
        Configuration configuration = flags.applyTo(read);
        return new Cluster(
                configuration, servers(bootstrapServers, configuration).orElse("127.0.0.1:" + DEFAULT_PORT));
    }

    static Optional<String> servers(Optional<String> flag, Configuration configuration) {
        return flag.or(() -> Optional.ofNullable(configuration.kafka().get("bootstrap.servers")));
    }

    /** Refuses a market that the service would refuse, if its configuration is at hand. */
    static void checkMarket(Cluster cluster, String market) {
        Set<String> known = cluster.configuration().markets().keySet();
        if (!known.isEmpty() && !known.contains(market)) {
            throw new BadInputException("--market " + BadInputException.quote(market)
                    + " is not in the configuration, which has " + Phrases.list(known));
        }
        Main.checked(() -> Bounds.checkedId("--market", market));
    }
}
