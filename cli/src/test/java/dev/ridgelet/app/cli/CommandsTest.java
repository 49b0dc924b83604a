package dev.ridgelet.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Cli;
import dev.ridgelet.app.Tape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
    private static final String CLEAN = "../market-files/src/test/resources/files/clean.csv";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "backtset | Did you mean backtest?",
                "backtest FILE --windw 22 | Did you mean --window?",
                "backtest FILE --window 9 | window must be from 10",
                "backtest FILE --window x | '--window'",
                "backtest FILE --estimator magic | unknown estimator 'magic'",
                "backtest FILE --from 2021-13-01 | '--from'",
                "backtest FILE --from 2030-01-01 | --from and --to leave none",
                "backtest FILE --out FILE | --out",
                "backtest FILE --largest 5 | --market-caps",
                "backtest FILE --sector-bounds A=:0.1 | --sectors",
                "backtest FILE --market-bounds nonsense | --market-bounds must look like",
                "backtest FILE --config ../ops/ridgelet.yaml --window 44 | --window cannot be used with --config",
                "backtest FILE --window 100 --out OUT | needs 100 trading days",
                "backtest FILE --max-weight 0.01 --out OUT | this limit: max-weight",
                "estimate FILE --estimator zero-variance | more instruments than days",
                "estimate FILE --window 22,44 | one portfolio",
                "estimate FILE --config ../ops/ridgelet.yaml --portfolio us | one of us-minimum-variance, us-paper",
                "estimate FILE --max-weight 5% | not a number such as 0.05",
                "close --market US --date 2024-03-04 --next-trade-date 2024-04-05 | 1 to 14 days",
                "estimate FILE --encoding klingon | --encoding",
                "estimate src | no file in this folder",
                "serve --config none.yaml | none.yaml: no such file",
                "serve --config ../ops/ridgelet.yaml --http-port 70000 | --http-port",
                "feed --market US | FILE or --simulate",
                "feed FILE --market JP --config ../ops/ridgelet.yaml | not in the configuration",
                "feed FILE --market US --bootstrap-servers no-port | --bootstrap-servers",
                "close --market US --date 2262-01-01 | --date",
                "tail returns | weights, risk, notices, dead-letters",
                "demo --instruments 1 | --instruments",
                "study tables --replications 0 --out OUT | --replications"
            })
    void badInputGetsStatusTwoAndOneMessageThatNamesIt(String line, String message) {
        Cli result = Cli.run(Arrays.stream(line.split(" ", -1))
                .map(word -> word.equals("FILE") ? CLEAN : word.equals("OUT") ? folder : word)
                .toArray());

        assertThat(result.status()).as(result.err()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err().lines().filter(text -> !text.startsWith("Read ") && !text.startsWith("Warning: ")))
                .singleElement()
                .asString()
                .startsWith("ridgelet: ")
                .contains(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "demo",
                "replay",
                "backtest",
                "estimate",
                "serve",
                "feed",
                "tail",
                "close",
                "orders",
                "study tables",
                "study double-descent",
                "study scree"
            })
    void everyCommandHasHelp(String command) {
        assertThat(Cli.succeed((Object[]) (command + " --help").split(" ", -1)).out())
                .contains("Usage: ridgelet " + command)
                .doesNotContain("${", "%n");
    }

    @Test
    void estimateAtAMonthEndEqualsTheBacktestsWeights() throws IOException {
        Cli.succeed("backtest", CLEAN, "--out", folder);

        assertThat(Cli.succeed("estimate", CLEAN, "--to", "2021-03-31")
                        .out()
                        .lines()
                        .skip(1))
                .hasSize(12)
                .containsExactlyElementsOf(Cli.rows(folder.resolve("weights.csv")).stream()
                        .filter(row -> row.get("as_of").equals("2021-03-31"))
                        .map(row -> row.get("instrument") + "," + row.get("weight"))
                        .toList());
    }

    @Test
    void largestUsesOnlyCapitalisationsKnownByThen() throws IOException {
        Path caps = Files.writeString(
                folder.resolve("caps.csv"), "date,ALDR,HZL,NA\n2020-12-31,3,2,1\n2021-02-28,1,2,3\n2021-04-01,9,1,9\n");

        Cli.succeed("backtest", CLEAN, "--largest", 2, "--market-caps", caps, "--out", folder);

        assertThat(Cli.rows(folder.resolve("weights.csv")).stream()
                        .filter(row -> !row.get("weight").equals("0.0"))
                        .map(row -> row.get("as_of") + " " + row.get("instrument")))
                .containsExactly("2021-02-26 ALDR", "2021-02-26 HZL", "2021-03-31 HZL", "2021-03-31 NA");
    }

    @Test
    void strayRowAtTheEndOfAFileGetsNoClose() throws IOException {
        Tape tape = Tape.weekdays("US", 20, "2023-01-02", "2023-02-15");
        tape.on("2025-02-17").put("US01", 0.01);

        Cli.succeed("backtest", tape.write(folder.resolve("us.csv")), "--out", folder);

        assertThat(Cli.rows(folder.resolve("rebalances.csv")))
                .extracting(row -> row.get("as_of"))
                .containsExactly("2023-01-31");
    }

    @Test
    void mistypedYearIsRefusedInTheFutureAndRemarkedOnInThePast() throws IOException {
        Tape tape = Tape.weekdays("US", 20, "2023-01-02", "2023-02-15");
        tape.days.put(Tape.date("2003-01-10"), tape.days.remove(Tape.date("2023-01-10")));
        Cli past = Cli.succeed("estimate", tape.write(folder.resolve("past.csv")));
        tape.days.put(Tape.date("2203-01-10"), tape.days.remove(Tape.date("2003-01-10")));
        Cli future = Cli.run("estimate", tape.write(folder.resolve("future.csv")));

        assertThat(past.err()).contains("no dates between 2003-01-10 and 2023-01-02");
        assertThat(future.status()).isEqualTo(2);
        assertThat(future.err()).contains("2203-01-10, in the future");
    }

    @Test
    void unadjustedSplitIsNamedAndADoublingIsNot() throws IOException {
        Tape tape = Tape.weekdays("US", 20, "2023-01-02", "2023-02-15");
        tape.on("2023-01-10").putAll(Map.of("US01", -0.9, "US02", 1.02));

        assertThat(Cli.succeed("estimate", tape.write(folder.resolve("us.csv"))).err())
                .containsPattern("4-fold in a day \\(US01 -90\\S* on 2023-01-10\\)");
    }

    @Test
    void namesStayTextInEveryFileWritten() throws IOException {
        Tape tape = Tape.weekdays("US", 4, "2023-01-02", "2023-03-15");
        tape.days.values().forEach(day -> day.putAll(Map.of("=1+1", day.remove("US00"), "<b>", day.remove("US01"))));

        Cli.succeed("backtest", tape.write(folder.resolve("us.csv")), "--out", folder);

        assertThat(folder.resolve("weights.csv"))
                .content(UTF_8)
                .contains(",'=1+1,")
                .doesNotContain(",=1+1");
        assertThat(folder.resolve("report.html"))
                .content(UTF_8)
                .contains("&lt;b&gt;")
                .doesNotContain("<b>");
    }

    @Test
    void studyIsSeededAndCalibratesToAUsersPanel() throws IOException {
        Cli.succeed("study", "tables", "--replications", 2, "--calibrate", CLEAN, "--out", folder.resolve("a"));
        Cli.succeed("study", "tables", "--replications", 2, "--calibrate", CLEAN, "--out", folder.resolve("b"));

        assertThat(folder.resolve("a/tables.csv")).hasSameBinaryContentAs(folder.resolve("b/tables.csv"));
        assertThat(Cli.rows(folder.resolve("a/tables.csv")))
                .hasSize(4 * 3 * 4 * 5)
                .allMatch(row -> Double.parseDouble(row.get("mean_relative_risk")) > 0);
        assertThat(folder.resolve("a/tables.html")).content(UTF_8).contains("Simulated data, calibrated to clean.csv");
    }

    @Test
    void listsWithAMarketColumnReachTheirOwnMarketOnly() throws IOException {
        Tape japan = Tape.weekdays("JP", 3, "2023-01-02", "2023-02-15");
        japan.days.values().forEach(day -> day.put("US00", day.remove("JP00")));
        Path list = Files.writeString(folder.resolve("list.csv"), """
        market,instrument,sector,market_cap
        US,US00,Energy,9
        JP,US00,Food,8
        US,US01,Food,1
        ,US02,Food,7
        """);

        Cli result = Cli.succeed(
                "estimate",
                Tape.weekdays("US", 3, "2023-01-02", "2023-02-15").write(folder.resolve("us.csv")),
                "--follower",
                japan.write(folder.resolve("jp.csv")),
                "--estimator",
                "equal-weight",
                "--sectors",
                list,
                "--market-caps",
                list,
                "--largest",
                3,
                "--sector-bounds",
                "Energy=:0.2");

        assertThat(result.out()
                        .lines()
                        .skip(1)
                        .map(line -> line.split(",", -1))
                        .map(row -> row[2] + ":" + row[0] + " " + Math.round(100 * Double.parseDouble(row[1]))))
                .containsExactly("US:US00 20", "US:US02 40", "JP:US00 40");
        assertThat(result.err()).doesNotContain("were not used");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--sectors", "--market-caps"})
    void listThatCallsTheMarketSomethingElseIsNotIgnoredInSilence(String flag) throws IOException {
        Path list = Files.writeString(
                folder.resolve("list.csv"), "market,instrument,sector,market_cap\nNYSE,ALDR,Energy,9\n");

        assertThat(Cli.succeed("estimate", CLEAN, flag, list).err())
                .contains("the rows for NYSE:ALDR were not used", "whose market is CLEAN");
        assertThat(Cli.succeed("estimate", "NYSE=" + CLEAN, flag, list).err()).doesNotContain("were not used");
    }
}
