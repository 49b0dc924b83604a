package dev.ridgelet.app.orders;

import static dev.ridgelet.app.orders.Scene.position;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.ridgelet.events.BookProblem;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ChecksTest {
    private static final String HELD = "instrument,quantity~A,2500~B,2500~C,2500~D,2500";
    private static final String PRICES = "instrument,price~A,10~B,10~C,10~D,10~E,10";

    private Scene scene;

    @BeforeEach
    void holdFourAndMoveATenthIntoAFifth(@TempDir Path folder) {
        scene = new Scene(folder);
        scene.holdings = HELD;
        scene.prices = PRICES;
        scene.settings.putAll(Map.of("max-weight", "0.25", "long-only", "true", "max-turnover", "0.2"));
        weights("2024-03-28");
    }

    private void weights(String label) {
        scene.weights(
                label,
                position("A", 0.25, 0.25),
                position("B", 0.25, 0.25),
                position("C", 0.25, 0.25),
                position("D", 0.15, 0.25),
                position("E", 0.1, 0));
    }

    private static Arguments mistake(String check, String words, Consumer<Scene> mistake) {
        return arguments(check, words, mistake);
    }

    private static BookProblem error(String code) {
        return new BookProblem(code, "Why.");
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                mistake("holdings", "A 0.25% against 25.00%", s -> s.prices = PRICES.replace("A,10", "A,0.1")),
                mistake("holdings", "B 12.50% against 25.00%", s -> s.prices = PRICES.replace("B,10", "B,5")),
                mistake("holdings", "B 37.50% against 25.00%", s -> s.holdings = HELD.replace("B,2500", "B,3750")),
                mistake("holdings", "C 0.00% against 25.00%", s -> s.holdings = HELD.replace("~C,2500", "")),
                mistake("price-jump", "holdings.csv says 10 on 2024-03-28", s -> {
                    s.holdings = "instrument,quantity,price~A,5000,10~B,2500,10~C,2500,10~D,2500,10";
                    s.prices = PRICES.replace("A,10", "A,5");
                }),
                mistake(
                        "book-value",
                        "worth 100,000.00, and the book value is 1,000,000.00",
                        s -> s.bookValue = "1000000"),
                mistake("book-value", "worth 100,000.00, and the book value is 10,000.00", s -> s.bookValue = "10000"),
                mistake(
                        "book-value",
                        "900 times the book value, and the largest is A",
                        s -> s.holdings = "instrument,quantity~A,9000000"),
                mistake("book-value", "and the cash are worth 110,000.00", s -> s.cash = "10000"),
                mistake("book-value", "worth 100,000.00, and the book value is 1,100,000.00", s -> {
                    s.bookValue = null;
                    s.cash = "1000000";
                }),
                mistake("book-value", "and the cash are worth 101,000.00, and the book value is 110,000.00", s -> {
                    s.bookValue = null;
                    s.holdings = HELD + "~Cash,1000";
                    s.cash = "10000";
                }),
                mistake(
                        "skipped",
                        "have been proposed. The proposal waits for 'ridgelet approve p/2024-04-30'",
                        s -> s.book.setProposal(Scene.target("2024-04-30"))),
                mistake(
                        "turnover",
                        "trade 40.0% of the book, and max-turnover is 20.0%. The largest are: D",
                        s -> s.holdings = "instrument,quantity~A,2000~B,2000~C,2500~D,3500"),
                mistake("limits", "the weight of A at 27.00% against 25.00%", s -> {
                    s.holdings = "instrument,quantity~A,2700~B,2300~C,2500~D,2500";
                    s.smallestOrder = 5000;
                }),
                mistake(
                        "price-date",
                        "E (2024-03-19)",
                        s -> s.prices =
                                "date,instrument,price~2024-03-28,A,10~2024-03-28,B,10~2024-04-01,C,10~2024-03-25,D,10~2024-03-19,E,10"),
                mistake("paused", "ridgelet resume", s -> s.book.setPaused(true)),
                mistake(
                        "skipped",
                        "after p/2024-03-28 gave no weights. Why.",
                        s -> s.errors.add(error("REBALANCE_SKIPPED"))),
                mistake("skipped", "Why.", s -> s.errors.add(error("EMPTY_PERIOD"))),
                mistake("notice", "MASS_EXIT", s -> s.errors.add(error("MASS_EXIT"))),
                mistake("notice", "Why.", s -> s.book.setProblems(List.of(error("OF_A_LATER_RELEASE")))),
                mistake(
                        "price-jump",
                        "prices.csv says 10 on 2024-03-28, and the feed says 11.2 on 2024-03-28",
                        s -> s.closes.put("E", 11.2)));
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("mistakes")
    void mistakeStopsTheOrdersUntilItIsAcceptedAndThatIsRecorded(String check, String words, Consumer<Scene> mistake)
            throws IOException {
        mistake.accept(scene);
        List<String> failed = scene.failed(false);

        assertThatThrownBy(scene::once).isInstanceOf(BadInputException.class);
        assertThat(scene.remarks)
                .anyMatch(
                        line -> line.startsWith("Failed " + check)
                                && line.contains(words)
                                && line.endsWith("--accept " + check + "."),
                        scene.said());
        assertThat(scene.out()).isDirectoryNotContaining("glob:**.csv");
        assertThat(scene.out().resolve(".ridgelet/p")).isDirectoryNotContaining("glob:**{ordered,json,pending}");

        failed.forEach(name -> scene.accepted.add(Check.named(name)));
        assertThat(scene.once()).isPresent();
        assertThat(new Ledger(scene.out(), "p").lastRecord().orElseThrow().accepted())
                .containsOnlyKeys(failed)
                .hasEntrySatisfying(check, found -> assertThat(found).contains(words));
    }

    @Test
    void stormyNightNewCashAndAnEmptyBookPass() throws IOException {
        scene.prices = "instrument,price~A,10.9~B,9.2~C,10.2~D,9.5~E,12";
        assertThat(scene.failed(false)).isEmpty();
        scene.bookValue = "150000";
        assertThat(scene.failed(false)).isEmpty();
        scene.bookValue = null;
        scene.cash = "50000";
        assertThat(scene.failed(false)).isEmpty();
        assertThat(scene.said()).contains("is cash that the weights knew nothing of");
        scene.cash = null;
        scene.holdings = "instrument,quantity";
        scene.bookValue = "1e9";
        assertThat(scene.failed(false)).isEmpty();
    }

    @Test
    void pricesWithoutDatesAreAsOldAsTheirFile() throws IOException {
        Files.setLastModifiedTime(
                scene.files().prices().orElseThrow(), FileTime.from(Instant.parse("2024-03-19T22:00:00Z")));

        assertThat(scene.failed(false)).containsExactly("price-date");
    }

    @Test
    void wrongUnitOfAnInstrumentThatIsNotHeldShowsAgainstTheLastOrders() throws IOException {
        scene.once();
        weights("2024-04-30");
        scene.prices = PRICES.replace("E,10", "E,0.1");

        assertThat(scene.failed(false)).containsExactly("price-jump");
    }

    @Test
    void skipAndPauseAreHeardAfterTheOrdersTooAndEndWithTheirCause() throws IOException {
        scene.errors.add(error("MASS_EXIT"));
        scene.accepted.add(Check.NOTICE);
        scene.once();
        scene.accepted.clear();
        assertThat(scene.once()).isEmpty();

        scene.book.setPaused(true);
        scene.errors.add(error("REBALANCE_SKIPPED"));
        assertThatThrownBy(scene::once).isInstanceOf(BadInputException.class);
        assertThat(scene.said()).contains("Failed paused", "Failed skipped").doesNotContain("Nothing new");

        scene.book.setPaused(false);
        weights("2024-04-30");
        assertThat(scene.failed(false)).isEmpty();
    }

    @Test
    void followerSaysOnceWhyItWaitsAndOrdersWhenTheCauseIsGone() throws IOException {
        scene.prices = PRICES.replace("A,10", "A,0.1");
        OrderDesk desk = scene.desk();
        try (OrderFolder folder = new OrderFolder(scene.out(), "p")) {
            assertThat(desk.follow(scene.event(), folder)).isEmpty();
            assertThat(desk.follow(scene.event(), folder)).isEmpty();
            assertThat(scene.said()).containsOnlyOnce("Failed holdings").containsOnlyOnce("Waiting with p/2024-03-28");

            scene.prices = PRICES;
            scene.book.setPaused(true);
            scene.files();
            assertThat(desk.follow(scene.event(), folder)).isEmpty();
            assertThat(scene.said()).contains("Failed paused");

            scene.book.setPaused(false);
            assertThat(Scene.brief(
                            Files.readString(desk.follow(scene.event(), folder).orElseThrow())))
                    .isEqualTo("sell 1000 D, buy 1000 E");
            assertThat(desk.follow(scene.event(), folder)).isEmpty();
            assertThat(scene.remarks).last().asString().startsWith("Wrote 2 orders");
        }
    }

    @Test
    void emptiedFileIsNoFundingOnceTheBookHasHadHoldings() throws IOException {
        scene.once();
        weights("2024-04-30");
        scene.holdings = "instrument,quantity";

        assertThat(scene.failed(false)).containsExactly("holdings");
    }

    @Test
    void tickerThatIsCalledCashIsToldByItsPrice() throws IOException {
        scene.holdings = HELD + "~CASH,10";
        scene.prices = PRICES + "~CASH,55";

        assertThat(Scene.brief(scene.preview(false))).contains("sell 10 CASH");
        assertThat(scene.said()).contains("are closed: CASH");
    }
}
