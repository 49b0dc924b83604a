package dev.ridgelet.app.orders;

import static dev.ridgelet.app.orders.Scene.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.events.BookAction;
import dev.ridgelet.events.BookMarket;
import dev.ridgelet.events.BookProblem;
import dev.ridgelet.events.BookRate;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CurrenciesTest {
    private Scene scene;

    private static TargetPosition half(String market, String name) {
        return new TargetPosition(name, market, 0.5, 0.0, 0.5);
    }

    /** A new book of 100,000 dollars, with the ticker A in New York and in London. */
    @BeforeEach
    void twoMarkets(@TempDir Path folder) {
        scene = new Scene(folder).weights(half("US", "A"), half("UK", "A"));
        scene.currencies.putAll(Map.of("US", "USD", "UK", "GBX"));
        scene.book
                .setCurrency("USD")
                .setRates(Map.of("GBP", new BookRate(1.25, DAY)))
                .setMarkets(Map.of("US", market(DAY, 4), "UK", market(DAY, 4)));
        scene.prices = "market,instrument,price~US,A,50~UK,A,800";
    }

    private static BookMarket market(LocalDate last, int daysToNext) {
        return new BookMarket(last, last.plusDays(daysToNext));
    }

    private void assertRefused(String why) {
        assertThatThrownBy(() -> scene.preview(false))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(why);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "market,instrument,price~US,A,50~UK,A,800",
                "market,instrument,price,currency~US,A,50,USD~UK,A,8,GBP"
            })
    void ordersAreInLocalPricesAndSayWhatCurrencyToBuy(String prices) throws IOException {
        scene.prices = prices;

        assertThat(scene.preview(false)).contains("US,A,buy,1000,50,50000,USD,", "UK,A,buy,5000,800,4000000,GBX,");
        assertThat(scene.said()).contains("Buy 40,000.00 GBP for about 50,000.00 USD.");
        scene.format = OrderFormat.IBKR;
        assertThat(scene.preview(false)).contains("BUY,1000,A,STK,SMART,USD,", "BUY,5000,A,STK,SMART,GBP,");
    }

    @Test
    void cashInEachCurrencyCountsAsAWholeAndTheSmallestOrderIsInTheBooks() throws IOException {
        scene.bookValue = null;
        scene.holdings = "instrument,quantity,currency~Cash,25000,USD~Cash,60000,GBP";

        assertThat(Scene.brief(scene.preview(false))).isEqualTo("buy 1000 A, buy 5000 A");
        assertThat(scene.said()).contains("Sell 20,000.00 GBP");
        scene.smallestOrder = 60_000;
        assertRefused("too small for a single order");
    }

    @Test
    void formatThatCannotTellTwoMarketsApartRefuses() {
        scene.format = OrderFormat.ALPACA;
        assertRefused("has no currency");

        scene.book.setCurrency(null);
        scene.currencies.clear();
        scene.format = OrderFormat.IBKR;
        assertRefused("would take every market's orders to be in dollars");
        scene.currency = "USD";
        assertRefused("cannot tell US:A from UK:A");
    }

    @Test
    void nothingIsTakenAtARateOfOne() throws IOException {
        scene.holdings = "instrument,quantity,price~OLD,100,3000";
        assertRefused("its row needs a currency");

        scene.holdings = "instrument,quantity";
        scene.book.setProblems(List.of(new BookProblem("STALE_RATE", "It is old.")));
        assertThat(scene.failed(false)).containsExactly("rate");
        scene.book.setRates(Map.of());
        assertRefused("there is no rate for 'GBP' in USD");
        scene.book.setCurrency(null);
        assertRefused("Only a portfolio that has a currency converts");
    }

    @Test
    void penceBesidePoundsNeedNoRate() throws IOException {
        scene = new Scene(scene.folder).weights(half("UK", "A"), half("UK", "B"));
        scene.prices = "instrument,price,currency~A,4000,GBX~B,40,GBP";
        scene.currency = "GBP";

        assertThat(Scene.brief(scene.preview(false))).isEqualTo("buy 1250 A, buy 1250 B");
    }

    @Test
    void shutMarketIsNamedItsLastCloseIsNotStaleAndWhatSplitsMeanwhileWaits() throws IOException {
        scene.book.setMarkets(Map.of("US", market(DAY, 4), "UK", market(DAY.minusDays(6), 12)));
        scene.prices = "market,instrument,price,date~US,A,50,2024-03-28~UK,A,800,2024-03-22";

        assertThat(scene.preview(false)).contains("USD,,2024-04-01", "GBX,,2024-04-03");
        assertThat(scene.said()).contains("UK is shut on 2024-04-01");

        scene.actions.add(
                new BookAction("UK", LocalDate.parse("2024-04-03"), "A", "SPLIT", 5.0, null, null, null, null));
        assertThat(scene.preview(false)).doesNotContain("UK,A");
        assertThat(scene.said()).contains("before their market opens");
    }

    @Test
    void holdingThatIsDelistedAfterItsFileBringsCashInItsOwnCurrency() throws IOException {
        scene.bookValue = null;
        scene.holdings = "market,instrument,quantity,price,date~UK,OLD,10000,800,2024-03-28";
        scene.cash = "0";
        scene.actions.add(new BookAction(
                "UK", LocalDate.parse("2024-04-01"), "OLD", "DELISTING", null, null, null, 0.0, null, "GBX"));

        assertThat(Scene.brief(scene.preview(false))).isEqualTo("buy 1000 A, buy 5000 A");
        assertThat(scene.said()).contains("Sell 40,000.00 GBP");
    }
}
