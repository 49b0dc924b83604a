package dev.ridgelet.app.config;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.DayCloser;
import dev.ridgelet.portfolio.Mandate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;

/** The settings at the top of the file, and a draft of their values. */
final class ServiceSettings {
    static final List<Setting<ServiceSettings>> ALL = List.of(
            new Setting<>(
                    "portfolios",
                    "required by `serve`",
                    "Each portfolio's name, with its settings.",
                    (draft, value) -> value.entries()
                            .forEach((id, section) -> draft.portfolios.add(PortfolioSettings.read(id, section)))),
            new Setting<>(
                    "markets",
                    "those of the portfolios",
                    "Each market's name, with its settings. A market listed here keeps history before any portfolio uses it.",
                    (draft, value) -> value.entries().forEach(draft::addMarket)),
            new Setting<>(
                    "topic-prefix",
                    "`ridgelet`",
                    "Starts every topic's name, and is the Kafka Streams application id.",
                    (draft, value) -> draft.topicPrefix = checkedPrefix(value.text())),
            new Setting<>(
                    "shards",
                    "4",
                    "Groups of portfolios that can run on different threads or instances. Fixed at the first start.",
                    (draft, value) -> draft.shards = value.integer(1, 1024)),
            new Setting<>(
                    "input-partitions",
                    "1",
                    "Partitions of the returns topic, if Ridgelet creates it. More than one spreads markets over threads. Never change it on a topic in use.",
                    (draft, value) -> draft.inputPartitions = value.integer(1, 1024)),
            new Setting<>(
                    "replication-factor",
                    "the cluster's",
                    "Replicas of each topic that Ridgelet creates.",
                    (draft, value) -> draft.replicationFactor = value.integer(1, 32)),
            new Setting<>(
                    "threads",
                    "1",
                    "Stream threads in this instance. Estimation has its own pool, with a thread for each processor.",
                    (draft, value) -> draft.threads = value.integer(1, 256)),
            new Setting<>(
                    "standby-replicas",
                    "1",
                    "Warm copies of each task's state on other instances.",
                    (draft, value) -> draft.standbyReplicas = value.integer(0, 16)),
            new Setting<>(
                    "http.host",
                    "`127.0.0.1`",
                    "The address to bind. There is no authentication, and the pages show positions.",
                    (draft, value) -> draft.httpHost = value.text()),
            new Setting<>(
                    "http.port",
                    "8080",
                    "The port; 0 takes a free one.",
                    (draft, value) -> draft.httpPort = value.integer(0, 65535)),
            new Setting<>(
                    "http.advertised-host",
                    "`http.host`",
                    "The host in redirects to this instance. With a wildcard `http.host` the default is the machine's name.",
                    (draft, value) -> draft.advertisedHost = Optional.of(value.text())),
            new Setting<>(
                    "kafka",
                    "none",
                    "Any Kafka client or Streams setting, by its own name, with or without a prefix such as `producer.`.",
                    (draft, value) -> draft.kafka = KafkaSettings.read(value)),
            new Setting<>(
                    "schema-registry.url",
                    "none",
                    "A Confluent-compatible registry. With it, events are written in its wire format.",
                    (draft, value) -> draft.registry.put("schema.registry.url", checkedUrl(value))),
            new Setting<>(
                    "schema-registry.user-info",
                    "none",
                    "`user:password`, for basic authentication.",
                    (draft, value) -> draft.registry.put("basic.auth.user.info", value.text())),
            new Setting<>(
                    "schema-registry.auto-register",
                    "`true`",
                    "With `false`, schemas are only looked up.",
                    (draft, value) -> draft.registry.put("auto.register.schemas", Boolean.toString(value.bool()))));

    static final List<Setting<DoubleConsumer>> MARKET = List.of(new Setting<>(
            "implausible-move",
            "0.25",
            "A day on which most instruments move by more than this is held out. Raise it for markets such as coins.",
            (draft, value) -> {
                if (!(value.number() > 0)) {
                    throw value.mustBe("above 0");
                }
                draft.accept(value.number());
            }));

    private final List<Mandate> portfolios = new ArrayList<>();
    private final Map<String, Double> markets = new LinkedHashMap<>();
    private final Map<String, String> registry = new HashMap<>();
    private Map<String, String> kafka = Map.of();
    private String topicPrefix = "ridgelet";
    private int shards = 4;
    private int inputPartitions = 1;
    private int replicationFactor = -1;
    private int threads = 1;
    private int standbyReplicas = 1;
    private String httpHost = "127.0.0.1";
    private int httpPort = 8080;
    private Optional<String> advertisedHost = Optional.empty();

    static Configuration read(Value root) {
        ServiceSettings draft = new ServiceSettings();
        Setting.applyAll(ALL, root, draft);
        if (!draft.registry.isEmpty() && !draft.registry.containsKey("schema.registry.url")) {
            throw root.error("has schema-registry settings without schema-registry.url");
        }
        return draft.build();
    }

    Configuration build() {
        return new Configuration(
                        topicPrefix,
                        new Configuration.Scale(shards, inputPartitions, replicationFactor, threads, standbyReplicas),
                        new Configuration.Http(httpHost, httpPort, advertisedHost),
                        kafka,
                        Map.copyOf(registry),
                        markets,
                        List.of())
                .withPortfolios(portfolios);
    }

    private void addMarket(String name, Value section) {
        section.checking(() -> markets.put(Bounds.checkedId("market", name), DayCloser.IMPLAUSIBLE_MOVE));
        Setting.applyAll(MARKET, section, move -> markets.put(name, move));
    }

    static String checkedPrefix(String prefix) {
        if (!prefix.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,99}")) {
            throw new IllegalArgumentException(
                    "topic-prefix must be 1 to 100 letters, digits or . _ -; found " + BadInputException.quote(prefix));
        }
        return prefix;
    }

    private static String checkedUrl(Value value) {
        if (!value.text().matches("https?://([\\w.-]+|\\[[0-9a-fA-F:]+])(:\\d{1,5})?(/[\\w./~-]*)?")) {
            throw value.error("must be one http or https address, with any password in schema-registry.user-info");
        }
        return value.text();
    }
}
