package dev.ridgelet.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.ridgelet.app.Cli;
import dev.ridgelet.app.Tape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ComparingTest {
    private final Tape tape = Tape.weekdays("US", 30, "2023-01-02", "2024-03-05");

    @TempDir
    Path folder;

    private Cli backtest(String flags) throws IOException {
        return Cli.run(Stream.concat(
                        Stream.of("backtest", tape.write(folder.resolve("us.csv")), "--out", folder),
                        Stream.of(flags.split(" ", -1)))
                .toArray());
    }

    private List<Map<String, String>> summary(String flags) throws IOException {
        Cli result = backtest(flags);
        assertThat(result.status()).as(result.err()).isZero();
        return Cli.rows(folder.resolve("summary.csv"));
    }

    private static double figure(Map<String, String> row, String column) {
        return Double.parseDouble(row.get(column));
    }

    @Test
    void eachCombinationOfListedValuesIsAPortfolioNamedByWhatVaries() throws IOException {
        List<Map<String, String>> rows =
                summary("--estimator adaptive-factor --trade-hurdle 0,0.5 --max-weight 0.2 --cost-bps 0,10");

        assertThat(rows)
                .extracting(row -> row.get("portfolio"))
                .containsExactly(
                        "adaptive-factor-22-cost-bps-0-trade-hurdle-0",
                        "adaptive-factor-22-cost-bps-0-trade-hurdle-0.5",
                        "adaptive-factor-22-cost-bps-10-trade-hurdle-0",
                        "adaptive-factor-22-cost-bps-10-trade-hurdle-0.5");
        assertThat(figure(rows.get(1), "monthly_turnover")).isLessThan(figure(rows.get(0), "monthly_turnover") / 2);
        assertThat(figure(rows.get(2), "sharpe")).isLessThan(figure(rows.get(0), "sharpe"));
        assertThat(rows.get(2))
                .containsEntry("risk_difference_low", "0.0")
                .containsEntry("risk_difference_high", "0.0");
        assertThat(folder.resolve("report.html"))
                .content(UTF_8)
                .contains("Risk against turnover", "Returns by month and year", "Sortino");
    }

    @Test
    void combinationThatAnEstimatorRefusesIsLeftOutOnlyIfEveryValueIsStillUsed() throws IOException {
        assertThat(backtest("--estimator ridgelet2,adaptive-factor --trade-hurdle 0,0.1")
                        .err())
                .contains("Left out ridgelet2-22-trade-hurdle-0.1");
        assertThat(Cli.rows(folder.resolve("summary.csv"))).hasSize(3);
        assertThat(backtest("--estimator ridgelet2,adaptive-factor --trade-hurdle 0.1"))
                .matches(refused -> refused.status() == 2 && refused.err().contains("paper's tau"));
        assertThat(backtest("--trade-hurdle 0,0.1").status()).isEqualTo(2);
    }

    @Test
    void portfoliosThatStartLaterAreComparedOnTheDaysThatAllShare() throws IOException {
        List<Map<String, String>> rows = summary("--estimator equal-weight --window 22,126");

        assertThat(rows)
                .extracting(row -> row.get("shared_days"))
                .containsOnly(rows.get(1).get("days"));
        assertThat(rows.get(0).get("risk")).isNotEqualTo(rows.get(1).get("risk"));
        assertThat(rows.get(0).get("shared_risk")).isEqualTo(rows.get(1).get("risk"));
        assertThat(rows).extracting(row -> row.get("risk_difference")).containsExactly("", "0.0");
    }

    @Test
    void betaAndTrackingErrorAreAgainstTheBenchmarkWhateverItsHolidays() throws IOException {
        double risk =
                figure(summary("--estimator equal-weight --schedule daily").get(0), "risk");
        StringBuilder doubled = new StringBuilder("date,return\n");
        StringBuilder prices = new StringBuilder("date,close\n");
        double price = 100;
        for (Map<String, String> day : Cli.rows(folder.resolve("daily.csv"))) {
            price *= 1 + figure(day, "held_return");
            doubled.append(day.get("date") + "," + 2 * figure(day, "held_return") + "\n");
            prices.append(day.get("date").endsWith("15") ? "" : day.get("date") + "," + price + "\n");
        }

        Map<String, String> half = summary("--estimator equal-weight --schedule daily --benchmark "
                        + Files.writeString(folder.resolve("doubled.csv"), doubled))
                .get(0);
        Map<String, String> same = summary("--estimator equal-weight --schedule daily --benchmark "
                        + Files.writeString(folder.resolve("index.csv"), prices))
                .get(0);

        assertThat(figure(half, "beta")).isCloseTo(0.5, within(1e-9));
        assertThat(figure(half, "tracking_error")).isCloseTo(risk, withinPercentage(1));
        assertThat(figure(same, "beta")).isCloseTo(1, within(1e-9));
        assertThat(figure(same, "tracking_error")).isLessThan(1e-9);
        assertThat(backtest("--benchmark " + folder.resolve("us.csv")).err()).contains("a file of at most 10 series");
    }

    @Test
    void limitsThatLeaveTheRiskModelNoSayAreMentionedOnceForAllPortfolios() throws IOException {
        assertThat(backtest("--long-only --max-weight 0.1,0.2").out()).containsOnlyOnce("no zero-variance portfolio");
        assertThat(Cli.succeed("estimate", folder.resolve("us.csv"), "--long-only")
                        .err())
                .containsOnlyOnce("no zero-variance portfolio");
    }
}
