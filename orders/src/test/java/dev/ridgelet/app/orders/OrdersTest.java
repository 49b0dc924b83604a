package dev.ridgelet.app.orders;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Restriction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OrdersTest {
    private static final LocalDate DAY = LocalDate.of(2024, 3, 28);

    private final Map<Instrument, Restriction> restrictions = new HashMap<>();

    @TempDir
    Path folder;

    /** A book of 100,000, with lots of 10 and a smallest order of 300. */
    private Scene scene(String holdings, String prices, TargetPosition... positions) {
        Scene scene = new Scene(folder).weights(positions);
        scene.holdings = holdings;
        scene.prices = prices;
        scene.lotSizes = "instrument,lot size~A,10";
        scene.smallestOrder = 300;
        restrictions.forEach((instrument, rule) -> scene.restrict(instrument.name(), rule.toString()));
        return scene;
    }

    private List<Order> orders(String holdings, String prices, TargetPosition... positions) throws IOException {
        return scene(holdings, prices, positions).orders();
    }

    private static TargetPosition weight(String market, String instrument, double weight) {
        return new TargetPosition(instrument, market, weight, 0.0, weight);
    }

    /** At a price of 10, a weight of 0.01 is 100 shares. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0 | 0.0104 | buy 100",
                "0 | -0.0106 | short 110",
                "100 | 0.03 | buy 200",
                "300 | 0.01 | sell 200",
                "-300 | -0.01 | cover 200",
                "100 | -0.02 | sell 100, short 200",
                "-100 | 0.02 | cover 100, buy 200",
                "107 | 0 | sell 100",
                "-107 | 0 | cover 100",
                "100 | 0.012 | ",
                "20 | -0.01 | short 120",
                "100 | -0.001 | sell 100"
            })
    void ordersAreWholeLotsOnTheRightSide(int held, double weight, String expected) throws IOException {
        List<Order> orders =
                orders("instrument,quantity~A," + held, "instrument,price~A,10", weight("US", "A", weight));

        assertThat(orders.stream()
                        .map(order -> order.side() + " " + order.quantity().toPlainString())
                        .collect(Collectors.joining(", ")))
                .isEqualTo(requireNonNullElse(expected, ""));
    }

    @Test
    void filesMayBeSpelledAsUsersDoAndUnwantedHoldingsAreClosed() throws IOException {
        List<Order> orders = orders(
                "\uFEFFMy book~Ticker;Shares~NA;1.200,0~0700;-40",
                "SYMBOL\tLast~NA\t10,5~0700\t1.000,00",
                weight("US", "NA", 0.21));

        assertThat(orders)
                .extracting(Order::id, order -> order.quantity().intValue())
                .containsExactly(tuple("p/2024-03-28//0700/cover", 40), tuple("p/2024-03-28/US/NA/buy", 800));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "instrument,quantity | instrument,price~B,10 | no positive price for BRK.A",
                "instrument,quantity | instrument,price~BRK.A,NaN | no positive price for BRK.A",
                "instrument,quantity~OLD,5 | instrument,price~BRK.A,10 | no positive price for OLD",
                "instrument,quantity~BRK.A, | instrument,price~BRK.A,10 | line 2: the quantity of 'BRK.A'",
                "instrument,quantity~BRK.A US Equity, | instrument,price~BRK.A,10 | line 2: the quantity of 'BRK.A US Equity'",
                "instrument,quantity~BRK.A,5~BRK.A,5 | instrument,price~BRK.A,10 | listed twice",
                "instrument,quantity~brk-a,5 | instrument,price~BRK.A,10~brk-a,10 | looks like the portfolio's US BRK.A",
                "instrument;quantity~BRK.A;1.200 | instrument,price~BRK.A,10 | --decimal",
                "instrument,quantity | instrument,price~BRK.A,600000 | too small for a single order",
                "instrument,amount~BRK.A,5 | instrument,price~BRK.A,10 | instrument and quantity"
            })
    void doubtAboutTheBookIsAnErrorThatNamesIt(String holdings, String prices, String message) {
        assertThatThrownBy(() -> orders(holdings, prices, weight("US", "BRK.A", 1)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void nameInTwoMarketsNeedsItsMarket() throws IOException {
        TargetPosition[] twins = {weight("US", "B", 0.5), weight("JP", "B", 0.5)};

        assertThatThrownBy(() -> orders("instrument,quantity", "instrument,price~B,10", twins))
                .hasMessageContaining("market column");
        assertThat(orders("instrument,quantity", "market,instrument,price~US,B,10~JP,B,20", twins))
                .extracting(order -> order.quantity().intValue())
                .containsExactly(5000, 2500);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void crashOnEitherSideOfTheLedgerStillGivesOneFile(boolean ledgerWasWritten) throws IOException {
        Scene scene = scene("instrument,quantity", "instrument,price~A,10", weight("US", "A", 1));
        Path state = Files.createDirectories(scene.out().resolve(".ridgelet/p"));
        Files.writeString(state.resolve(DAY + ".pending"), "before the crash");
        Files.writeString(state.resolve("last-ordered"), (ledgerWasWritten ? DAY : DAY.minusMonths(1)) + "\n");

        assertThat(scene.once().orElseThrow())
                .isEqualTo(scene.out().resolve("p_2024-03-28.csv"))
                .content(UTF_8)
                .startsWith("order_id,");
        Files.delete(scene.out().resolve("p_2024-03-28.csv"));

        assertThat(scene.once()).isEmpty();
        assertThat(scene.said()).contains("written already");
        assertThat(scene.out()).isDirectoryNotContaining("glob:**.csv");
    }

    /** At a price of 10, a weight of 0.01 is 100 shares. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "NO_TRADE | 100 | 0.03 | ", "NO_TRADE | 100 | 0 | ", "NO_BUY | 100 | 0.03 | ",
                        "NO_BUY | 300 | 0.01 | sell 200", "NO_BUY | -100 | 0.02 | cover 100",
                "NO_SHORT | 100 | -0.02 | sell 100", "NO_SHORT | -100 | -0.02 | cover 100",
                        "NO_SHORT | 100 | 0.03 | buy 200", "EXIT | 100 | 0.03 | sell 100",
                        "EXIT | -100 | -0.03 | cover 100"
            })
    void restrictionBindsOrdersForWeightsThatWereMadeWithoutIt(
            Restriction rule, int held, double weight, String expected) throws IOException {
        restrictions.put(new Instrument("US", "A"), rule);

        List<Order> orders = orders(
                "instrument,quantity~A," + held,
                "instrument,price~A,10~B,10",
                weight("US", "A", weight),
                weight("US", "B", 0.5));

        assertThat(orders.stream()
                        .filter(order -> order.instrument().equals("A"))
                        .map(order -> order.side() + " " + order.quantity().toPlainString())
                        .collect(Collectors.joining(", ")))
                .isEqualTo(requireNonNullElse(expected, ""));
        assertThat(orders).extracting(Order::instrument).contains("B");
    }

    @Test
    void haltedHoldingNeedsNoPriceEvenIfTheWeightsNoLongerNameIt() throws IOException {
        restrictions.put(new Instrument("US", "HALTED"), Restriction.NO_TRADE);
        Scene scene =
                scene("instrument,quantity~HALTED,580~OLD,1000", "instrument,price~B,10~OLD,10", weight("US", "B", 1));

        scene.accepted.add(Check.BOOK_VALUE);

        assertThat(Scene.brief(scene.preview(false)))
                .as("the rest of the book may all be that holding")
                .isEqualTo("sell 1000 OLD, buy 1000 B");
        assertThat(scene.said()).contains("--cash");
        scene.cash = "40000";
        assertThat(Scene.brief(scene.preview(false))).isEqualTo("sell 1000 OLD, buy 5000 B");
    }

    @Test
    void holdingThatStoppedReportingIsKeptAndTheRestShrinksAroundIt() throws IOException {
        Scene scene = scene(
                "instrument,quantity~GONE,2000~B,8000",
                "instrument,price~GONE,10~B,10~C,10",
                Scene.position("B", 0.5, 0.8),
                Scene.position("C", 0.5, 0),
                new TargetPosition("GONE", "US", 0.0, 0.2, -0.2, null, "STOPPED_REPORTING"));

        assertThat(Scene.brief(scene.preview(false))).isEqualTo("sell 4000 B, buy 4000 C");
        assertThat(scene.said())
                .contains(
                        "may be halted, so they are kept: GONE",
                        "--accept halted",
                        "Cash left 0.00, turnover 80.0%, distance from the target 40.0%");
        scene.accepted.add(Check.HALTED);
        assertThat(Scene.brief(scene.preview(false))).isEqualTo("sell 3000 B, sell 2000 GONE, buy 5000 C");
        scene.accepted.clear();
        assertThat(Scene.brief(scene.restrict("GONE", "exit").preview(false))).contains("sell 2000 GONE");
    }

    @Test
    void bufferStaysInCashAndTheBookValueFollowsFromTheCash() throws IOException {
        Scene scene = scene(
                "symbol,qty,last price~B,5000,10~Cash,50000,",
                "instrument,price~C,20",
                Scene.position("B", 0.5, 0.5),
                Scene.position("C", 0.5, 0));
        scene.bookValue = null;
        scene.cashBuffer = 0.02;

        assertThat(Scene.brief(scene.preview(false))).as("B is on target").isEqualTo("buy 2400 C");
        assertThat(scene.said()).contains("Cash left 2,000.00");
        scene.holdings = "symbol,qty,last price~B,5000,10";
        assertThatThrownBy(() -> scene.preview(false))
                .hasMessageContaining("no row of cash, so give --cash or --book-value");
    }

    @Test
    void brokersFormatsCarryShortIdsThatTheRecordExplains() throws IOException {
        Scene scene = scene(
                "instrument,quantity~A,20~B,-500~C,10480",
                "instrument,price~A,10~B,10~C,10",
                weight("US", "A", -0.01),
                weight("US", "C", 1.01));
        scene.format = OrderFormat.ALPACA;
        List<JsonNode> alpaca = new ObjectMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(scene.preview(false))
                .readAll();
        scene.format = OrderFormat.IBKR;
        List<String> basket = Files.readAllLines(scene.once().orElseThrow());

        assertThat(alpaca)
                .as("Alpaca refuses to reverse a position in one order")
                .map(order ->
                        order.get("side").asText() + " " + order.get("qty").textValue() + " "
                                + order.get("symbol").asText())
                .containsExactly("sell 20 A", "sell 380 C", "buy 500 B", "sell 100 A");
        assertThat(alpaca.get(0).toString())
                .matches(
                        "\\{.symbol.:.A.,.qty.:.20.,.side.:.sell.,.type.:.market.,.time_in_force.:.day.,.client_order_id.:.RL[0-9a-f]{22}.}");
        assertThat(alpaca).map(order -> order.get("client_order_id")).doesNotHaveDuplicates();
        assertThat(basket)
                .hasSize(4)
                .startsWith(
                        "Action,Quantity,Symbol,SecType,Exchange,Currency,TimeInForce,OrderType,BasketTag,OrderRef");
        assertThat(basket.get(2)).matches("BUY,500,B,STK,SMART,USD,DAY,MKT,RL\\w{22},RL\\w{22}");
        assertThat(new Ledger(scene.out(), "p").lastRecord().orElseThrow().orderIds())
                .containsEntry(basket.get(3).split(",", -1)[9], "p/2024-03-28/US/A/short");
    }
}
