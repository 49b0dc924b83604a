package dev.ridgelet.app.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.ridgelet.app.Cli;
import dev.ridgelet.app.Output;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.files.PanelReader;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.market.InstrumentReturn;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the docs promise on the real US and Japanese returns. */
@EnabledIfSystemProperty(named = "ridgelet.data", matches = ".+")
class RealDataIT {
    private static final Path DATA = Path.of(System.getProperty("ridgelet.data", ""));

    private static double figure(Map<String, String> row, String column) {
        return Double.parseDouble(row.get(column));
    }

    private static void assertReplayEqualsBacktest(Path folder, Object... arguments) throws IOException {
        for (String command : List.of("backtest", "replay")) {
            Cli.succeed(Stream.concat(Stream.of(command, "--out", folder.resolve(command)), Stream.of(arguments))
                    .toArray());
        }
        assertThat(Files.mismatch(folder.resolve("backtest/weights.csv"), folder.resolve("replay/weights.csv")))
                .isEqualTo(-1);
    }

    @Test
    void indexExampleHasTheRealFundsRiskAndKafkaAgrees(@TempDir Path folder) throws IOException {
        assertReplayEqualsBacktest(
                folder,
                DATA.resolve("us-returns.csv.gz"),
                "--from",
                "2008-01-01",
                "--facts",
                DATA.resolve("us-facts.csv.gz"),
                "--config",
                Path.of("../ops/examples/index.yaml").toAbsolutePath(),
                "--benchmark",
                DATA.resolve("us-funds.csv.gz"));

        assertThat(List.of("daily.csv", "rebalances.csv", "summary.csv"))
                .allSatisfy(name -> assertThat(folder.resolve("replay/" + name))
                        .hasSameBinaryContentAs(folder.resolve("backtest/" + name)));
        Map<String, String> summary =
                Cli.rows(folder.resolve("replay/summary.csv")).get(0);
        assertThat(summary).containsEntry("rebalances", "25");
        assertThat(figure(summary, "parent_risk")).as("beside SPY's 16.7%").isBetween(0.165, 0.171);
        assertThat(figure(summary, "parent_tracking_error")).isBetween(0.06, 0.07);
    }

    @Test
    void limitsAreMetInEveryMonthRiskIsCalibratedAndKafkaAgrees(@TempDir Path folder) throws IOException {
        Path config = Files.writeString(folder.resolve("limits.yaml"), """
                portfolios:
                  paper: {markets: [US]}
                  gross: {markets: [US], max-weight: 0.03, max-gross: 1.6}
                  long-only: {markets: [US], long-only: true, max-weight: 0.05}
                  turnover: {markets: [US], max-turnover: 0.5}
                  live: {markets: [US], estimator: ridgelet2-long, max-weight: 0.05}
                  world: {markets: [US, JP], currency: USD}
                markets: {JP: {currency: JPY}}
                """);
        assertReplayEqualsBacktest(
                folder,
                DATA.resolve("us-returns.csv.gz"),
                "--follower",
                DATA.resolve("jp-returns.csv.gz"),
                "--rates",
                DATA.resolve("ecb-rates.csv.gz"),
                "--config",
                config);
        Map<String, Map<String, String>> summary = Cli.rows(folder.resolve("replay/summary.csv")).stream()
                .collect(Collectors.toMap(row -> row.get("portfolio"), row -> row));
        assertThat(summary.values())
                .allSatisfy(row ->
                        assertThat(row).containsEntry("rebalances", "287").containsEntry("skipped", "0"));
        assertThat(figure(summary.get("live"), "risk")).isLessThanOrEqualTo(0.1035);
        assertThat(figure(summary.get("paper"), "realised_over_forecast")).isBetween(0.9, 1.1);
        assertThat(figure(summary.get("paper"), "var_breaches") / figure(summary.get("paper"), "days"))
                .isBetween(0.007, 0.014);
        Map<String, List<Map<String, String>>> books = Cli.rows(folder.resolve("replay/weights.csv")).stream()
                .collect(Collectors.groupingBy(row -> row.get("portfolio") + " " + row.get("as_of")));
        books.forEach((name, book) -> {
            double[] weights =
                    book.stream().mapToDouble(row -> figure(row, "weight")).toArray();
            assertThat(Arrays.stream(weights).sum()).as(name).isCloseTo(1, within(1e-9));
            if (name.startsWith("gross")) {
                assertThat(Arrays.stream(weights).map(Math::abs).sum()).as(name).isLessThan(1.6 + 1e-9);
                assertThat(Arrays.stream(weights).allMatch(w -> Math.abs(w) <= 0.03))
                        .as(name)
                        .isTrue();
            } else if (name.startsWith("long-only")) {
                assertThat(Arrays.stream(weights).allMatch(w -> w >= 0 && w <= 0.05))
                        .as(name)
                        .isTrue();
            } else if (name.startsWith("turnover") && !name.endsWith("2000-02-29")) {
                assertThat(book.stream()
                                .filter(row -> figure(row, "weight") != 0)
                                .mapToDouble(row -> Math.abs(figure(row, "trade")))
                                .sum())
                        .as(name)
                        .isLessThan(0.5 + 1e-9);
            }
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"us", "jp"})
    void adaptiveFactorSkipsNothingIsCalibratedUnderEachMandateAndKafkaAgrees(String market, @TempDir Path folder)
            throws IOException {
        Path config = Files.writeString(folder.resolve("mandates.yaml"), """
        portfolios:
          long-only: {markets: [M], estimator: adaptive-factor, trade-hurdle: 0.1, max-weight: 0.05, long-only: true}
          130-30: {markets: [M], estimator: adaptive-factor, trade-hurdle: 0.1, max-weight: 0.03, max-gross: 1.6}
          150-50: {markets: [M], estimator: adaptive-factor, trade-hurdle: 0.1, max-weight: 0.05, max-gross: 2}
        """);
        assertReplayEqualsBacktest(folder, DATA.resolve(market + "-returns.csv.gz"), "--config", config);
        assertThat(Cli.rows(folder.resolve("replay/summary.csv"))).hasSize(3).allSatisfy(row -> {
            assertThat(row).containsEntry("skipped", "0");
            assertThat(figure(row, "realised_over_forecast")).isBetween(0.9, 1.1);
            assertThat(figure(row, "var_breaches") / figure(row, "days")).isBetween(0.007, 0.014);
        });
    }

    /** Every price is a JSON message of its own. An instrument's first price is on the day before its first return. */
    @Test
    @EnabledIfSystemProperty(named = "ridgelet.tools", matches = "true")
    void pricesThroughKcatGiveTheBacktestsRiskAndAHandfulOfFalseAlarms(@TempDir Path folder) throws IOException {
        Path file = DATA.resolve("us-returns.csv.gz");
        Panel panel = new PanelReader(ReadOptions.DETECT, remark -> {}).read(file);
        List<LocalDate> dates = panel.dates();
        Map<String, Double> closes = new HashMap<>();
        try (BufferedWriter out = Files.newBufferedWriter(folder.resolve("prices.txt"))) {
            for (int day = -1; day < dates.size(); day++) {
                String start = "US|{\"market\":\"US\",\"tradeDate\":\""
                        + (day < 0 ? dates.get(0).minusDays(1) : dates.get(day)) + "\",\"type\":";
                Map<String, Double> quoted = new HashMap<>();
                (day < 0 ? List.<InstrumentReturn>of() : panel.returns(day))
                        .forEach(row -> quoted.put(row.instrument(), closes.get(row.instrument()) * (1 + row.value())));
                (day + 1 < dates.size() ? panel.returns(day + 1) : List.<InstrumentReturn>of())
                        .forEach(row ->
                                quoted.putIfAbsent(row.instrument(), closes.getOrDefault(row.instrument(), 100.0)));
                closes.putAll(quoted);
                for (Map.Entry<String, Double> close : quoted.entrySet()) {
                    out.write(start + "\"DailyPrice\",\"instrument\":\"" + close.getKey() + "\",\"close\":"
                            + close.getValue() + "}\n");
                }
                out.write(start + "\"MarketClose\""
                        + (day + 1 < dates.size() ? ",\"nextTradeDate\":\"" + dates.get(day + 1) + "\"" : "") + "}\n");
            }
        }
        Cli.succeed("backtest", file, "--out", folder.resolve("out"));
        Map<String, String> backtest =
                Cli.rows(folder.resolve("out/summary.csv")).get(0);

        try (Deployment d = Deployment.of(
                folder, "shards: 1\nmarkets: {US: {max-holiday-days: 5}}\nportfolios: {us: {markets: [US]}}")) {
            d.cluster.createTopics(Set.of(Topic.RETURNS));
            d.serve("data");
            Child.succeed(
                    folder,
                    "kcat",
                    "-P",
                    "-b",
                    d.cluster.bootstrapServers(),
                    "-t",
                    d.cluster.name(Topic.RETURNS),
                    "-K",
                    "|",
                    "-z",
                    "lz4",
                    "-X",
                    "enable.idempotence=true",
                    "-l",
                    "prices.txt");
            Output output = d.readUntil(read -> read.all(DailyRisk.class).size() >= figure(backtest, "days"));

            double[] earned = output.all(DailyRisk.class).stream()
                    .mapToDouble(DailyRisk::getModelReturn)
                    .toArray();
            double mean = Arrays.stream(earned).average().orElseThrow();
            double variance = Arrays.stream(earned)
                            .map(value -> (value - mean) * (value - mean))
                            .sum()
                    / (earned.length - 1);
            assertThat(Math.sqrt(252 * variance)).isCloseTo(figure(backtest, "risk"), within(1e-9));
            assertThat(output.notices("SUSPECT_MOVE")).hasSize(7);
        }
    }
}
