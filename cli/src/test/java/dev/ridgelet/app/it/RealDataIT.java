package dev.ridgelet.app.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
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

    @Test
    void limitsAreMetInEveryMonthRiskIsCalibratedAndKafkaAgrees(@TempDir Path folder) throws IOException {
        Path config = Files.writeString(folder.resolve("limits.yaml"), """
                portfolios:
                  paper: {markets: [US]}
                  gross: {markets: [US], max-weight: 0.03, max-gross: 1.6}
                  long-only: {markets: [US], long-only: true, max-weight: 0.05}
                  turnover: {markets: [US], max-turnover: 0.5}
                  live: {markets: [US], estimator: ridgelet2-long, max-weight: 0.05}
                  world: {markets: [US, JP]}
                """);
        for (String command : List.of("backtest", "replay")) {
            Cli.succeed(
                    command,
                    DATA.resolve("us-returns.csv.gz"),
                    "--follower",
                    DATA.resolve("jp-returns.csv.gz"),
                    "--config",
                    config,
                    "--out",
                    folder.resolve(command));
        }

        assertThat(Files.mismatch(folder.resolve("backtest/weights.csv"), folder.resolve("replay/weights.csv")))
                .isEqualTo(-1);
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
        for (String command : List.of("backtest", "replay")) {
            Cli.succeed(
                    command,
                    DATA.resolve(market + "-returns.csv.gz"),
                    "--config",
                    config,
                    "--out",
                    folder.resolve(command));
        }

        assertThat(Files.mismatch(folder.resolve("backtest/weights.csv"), folder.resolve("replay/weights.csv")))
                .isEqualTo(-1);
        assertThat(Cli.rows(folder.resolve("replay/summary.csv"))).hasSize(3).allSatisfy(row -> {
            assertThat(row).containsEntry("skipped", "0");
            assertThat(figure(row, "realised_over_forecast")).isBetween(0.9, 1.1);
            assertThat(figure(row, "var_breaches") / figure(row, "days")).isBetween(0.007, 0.014);
        });
    }
}
