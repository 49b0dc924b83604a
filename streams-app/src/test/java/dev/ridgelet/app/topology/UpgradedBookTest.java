package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Quotes;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.orders.Trade;
import dev.ridgelet.events.BookLine;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.events.Positions;
import dev.ridgelet.events.ReportedPosition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What release 0.3.0 stored at {@link #monthEnd}: reports as weights, days without their actions, and a proposal. */
class UpgradedBookTest {
    private static final String YAML = """
        portfolios:
          us: {markets: [US], window: 10, book: reported, long-only: true}
          waiting: {markets: [US], window: 10, book: reported, long-only: true, approval: required}
          funded: {markets: [US], window: 10, book: reported, max-weight: 0.5}
        """;

    private final Quotes quotes = new Quotes(Tape.weekdays("US", 6, "2024-02-01", "2024-03-08"), 0, 1)
            .scale("US00", "2024-02-22", 0.5)
            .move("US02", "2024-02-26", "2024-03-08", "NEW")
            .scale("US03", "2024-03-01", 10);

    private Positions report(String portfolio) {
        return new Positions(
                portfolio,
                date("2024-02-20"),
                1234.56,
                Stream.of("US00", "US01", "US02", "US03")
                        .map(name -> new ReportedPosition(
                                name,
                                null,
                                1000.0,
                                quotes.closes.get(date("2024-02-20")).get(name)))
                        .toList(),
                "");
    }

    /** A split, a dividend and a rename since the reports, and a split that is announced for the trade date. */
    private Rig monthEnd() {
        Rig rig = new Rig(YAML)
                .send(List.of(
                        Quotes.action("US", "2024-02-22", "US00", "SPLIT", 2.0),
                                Quotes.action("US", "2024-02-23", "US01", "DIVIDEND", 1.5),
                        Quotes.action("US", "2024-02-26", "US02", "RENAME", "NEW"),
                                Quotes.action("US", "2024-03-01", "US03", "SPLIT", 0.1)));
        List.of(report("us"), report("waiting"), new Positions("funded", date("2024-02-20"), 1e6, List.of(), ""))
                .forEach(rig::report);
        rig.send(quotes.events("2024-01-01", "2024-02-29")).output();
        return rig;
    }

    private Rig stored(String name) throws IOException {
        return new Rig(YAML).load(Files.readAllLines(Path.of("src/test/resources/released/stores-" + name + ".tsv")));
    }

    private static PortfolioBook bookOf(String portfolio, Rig rig) {
        rig.obey("book", "portfolio", portfolio, "commandId", "book");
        return rig.output().books.stream()
                .filter(book -> book.getPortfolio().equals(portfolio))
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.3.0-desk", "0.4.0-desk"})
    void bookIsInSharesAndMoney(String fixture) throws IOException {
        Rig rig = stored(fixture);
        PortfolioBook book = bookOf("us", rig);

        assertThat(book.getLines())
                .filteredOn(line -> line.getQuantity() != 0)
                .extracting(BookLine::getInstrument, BookLine::getQuantity)
                .containsExactlyInAnyOrder(
                        tuple("US00", 2000.0), tuple("US01", 1000.0), tuple("NEW", 1000.0), tuple("US03", 100.0));
        assertThat(book.getCash()).isCloseTo(1234.56 + 1500, within(1e-9));
        assertThat(book.getProblems()).isEmpty();
        assertThat(book.getValue()).isCloseTo(bookOf("us", monthEnd()).getValue(), within(1e-6));
        assertThat(rig.obey("performance").getTable()).hasSize(1 + 8);
        assertThat(Trade.ofProposal(bookOf("waiting", rig))).isNotEmpty();
        rig.obey("explain", "rebalanceId", "us/2024-02-29");
        assertThat(rig.ask("approve", "portfolio", "waiting", "rebalanceId", "waiting/2024-02-29")
                        .getDone())
                .as("release 0.3.0 reinvested the dividend, so its proposal has other trades")
                .isEqualTo(!fixture.startsWith("0.3.0"));
    }

    @Test
    void bookOfNothingButCashHasNoValueUntilItIsReportedAgain() throws IOException {
        Rig rig = stored("0.3.0-desk");

        assertThat(bookOf("funded", rig))
                .extracting(PortfolioBook::getReportId, PortfolioBook::getValue)
                .containsExactly("2024-02-20@0:2", null);
        assertThat(rig.report(new Positions("funded", date("2024-02-29"), 1e6, List.of(), ""))
                        .getMessage())
                .doesNotContain("declared flow");
        assertThat(rig.output().lastBook().getValue()).isEqualTo(1e6);
    }

    @Test
    void settledReportIsCarriedFromItsOwnDay() throws IOException {
        String yaml = "portfolios: {us: {markets: [US], window: 10, book: reported}}";
        Rig rig =
                new Rig(yaml).load(Files.readAllLines(Path.of("src/test/resources/released/stores-0.3.0-reports.tsv")));
        double growth = Tape.weekdays("US", 3, "2024-01-15", "2024-04-30")
                .days
                .subMap(date("2024-01-17"), date("2024-04-10"))
                .values()
                .stream()
                .mapToDouble(day -> 1 + day.get("US00"))
                .reduce(1, (a, b) -> a * b);

        assertThat(rig.obey("performance").getTable())
                .filteredOn(row -> row.get(0).equals("2024-04-09"))
                .singleElement()
                .satisfies(row -> assertThat((double) row.get(1)).isCloseTo(10 + 40 + 50 * growth, within(1e-6)));
    }
}
