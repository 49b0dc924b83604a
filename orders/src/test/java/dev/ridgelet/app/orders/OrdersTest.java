package dev.ridgelet.app.orders;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.ridgelet.app.files.InstrumentList;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Restriction;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

    private InstrumentList list(String text, InstrumentList.Column column) throws IOException {
        try (Source source = Source.of(Files.writeString(folder.resolve(column + ".csv"), text.replace('~', '\n')))) {
            return InstrumentList.read(source, ReadOptions.DETECT, column, warning -> {});
        }
    }

    /** A book of 100,000, with lots of 10 and a smallest order of 300. */
    private List<Order> orders(String holdings, String prices, TargetPosition... positions) throws IOException {
        Book book = new Book(
                list(holdings, InstrumentList.Column.QUANTITY),
                list(prices, InstrumentList.Column.PRICE),
                Optional.of(list("instrument,lot size~A,10", InstrumentList.Column.LOT_SIZE)),
                BigDecimal.valueOf(100_000),
                BigDecimal.valueOf(300));
        return book.ordersFor(
                new TargetWeights("p/" + DAY, "p", DAY, "ridgelet2", 22, Map.of(), List.of(positions)), restrictions);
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
                "instrument,quantity~BRK.A,9000000 | instrument,price~BRK.A,10 | 900 times the book value, and the largest is BRK.A",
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
        Path state = Files.createDirectories(folder.resolve(".ridgelet/p"));
        Files.writeString(state.resolve(DAY + ".pending"), "before the crash");
        Files.writeString(state.resolve("last-ordered"), (ledgerWasWritten ? DAY : DAY.minusMonths(1)) + "\n");

        TargetWeights weights = new TargetWeights("p/" + DAY, "p", DAY, "ridgelet2", 22, Map.of(), List.of());
        try (OrderFolder orders = new OrderFolder(folder, "p")) {
            assertThat(folder).as("orders from before the crash may be stale").isDirectoryNotContaining("glob:**.csv");
            assertThat(orders.write(weights, List.of()))
                    .isEqualTo(folder.resolve("p_2024-03-28.csv"))
                    .content(UTF_8)
                    .startsWith("order_id,");
            Files.delete(folder.resolve("p_2024-03-28.csv"));
            assertThatThrownBy(() -> orders.write(weights, List.of())).hasMessageContaining("written already");
        }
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

        assertThat(orders("instrument,quantity~HALTED,580", "instrument,price~B,10", weight("US", "B", 0.5)))
                .extracting(Order::instrument)
                .containsExactly("B");
    }
}
