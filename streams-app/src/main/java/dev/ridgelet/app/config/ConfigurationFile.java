package dev.ridgelet.app.config;

import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.internal.settings.SettingGroup;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.MarketSettings;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Reads a configuration file: the service's settings, with sections for Kafka, the markets, the sources and the portfolios. */
public final class ConfigurationFile {
    private static final int MOST_CHARACTERS = 3_000_000;
    private static final String KAFKA = "kafka";
    private static final String MARKETS = "markets";
    private static final String PORTFOLIOS = "portfolios";
    private static final String SOURCES = "sources";

    private ConfigurationFile() {}

    public static Configuration read(Path path) {
        return Source.read(path, source -> parse(path.toString(), source.text(MOST_CHARACTERS), System.getenv()));
    }

    /** Parses the text of a file called {@code name}. */
    public static Configuration parse(String name, String yaml, Map<String, String> environment) {
        Node root = compose(name, yaml).orElseThrow(() -> new BadInputException(name + ": the configuration is empty"));
        return configuration(Value.root(name, root, environment));
    }

    private static Optional<Node> compose(String name, String yaml) {
        try {
            return new Compose(LoadSettings.builder()
                            .setSchema(new CoreSchema())
                            .setMaxAliasesForCollections(10_000)
                            .build())
                    .composeString(yaml);
        } catch (MarkedYamlEngineException e) {
            // The exception's own message quotes the line, which may hold a password, and so may the end of the
            // problem.
            throw new BadInputException(name + ", line "
                    + (e.getProblemMark().map(Mark::getLine).orElse(0) + 1) + ": this is not valid YAML ("
                    + BadInputException.printable(
                            e.getProblem().replaceFirst("(?s)(alias|handle|but found).*", "$1 ..."))
                    + ")");
        } catch (YamlEngineException | StackOverflowError e) {
            throw new BadInputException(name + ": this is not valid YAML, or is nested too deeply");
        }
    }

    private static Configuration configuration(Value root) {
        Map<String, Value> given = entries(root, ServiceSettings.ALL.all(), PORTFOLIOS, MARKETS, SOURCES, KAFKA);
        List<Mandate> portfolios = new ArrayList<>();
        section(given, PORTFOLIOS).forEach((id, section) -> portfolios.add(portfolio(id, section)));
        Map<String, SettingValues> markets = new LinkedHashMap<>();
        section(given, MARKETS)
                .forEach((name, section) -> markets.put(
                        section.checking(() -> Bounds.checkedId("market", name)),
                        values(MarketSettings.ALL, entries(section, MarketSettings.ALL.all()))));
        SettingValues settings = values(ServiceSettings.ALL, given);
        Map<String, String> kafka =
                Optional.ofNullable(given.get(KAFKA)).map(KafkaSettings::read).orElse(Map.of());
        Configuration configuration =
                new Configuration(settings, kafka, markets, List.of(), List.of()).withPortfolios(portfolios);
        checkCurrencies(configuration, root);
        if (!configuration.registry().isEmpty() && !settings.isSet(ServiceSettings.REGISTRY_URL)) {
            throw root.error("has schema-registry settings without schema-registry.url");
        }
        if (Stream.of(
                                ServiceSettings.REGISTRY_USER_INFO,
                                ServiceSettings.REGISTRY_TOKEN,
                                ServiceSettings.REGISTRY_TOKEN_FILE)
                        .filter(settings::isSet)
                        .count()
                > 1) {
            throw root.error("may have only one of schema-registry.user-info, token and token-file");
        }
        List<SettingValues> sources = new ArrayList<>();
        section(given, SOURCES).values().forEach(section -> sources.add(source(section, configuration, sources)));
        return configuration.withSources(sources);
    }

    /** Each portfolio would take such a market to be in its own currency, and one of them must be wrong. */
    private static void checkCurrencies(Configuration configuration, Value root) {
        configuration.markets().forEach((market, values) -> {
            List<String> assumed = configuration.portfolios().stream()
                    .filter(mandate -> mandate.markets().contains(market))
                    .map(mandate -> mandate.get(PortfolioSettings.CURRENCY))
                    .filter(code -> !code.isEmpty())
                    .distinct()
                    .toList();
            if (assumed.size() > 1 && !values.isSet(MarketSettings.CURRENCY)) {
                throw root.error("needs markets." + market + ".currency, since portfolios in " + Phrases.list(assumed)
                        + " hold that market");
            }
        });
    }

    private static SettingValues source(Value section, Configuration configuration, List<SettingValues> earlier) {
        SettingValues source = values(SourceSettings.ALL, entries(section, SourceSettings.ALL.all()));
        for (Setting<?> setting : SourceSettings.REQUIRED) {
            if (!source.isSet(setting)) {
                throw section.error("needs " + setting.name());
            }
        }
        String market = source.get(SourceSettings.MARKET);
        if (!configuration.markets().containsKey(market)) {
            throw section.error("feeds the market " + BadInputException.quote(market)
                    + ", which no portfolio uses and markets does not list");
        }
        for (Setting<String> unique : List.of(SourceSettings.MARKET, SourceSettings.TOPIC)) {
            if (earlier.stream().anyMatch(other -> other.get(unique).equals(source.get(unique)))) {
                throw section.error("has the same " + unique.name() + " as an earlier source");
            }
        }
        return source;
    }

    private static Mandate portfolio(String id, Value section) {
        Map<String, Value> given = entries(section, PortfolioSettings.all(), MARKETS);
        Value markets = given.get(MARKETS);
        if (markets == null) {
            throw section.error("needs markets, such as markets: [US]");
        }
        Mandate mandate = markets.checking(() -> Mandate.of(id, markets.texts()));
        for (Setting<?> setting : PortfolioSettings.all()) {
            Value value = given.get(setting.name());
            mandate = value == null ? mandate : with(mandate, setting, value);
        }
        return mandate;
    }

    private static <T> Mandate with(Mandate mandate, Setting<T> setting, Value value) {
        return value.checking(() -> mandate.with(setting, setting.read(value)));
    }

    private static SettingValues values(SettingGroup group, Map<String, Value> given) {
        SettingValues values = SettingValues.DEFAULTS;
        for (Setting<?> setting : group.all()) {
            Value value = given.get(setting.name());
            values = value == null ? values : values.read(setting, value);
        }
        return values;
    }

    private static Map<String, Value> section(Map<String, Value> given, String name) {
        return Optional.ofNullable(given.get(name)).map(Value::entries).orElse(Map.of());
    }

    private static Map<String, Value> entries(Value section, List<Setting<?>> settings, String... otherKeys) {
        return section.known(
                Stream.concat(Stream.of(otherKeys), settings.stream().map(Setting::name))
                        .toList());
    }
}
