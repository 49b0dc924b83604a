package dev.ridgelet.app.config;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.DayCloser;
import dev.ridgelet.portfolio.Mandate;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Everything that the configuration file can say.
 *
 * @param markets every known market, with the daily move that most of it cannot plausibly make
 * @param kafka Kafka settings to pass through; may hold secrets
 * @param registry the serdes' settings; empty without a schema registry; may hold secrets
 */
public record Configuration(
        String topicPrefix,
        Scale scale,
        Http http,
        Map<String, String> kafka,
        Map<String, String> registry,
        Map<String, Double> markets,
        List<Mandate> portfolios) {

    /** With every default, and no portfolios. */
    public static final Configuration DEFAULT = new ServiceSettings().build();

    /**
     * How the work is spread.
     *
     * @param replicationFactor −1 for the cluster's default
     */
    public record Scale(int shards, int inputPartitions, int replicationFactor, int threads, int standbyReplicas) {}

    /** Where the metrics and pages are served, and the host by which other instances' clients reach them. */
    public record Http(String host, int port, Optional<String> advertisedHost) {}

    public Configuration withTopicPrefix(String prefix) {
        return new Configuration(
                ServiceSettings.checkedPrefix(prefix), scale, http, kafka, registry, markets, portfolios);
    }

    public Configuration withScale(Scale other) {
        return new Configuration(topicPrefix, other, http, kafka, registry, markets, portfolios);
    }

    /** With no Kafka or registry settings, which are meant for some other cluster than a temporary one. */
    public Configuration withoutCluster() {
        return new Configuration(topicPrefix, scale, http, Map.of(), Map.of(), markets, portfolios);
    }

    /** With these portfolios, whose markets all become known. */
    public Configuration withPortfolios(List<Mandate> mandates) {
        Map<String, Double> known = new LinkedHashMap<>();
        mandates.forEach(mandate -> mandate.markets().forEach(market -> known.put(market, DayCloser.IMPLAUSIBLE_MOVE)));
        known.putAll(markets);
        return new Configuration(
                topicPrefix, scale, http, kafka, registry, Collections.unmodifiableMap(known), List.copyOf(mandates));
    }

    public double implausibleMove(String market) {
        return markets.getOrDefault(market, DayCloser.IMPLAUSIBLE_MOVE);
    }

    /** Leaves out the secrets. */
    @Override
    public String toString() {
        return "Configuration[" + topicPrefix + ", " + Phrases.count(portfolios.size(), "portfolio") + "]";
    }
}
