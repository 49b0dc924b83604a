package dev.ridgelet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Cli;
import dev.ridgelet.app.results.Statistics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that would give wrong figures if they were believed, or were read as a market of weekdays. All are simulated. */
class IncidentFilesTest {
    private static final LocalDate START = LocalDate.of(2023, 1, 1);

    @TempDir
    Path folder;

    private final Random random = new Random(1);

    /** Names that start with C are coins, which trade every day. */
    private Path prices(int days, String... names) throws IOException {
        StringBuilder text = new StringBuilder("date," + String.join(",", names) + "\n");
        double[] closes = random.doubles(names.length, 20, 90).toArray();
        for (LocalDate date : START.datesUntil(START.plusDays(days)).toList()) {
            boolean isWeekend = date.getDayOfWeek().getValue() > 5;
            String row = IntStream.range(0, names.length)
                    .mapToObj(i -> isWeekend && !names[i].startsWith("C")
                            ? ""
                            : "" + (closes[i] *= 1 + 0.01 * random.nextGaussian()))
                    .collect(Collectors.joining(","));
            text.append(row.matches(",*") ? "" : date + "," + row + "\n");
        }
        return Files.writeString(folder.resolve("prices.csv"), text);
    }

    private Cli backtest(Object... args) {
        return Cli.succeed(
                Stream.concat(Stream.of("backtest", "--estimator", "equal-weight", "--out", folder), Stream.of(args))
                        .toArray());
    }

    private double figure(String column) throws IOException {
        return Double.parseDouble(Cli.rows(folder.resolve("summary.csv")).get(0).get(column));
    }

    @Test
    void runEndsByNamingTheRowOfAnActionThatThePriceContradicts() throws IOException {
        Path prices = prices(120, "A", "B", "D");
        Path dividends = Files.writeString(folder.resolve("d.csv"), "symbol,ex-date,amount\nA,2023-03-15,0.1\n");
        Path splits = Files.writeString(folder.resolve("s.csv"), "symbol,ex-date,ratio\nB,2023-04-12,3:2\n");
        backtest(prices, "--actions", dividends);
        double right = figure("return_before_costs");

        assertThat(backtest(prices, "--actions", dividends, "--actions", splits, "--suspect-moves", "hold")
                        .out()
                        .lines())
                .last()
                .asString()
                .contains("2023-04-12", "B 49.2%", "caused by its split of 1.5 for 1", "s.csv, line 2");
        assertThat(figure("return_before_costs")).isCloseTo(right, within(1e-9));
        assertThat(Cli.succeed("inspect", "--actions", splits).out())
                .containsPattern("2023-04-12 +B +split of 1.5 for 1 +.*s.csv, line 2");
    }

    @Test
    void marketThatTradesEveryDayHasAYearOf365() throws IOException {
        backtest(prices(31 + 365, "C1", "C2", "C3"));

        List<Map<String, String>> days = Cli.rows(folder.resolve("daily.csv"));
        double[] held = days.stream()
                .mapToDouble(day -> Double.parseDouble(day.get("held_return")))
                .toArray();
        assertThat(held).hasSize(365);
        assertThat(figure("return_before_costs"))
                .isCloseTo(Arrays.stream(held).reduce(1, (growth, day) -> growth * (1 + day)) - 1, within(1e-9));
        assertThat(figure("risk"))
                .isCloseTo(
                        Statistics.deviation(days.stream()
                                        .mapToDouble(day -> Double.parseDouble(day.get("model_return")))
                                        .toArray())
                                * Math.sqrt(365),
                        within(1e-12));
        double forecast = Double.parseDouble(
                Cli.rows(folder.resolve("rebalances.csv")).get(0).get("forecast_volatility"));
        assertThat(Double.parseDouble(days.get(0).get("volatility")))
                .isCloseTo(Math.sqrt(0.94 * forecast * forecast + 0.06 * 365 * held[0] * held[0]), within(1e-12));
    }

    @Test
    void stocksThatCoinsPushOutAreNamedAtTheEnd() throws IOException {
        assertThat(backtest(prices(120, "A", "B", "D", "C1", "C2", "C3")).out().lines())
                .last()
                .asString()
                .contains("A, B, D have no returns", "--follower");
        assertThat(backtest(prices(120, "A", "B", "D", "E", "C1")).out()).doesNotContain("--follower");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void columnOfRowIdsIsNoInstrument(boolean isByDate) throws IOException {
        Path file = Files.writeString(
                folder.resolve("long.csv"),
                IntStream.range(0, 4 * 40)
                        .mapToObj(k -> {
                            LocalDate date = START.plusDays(isByDate ? k / 4 : k % 40);
                            int code = 1301 + (isByDate ? k % 4 : k / 40);
                            return code + "-" + date + "," + date + "," + code + ","
                                    + (40 + random.nextInt(100) / 100.0) + ",5000\n";
                        })
                        .collect(Collectors.joining("", "Key,Date,Wertnummer,Close,Volume\n", "")));

        assertThat(Cli.succeed("inspect", file).out()).contains("4 instruments", "1304");
        Cli forced = Cli.run("inspect", file, "--columns", "instrument=Key");
        assertThat(forced.out()).containsPattern("Key +instrument");
        assertThat(forced.err()).contains("no returns follow", "--columns");
    }

    @Test
    void columnOfCurrenciesIsConvertedOrWarnedOf() throws IOException {
        StringBuilder local = new StringBuilder("date,ticker,close,currency\n");
        StringBuilder dollars = new StringBuilder("date,A,J\n");
        StringBuilder rates = new StringBuilder("date,USDJPY\n");
        START.datesUntil(START.plusDays(100))
                .filter(date -> date.getDayOfWeek().getValue() <= 5)
                .forEach(date -> {
                    double[] closes = random.doubles(3, 100, 103).toArray();
                    local.append(date + ",A," + closes[0] + ",USD\n" + date + ",J," + closes[1] + ",JPY\n");
                    dollars.append(date + "," + closes[0] + "," + closes[1] / closes[2] + "\n");
                    rates.append(date + "," + closes[2] + "\n");
                });
        Path file = Files.writeString(folder.resolve("local.csv"), local);
        Path yen = Files.writeString(folder.resolve("yen.csv"), rates);
        backtest(Files.writeString(folder.resolve("dollars.csv"), dollars), "--values", "prices");
        double right = figure("risk");

        assertThat(backtest(file).out().lines()).last().asString().contains("several currencies (JPY, USD)");
        backtest(file, "--currency", "USD", "--rates", yen);
        assertThat(figure("risk")).isCloseTo(right, within(1e-12));
        assertThat(Cli.run("estimate", file, "--currency", "USD").err()).contains("--rates is needed, for JPY in USD");
        assertThat(Cli.run("estimate", file, "--rates", yen).err()).contains("nothing needs --rates");
    }
}
