package dev.ridgelet.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.app.Docs;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigurationTest {

    @Test
    void scalarsStayTextAndTheEnvironmentFillsIn() {
        Configuration configuration = ConfigurationFile.parse("c.yaml", """
                http: {port: '${PORT}'}
                kafka:
                  producer.linger.ms: ${LINGER:-7}
                  ssl.key.password: ${file:/etc/secrets:key}
                  plugin.cloud.region: $${literal}
                portfolios:
                  norway: {markets: NO, instrument-bounds: {0700: {max: 0.02}}}
                """, Map.of("PORT", "81"));

        assertThat(configuration.http()).isEqualTo(new Configuration.Http("127.0.0.1", 81, Optional.empty()));
        assertThat(configuration.kafka())
                .isEqualTo(Map.of(
                        "producer.linger.ms",
                        "7",
                        "ssl.key.password",
                        "${file:/etc/secrets:key}",
                        "cloud.region",
                        "${literal}"));
        assertThat(configuration.portfolios().get(0).settings())
                .containsEntry("markets", "NO")
                .containsEntry("instrument-bounds.0700", ":0.02");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "portfolios:~  a:~    markets: [US]~    windw: 22 | line 4: portfolios.a.windw is not a setting. The nearest is 'window'",
                "portfolio: {} | The nearest is 'portfolios'",
                "http: {prot: 1} | The nearest is 'http.port'",
                "kafka: {sasl.mechansim: PLAIN} | The nearest is 'sasl.mechanism'",
                "kafka: {consumer.isolation.level: read_uncommitted} | is set by Ridgelet itself",
                "kafka: {processing.guarantee: at_least_once} | is set by Ridgelet itself",
                "portfolios: {a: {window: 22}} | portfolios.a needs markets",
                "portfolios: {a: {markets: [US], window: 1261}} | window must be from 10 to 1260",
                "portfolios: {a: {markets: [US], window: many}} | must be a whole number; found 'many'",
                "portfolios: {a: {markets: [US], estimator: magic}} | unknown estimator 'magic'",
                "portfolios: {a: {markets: [US], max-weight: 5}} | 0.05 is 5%",
                "portfolios: {a: {markets: [US], estimator: ridgeless, long-only: true}} | takes no limits",
                "portfolios: {a: {markets: [US], market-bounds: {JP: {max: 1}}}} | market-bounds names 'JP'",
                "portfolios: {a: {markets: [US], sector-bounds: {X: {min: 1, max: 0}}}} | at most its max",
                "portfolios: {a: {markets: [US, US]}} | each once",
                "portfolios: {a/b: {markets: [US]}} | portfolio 'a/b' must be",
                "portfolios:~  a: {markets: [US]}~  a: {markets: [JP]} | line 3: portfolios.a is given twice",
                "topic-prefix: ${UNSET} | environment variable UNSET",
                "- a list | must hold entries",
                "kafka: {linger.ms: hunter2} | Kafka refuses",
                "kafka: {sasl.jaas.config: 'Module required password=a hunter2;'} | must have the form",
                "kafka: {ssl.key.password=hunter2} | is not a setting",
                "kafka:~  ssl.key.password: *hunter2 | line 2: this is not valid YAML",
                "kafka:~  ssl.key.password: \"hunter2 | not valid YAML",
                "shards: ${SECRET} | found '${SECRET}'",
                "schema-registry: {url: 'https://me:hunter2@localhost'} | user-info"
            })
    void badSettingIsNamedAndNoSecretIsShown(String yaml, String message) {
        assertThatThrownBy(
                        () -> ConfigurationFile.parse("c.yaml", yaml.replace('~', '\n'), Map.of("SECRET", "hunter2")))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("c.yaml")
                .hasMessageContaining(message)
                .hasMessageNotContaining("hunter2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"})
    void fileMayBeInAnyUsualEncoding(String encoding, @TempDir Path folder) throws IOException {
        String yaml = (encoding.equals("UTF-8") ? "\uFEFF" : "")
                + "portfolios:\r\n  a: {markets: [DE], sector-bounds: {G\u00fcter: {max: 1}}}\r\n";

        assertThat(ConfigurationFile.read(Files.write(folder.resolve("c.yaml"), yaml.getBytes(encoding)))
                        .portfolios()
                        .get(0)
                        .settings())
                .containsKey("sector-bounds.G\u00fcter");
    }

    @Test
    void referenceListsExactlyTheSettings() throws IOException {
        Docs.assertTable(
                "settings.md",
                "| Setting | Default | Meaning |",
                Stream.of(ServiceSettings.ALL, PortfolioSettings.ALL, ServiceSettings.MARKET)
                        .flatMap(List::stream)
                        .map(setting -> "| `" + setting.name() + "` | " + setting.fallback() + " | "
                                + setting.description() + " |")
                        .toList());
    }
}
