package dev.ridgelet.app.orders;

import static dev.ridgelet.app.orders.Scene.position;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.events.BookAction;
import dev.ridgelet.events.BookLine;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.events.ReportedPosition;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Orders from a reported book, and from files, around corporate actions. Four holdings of 25,000 become five of 20,000, all at 10. */
class CarriedBookTest {
    private static final String HELD =
            "instrument,quantity,date~A,2500,DAY~B,2500,DAY~C,2500,DAY~D,2500,DAY".replace("DAY", "2024-03-28");
    private static final String PRICES = "instrument,price~A,10~B,10~C,10~D,10~E,10";

    private Scene scene;

    @BeforeEach
    void report(@TempDir Path folder) {
        scene = new Scene(folder);
        scene.holdings = null;
        scene.bookValue = null;
        "ABCDE".chars().forEach(name -> scene.closes.put(Character.toString(name), 10.0));
        scene.report(
                        "2024-03-28",
                        0,
                        Stream.of("A", "B", "C", "D")
                                .map(name -> new ReportedPosition(name, null, 2500.0, 10.0))
                                .toArray(ReportedPosition[]::new))
                .weights(
                        position("A", 0.2, 0.25),
                        position("B", 0.2, 0.25),
                        position("C", 0.2, 0.25),
                        position("D", 0.2, 0.25),
                        position("E", 0.2, 0));
    }

    private void announce(String date, String name, String kind, Object value) {
        Function<String, Double> number = own -> own.equals(kind) ? (Double) value : null;
        scene.actions.add(new BookAction(
                "US",
                LocalDate.parse(date),
                name,
                kind,
                number.apply("SPLIT"),
                number.apply("DIVIDEND"),
                kind.equals("RENAME") ? (String) value : null,
                number.apply("DELISTING"),
                null));
    }

    private String orders() throws IOException {
        return Scene.brief(scene.preview(false));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void bookAndFilesAreCarriedToALaterTradeDate(boolean withFiles) throws IOException {
        announce("2024-04-02", "A", "RENAME", "Z");
        announce("2024-04-02", "Z", "SPLIT", 0.1);
        announce("2024-04-02", "B", "DELISTING", -1.0);
        announce("2024-04-02", "E", "SPLIT", 2.0);
        scene.holdings = withFiles ? HELD : null;
        scene.prices = withFiles ? PRICES : null;
        scene.cash = withFiles ? "0" : null;

        assertThat(orders()).isEqualTo("sell 500 A, sell 500 B, sell 500 C, sell 500 D, buy 2000 E");
        assertThat(scene.said()).contains("within a week: A, B, E", "--trade-date");
        scene.tradeDate = LocalDate.parse("2024-04-02");

        assertThat(orders()).isEqualTo("sell 63 Z, sell 625 C, sell 625 D, buy 3750 E");
    }

    @Test
    void tradeDateThatHasClosedIsRefused() {
        scene.tradeDate = Scene.DAY;

        assertThatThrownBy(this::orders).hasMessageContaining("the feed has closed 2024-03-28");
    }

    @Test
    void undatedFileOfTheDayOfASplitIsNotGuessedAt() throws IOException {
        announce("2024-04-01", "A", "SPLIT", 1.25);
        scene.holdings = "instrument,quantity~A,2500~B,2500~C,2500~D,2500~Cash,0";
        Files.setLastModifiedTime(scene.files().holdings().orElseThrow(), FileTime.from(Scene.NOW));

        assertThat(scene.failed(false)).containsExactly("holdings");
        assertThat(scene.said()).contains("before or after the split of A");
    }

    @Test
    void feedGoesBeforeAnOlderFileAndAFileBeforeTheFeedOfItsDay() throws IOException {
        scene.prices = "date,instrument,price~2024-03-27,E,8";
        assertThat(orders()).endsWith("buy 2000 E");
        scene.prices = "date,instrument,price~2024-04-01,E,8";
        assertThat(orders()).endsWith("buy 2500 E");
        scene.prices = "date,instrument,price~2024-03-28,E,8";
        assertThat(scene.failed(false)).containsExactly("price-jump");
    }

    @Test
    void billIsWorthItsRowsValueAndAQuoteForAHundredFailsACheck() throws IOException {
        scene.holdings =
                "symbol,quantity,price,current value~A,2500,10,25000~B,2500,10,25000~C,2500,10,25000~D,2500,10,25000~BILL,20000,99.5,19900~Cash,100,1,100";

        assertThat(scene.preview(false)).contains(",BILL,sell,20000,0.995,19900", ",E,buy,2400,");
        scene.prices = "instrument,price~BILL,99.5";
        assertThat(scene.failed(false)).contains("price-jump");
    }

    @ParameterizedTest
    @CsvSource({
        "USD, JPY, , 'prices.csv has E in JPY, but it is traded in USD'",
        "GBP, USD, GBP, 'has E in USD, but it is traded in GBP'",
        "EUR, EUR, , 'has A in EUR, but it is traded in USD'"
    })
    void priceInAnotherCurrencyIsRefused(String most, String other, String flag, String message) throws IOException {
        scene.prices = "instrument,price,currency~A,10," + most + "~E,10," + other + "~UNUSED,5,CHF";
        scene.currency = flag;

        assertThatThrownBy(this::orders).isInstanceOf(BadInputException.class).hasMessageContaining(message);
        scene.prices = scene.prices.replace("E,10," + other, "E,10," + most);
        scene.currency = most;
        assertThat(orders()).endsWith("buy 2000 E");
    }

    @Test
    void settingsCountUnlessAFlagReplacesThem() throws IOException {
        scene.book.setCashBuffer(0.01).setMinOrder(6000);
        assertThat(orders())
                .as("the sales are too small, so there is nothing to spend")
                .isEmpty();

        scene.smallestOrder = 1;
        assertThat(orders()).isEqualTo("sell 520 A, sell 520 B, sell 520 C, sell 520 D, buy 1980 E");
    }

    @Test
    void reserveIsRaisedEvenIfEachPositionsShareIsTooSmallToOrder() throws IOException {
        scene.weights(
                        position("A", 0.25, 0.25),
                        position("B", 0.25, 0.25),
                        position("C", 0.25, 0.25),
                        position("D", 0.25, 0.25))
                .book
                .setReserve(2000);
        assertThat(orders()).isEqualTo("sell 50 A, sell 50 B, sell 50 C, sell 50 D");

        scene.smallestOrder = 900;
        assertThat(scene.plan().cashLeft()).isBetween(2000.0, 2000.0 + 900);
    }

    @Test
    void fractionsAreClosedForAlpacaAndOtherwiseNamedAndStopNothing() throws IOException {
        scene.holdings = "instrument,quantity,price~A,20.4,~B,2500,~DUST,0.000000003,~OLD,0.4,50~Cash,74776,";
        scene.weights(position("A", -0.01, 0.002), position("B", 1.01, 0.25));

        assertThat(orders()).isEqualTo("sell 20 A, short 101 A, buy 7598 B");
        assertThat(scene.said())
                .contains("stay in the book", "DUST 0.000000003, OLD 0.4")
                .doesNotContain("are closed");
        scene.format = OrderFormat.ALPACA;
        assertThat(scene.preview(false)
                        .lines()
                        .map(line -> line.split("\"", -1))
                        .map(cells -> cells[11] + " " + cells[7] + " " + cells[3]))
                .containsExactly("sell 20.4 A", "sell 0.4 OLD", "sell 100 A", "buy 7600 B");
    }

    @Test
    void cashThatTheServiceDidNotKeepIsReadFromTheReport() throws IOException {
        scene.report("2024-03-28", 0).weights(position("A", 1, 0)).book.clearCash();

        assertThat(orders()).isEqualTo("buy 5000 A");
    }

    @Test
    void proposalIsPrintedAndNotRecorded() throws IOException {
        PortfolioBook event = scene.event();
        List<BookLine> lines = event.getLines().stream()
                .map(line -> BookLine.newBuilder(line)
                        .setProposal(line.getTarget())
                        .setTarget(null)
                        .build())
                .toList();
        PortfolioBook waiting = PortfolioBook.newBuilder(event)
                .setProposal(event.getTarget())
                .setTarget(null)
                .setLines(lines)
                .build();

        assertThat(scene.desk().proposal(waiting)).isEqualTo(scene.preview(false));
        assertThat(scene.out()).doesNotExist();
        assertThatThrownBy(() -> scene.desk().preview(waiting, false))
                .hasMessageContainingAll("no weights have been published", "--proposal");
        assertThatThrownBy(() -> scene.desk().proposal(event)).hasMessageContaining("no proposal waiting");
    }

    /** The fixture is what that release left of orders for the scene's weights. */
    @Test
    void recordOfRelease030StopsASecondOrderAndIsCarriedThroughASplit() throws IOException {
        Path state = Files.createDirectories(scene.out().resolve(".ridgelet/p"));
        Files.copy(Path.of("src/test/resources/released/record-0.3.0.json"), state.resolve("2024-03-28.json"));
        Files.writeString(state.resolve("last-ordered"), "2024-03-28\n");
        assertThat(scene.once()).isEmpty();

        announce("2024-04-01", "E", "SPLIT", 2.0);
        scene.closes.put("E", 5.0);
        scene.holdings = "instrument,quantity,date~A,2000,~B,2000,~C,2000,~D,2000,~E,3000,2024-04-01~Cash,5000,";
        assertThat(Scene.brief(Files.readString(scene.remainder().orElseThrow())))
                .isEqualTo("buy 1000 E");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void mergerPassesSharesAndTargetToTheBuyer(boolean withFile) throws IOException {
        scene.actions.add(
                new BookAction("US", LocalDate.parse("2024-04-02"), "A", "MERGER", 0.5, 5.0, "B", null, 10.0));
        scene.tradeDate = LocalDate.parse("2024-04-02");
        scene.holdings = withFile ? HELD : null;
        scene.cash = withFile ? "0" : null;

        assertThat(orders())
                .as("3,750 B are held, and 30% is wanted")
                .isEqualTo("sell 750 B, sell 500 C, sell 500 D, buy 2000 E");
    }

    @Test
    void spinOffOnTheTradeDateHoldsBackOnlyItsOwnOrdersUntilItHasPrices() throws IOException {
        scene.actions.add(
                new BookAction("US", LocalDate.parse("2024-04-02"), "A", "SPINOFF", 2.0, null, "N", null, null));
        scene.tradeDate = LocalDate.parse("2024-04-02");

        assertThat(orders()).isEqualTo("sell 625 B, sell 625 C, sell 625 D, buy 1875 E");
        assertThat(scene.said()).contains("no price since a spin-off, and get no order: A, N");
        scene.prices = "date,instrument,price~2024-04-02,A,4~2024-04-02,N,3";
        assertThat(orders()).isEqualTo("sell 500 B, sell 500 C, sell 500 D, sell 5000 N, buy 2500 A, buy 2000 E");
    }

    @Test
    void worthlessHoldingGetsNoOrderButAWantedOneNeedsAPrice() throws IOException {
        scene.holdings = "instrument,quantity,price~A,2500,10~B,2500,10~C,2500,10~D,2500,10~GONE,900,0~Cash,0,";

        assertThat(orders()).isEqualTo("sell 500 A, sell 500 B, sell 500 C, sell 500 D, buy 2000 E");
        assertThat(scene.said()).contains("GONE is priced at 0");
        scene.closes.remove("E");
        scene.holdings += "~E,2000,0";
        assertThatThrownBy(this::orders).hasMessageContaining("no positive price for E");
    }

    @Test
    void brokersSpellingIsReadAndWritten() throws IOException {
        scene.holdings = "instrument,quantity~A B,2500~B,2500~C,2500~D,2500~Cash,0";
        List<BookLine> lines = new ArrayList<>(scene.event().getLines());
        lines.set(0, BookLine.newBuilder(lines.get(0)).setBrokerSymbol("A B").build());
        PortfolioBook event =
                PortfolioBook.newBuilder(scene.event()).setLines(lines).build();

        assertThat(Scene.brief(scene.desk().preview(event, false))).startsWith("sell 500 A, sell 500 B");
        scene.format = OrderFormat.IBKR;
        assertThat(scene.desk().preview(event, false)).contains("SELL,500,A B,STK");
    }

    @Test
    void shareClassNeedsNoFactAtInteractiveBrokers() throws IOException {
        Scene own = new Scene(scene.folder).weights(Scene.position("BRK.B", 0.5, 0.5), Scene.position("X", 0.5, 0.5));
        own.holdings = "instrument,quantity,price~BRK B,550,100~X,450,100";
        own.format = OrderFormat.IBKR;

        assertThat(own.preview(false)).contains("SELL,50,BRK B,STK");
        own.format = OrderFormat.ALPACA;
        assertThat(own.preview(false)).contains("BRK.B");
    }
}
