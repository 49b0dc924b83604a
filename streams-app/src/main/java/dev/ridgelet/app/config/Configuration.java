package dev.ridgelet.app.config;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.MarketSettings;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioSettings;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/**
 * Everything that the configuration file can say.
 *
 * @param settings the values of the {@link ServiceSettings}
 * @param kafka Kafka settings to pass through; may hold secrets
 * @param markets every known market, with the values of its {@code MarketSettings}
 * @param sources the values of each one's {@link SourceSettings}
 */
public record Configuration(
        SettingValues settings,
        Map<String, String> kafka,
        Map<String, SettingValues> markets,
        List<Mandate> portfolios,
        List<SettingValues> sources) {
    /** With every default, and no portfolios. */
    public static final Configuration DEFAULT =
            new Configuration(SettingValues.DEFAULTS, Map.of(), Map.of(), List.of(), List.of());

    public Configuration {
        Map<String, SettingValues> known = markets;
        portfolios = portfolios.stream()
                .map(mandate -> PortfolioSettings.inMarkets(mandate, known))
                .toList();
    }

    public <T> T get(Setting<T> setting) {
        return settings.get(setting);
    }

    public <T> Configuration with(Setting<T> setting, T value) {
        return withSettings(settings.with(setting, value));
    }

    public Configuration withSettings(SettingValues other) {
        return new Configuration(other, kafka, markets, portfolios, sources);
    }

    public String topicPrefix() {
        return get(ServiceSettings.TOPIC_PREFIX);
    }

    /** The serdes' settings; empty without a schema registry. They may hold secrets. */
    public Map<String, String> registry() {
        return ServiceSettings.REGISTRY.entrySet().stream()
                .filter(setting -> settings.isSet(setting.getKey()))
                .collect(Collectors.toMap(
                        Map.Entry::getValue, setting -> get(setting.getKey()).toString()));
    }

    /** Only the markets and portfolios, for a run on some other cluster than the one that the settings are meant for. */
    public Configuration withoutCluster() {
        return new Configuration(SettingValues.DEFAULTS, Map.of(), markets, portfolios, List.of());
    }

    /** For a run on files, which must not read a vendor's topic. */
    public Configuration withoutSources() {
        return withSources(List.of());
    }

    Configuration withSources(List<SettingValues> others) {
        return new Configuration(settings, kafka, markets, portfolios, List.copyOf(others));
    }

    /** With these portfolios, whose markets all become known. */
    public Configuration withPortfolios(List<Mandate> mandates) {
        Map<String, SettingValues> known = new LinkedHashMap<>();
        mandates.forEach(mandate ->
                PortfolioSettings.feedsOf(mandate).forEach(market -> known.put(market, SettingValues.DEFAULTS)));
        known.putAll(markets);
        return new Configuration(settings, kafka, Collections.unmodifiableMap(known), List.copyOf(mandates), sources);
    }

    public Configuration withEachMarket(BiFunction<String, SettingValues, SettingValues> change) {
        Map<String, SettingValues> changed = new LinkedHashMap<>(markets);
        changed.replaceAll(change);
        return new Configuration(settings, kafka, Collections.unmodifiableMap(changed), portfolios, sources);
    }

    /** With what follows from the market's use, and from any source of it. */
    public SettingValues market(String name) {
        SettingValues own = MarketSettings.inUse(
                name,
                markets.getOrDefault(name, SettingValues.DEFAULTS),
                portfolios.stream().map(Mandate::markets).toList());
        return sources.stream()
                .filter(source -> source.get(SourceSettings.MARKET).equals(name))
                .findFirst()
                .map(source -> own.with(MarketSettings.UNORDERED, true)
                        .with(MarketSettings.EXPECTED, source.get(SourceSettings.EXPECTED)))
                .orElse(own);
    }

    /** Leaves out the secrets. */
    @Override
    public String toString() {
        return "Configuration[" + topicPrefix() + ", " + Phrases.count(portfolios.size(), "portfolio") + "]";
    }
}
