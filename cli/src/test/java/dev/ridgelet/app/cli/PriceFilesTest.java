package dev.ridgelet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Cli;
import dev.ridgelet.app.Quotes;
import dev.ridgelet.app.Tape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of raw prices, with the mistakes that vendors' files have. */
class PriceFilesTest {
    @TempDir
    Path folder;

    private final Tape tape = Tape.weekdays("US", 30, "2023-08-02", "2023-12-29");
    private final Quotes quotes = new Quotes(tape, 0, 1);

    private Cli backtest(Path file, Object... flags) {
        return Cli.succeed(Stream.concat(Stream.of("backtest", file, "--out", folder.resolve("out")), Stream.of(flags))
                .toArray());
    }

    private double figure(String column, Path file, Object... flags) throws IOException {
        backtest(file, flags);
        return Double.parseDouble(
                Cli.rows(folder.resolve("out/summary.csv")).get(0).get(column));
    }

    private Path prices() throws IOException {
        return quotes.write(folder.resolve("prices.csv"));
    }

    private Path returns() throws IOException {
        return tape.write(folder.resolve("returns.csv"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2000-01-01", "2023-09-06"})
    void rawPricesWithTheirActionsGiveTheRiskOfTheReturns(String from) throws IOException {
        Quotes raw = new Quotes(tape, 0.005, 3);

        assertThat(figure(
                        "risk",
                        raw.write(folder.resolve("raw.csv")),
                        "--actions",
                        raw.writeActions(folder.resolve("actions.csv")),
                        "--from",
                        from))
                .isCloseTo(figure("risk", returns(), "--from", from), within(1e-9));
    }

    @Test
    void crashCountsInPricesAndInReturnsOnlyIfTheFlagAllows() throws IOException {
        tape.on("2023-10-11").replaceAll((name, value) -> value - 0.3);
        double drawdown = figure("max_drawdown", new Quotes(tape, 0, 1).write(folder.resolve("crash.csv")));

        assertThat(drawdown)
                .isGreaterThan(0.28)
                .isCloseTo(figure("max_drawdown", returns(), "--implausible-move", 0.5), within(1e-9));
        assertThat(backtest(returns()).out()).contains("2023-10-11", "raise implausible-move");
    }

    @Test
    void lossAcrossAHaltIsTheSameHoweverLongTheHalt() throws IOException {
        quotes.scale("US09", "2023-12-05", 0.4).move("US09", "2023-12-04", "2023-12-12", null);
        double afterShortHalt = figure("return_before_costs", prices());
        quotes.move("US09", "2023-12-04", "2023-12-20", null);

        assertThat(figure("return_before_costs", prices())).isCloseTo(afterShortHalt, within(1e-9));
        assertThat(folder.resolve("out/notices.csv")).content().contains("HALT_ENDED", "US09");
    }

    @ParameterizedTest
    @CsvSource({"0.5, 1", "0.01, 100"})
    void splitOrBadTickIsNamedEverywhereAndCanBeHeldOut(double factor, double nextDay) throws IOException {
        quotes.scale("US09", "2023-12-12", factor).scale("US09", "2023-12-13", nextDay);

        assertThat(List.of(
                        backtest(prices()).out(),
                        Files.readString(folder.resolve("out/notices.csv")),
                        Files.readString(folder.resolve("out/report.html")),
                        Cli.succeed("estimate", prices()).err()))
                .allSatisfy(text -> assertThat(text).contains("Suspect on 2023-12-12: US09"));
        assertThat(figure("risk", prices(), "--suspect-moves", "hold"))
                .isCloseTo(figure("risk", returns()), within(0.002));
    }

    @Test
    void renamedInstrumentKeepsItsWeight() throws IOException {
        String before = Cli.succeed("estimate", prices())
                .out()
                .lines()
                .filter(line -> line.startsWith("US09"))
                .findFirst()
                .orElseThrow();
        Path actions = Files.writeString(
                folder.resolve("actions.csv"),
                "Ex-Date;Ticker;Action;New name;Market\n13.12.2023;US09;rename;NEW;\n14.12.2023;US08;rename;X;JP\n");
        quotes.move("US09", "2023-12-13", "2023-12-29", "NEW");

        assertThat(Cli.succeed("estimate", prices(), "--actions", actions).out())
                .contains(before.replace("US09", "NEW").substring(0, 14), "US08")
                .doesNotContain("US09");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2023-10-02,US01,SPLIT, | line 2: the SPLIT of US01 needs a ratio",
                "2023-10-02,US01,SPLIT,2:1:1 | 2:1:1",
                "soon,US01,SPLIT,2 | not a date",
                "2023-10-02,US01,tender,2 | must be one of",
                "2023-10-02,US01,SPLIT,2~2023-10-02,US01,SPLIT,3 | a second SPLIT"
            })
    void badActionIsRefusedWithItsLine(String rows, String words) throws IOException {
        Cli result = Cli.run(
                "estimate",
                prices(),
                "--actions",
                Files.writeString(
                        folder.resolve("a.csv"), "date,instrument,kind,ratio\n" + rows.replace('~', '\n') + "\n"));

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(words);
    }
}
