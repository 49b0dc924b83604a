package dev.ridgelet.app.orders;

import static dev.ridgelet.app.orders.Scene.position;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.events.BookProblem;
import dev.ridgelet.events.ReportedPosition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RemainderTest {
    private Scene scene;

    @BeforeEach
    void orderAnEmptyBookIntoThreeStocks(@TempDir Path folder) {
        scene = new Scene(folder);
        scene.prices = "instrument,price~A,10~B,20~C,50";
        scene.settings.put("max-weight", "0.4");
    }

    private String order() throws IOException {
        scene.weights(position("A", 0.4, 0), position("B", 0.4, 0), position("C", 0.2, 0));
        return Files.readString(scene.once().orElseThrow());
    }

    @Test
    void eachRemainderHasItsOwnFileAndNoIdStandsForTwoQuantities() throws IOException {
        List<String> all = new ArrayList<>(List.of(order()));
        for (int filled : List.of(1000, 3000)) {
            scene.holdings = "instrument,quantity~A," + filled + "~B,2000~C,400";
            assertThat(scene.once()).isEmpty();
            all.add(scene.preview(false));
            scene.bookValue = "101000";
            all.add(scene.preview(true));
            scene.bookValue = "100000";
            all.add(Files.readString(scene.remainder().orElseThrow()));
        }

        assertThat(Files.readString(scene.out().resolve("p_2024-03-28_remainder-2.csv")))
                .endsWith("\np/2024-03-28/US/A/buy/remainder-2,p,2024-03-28,US,A,buy,1000,10,10000,,,2024-04-01\n");
        assertThat(all.stream()
                        .flatMap(text -> text.lines().skip(1))
                        .map(line -> line.split(",", -1))
                        .collect(Collectors.groupingBy(
                                cells -> cells[0], Collectors.mapping(cells -> cells[6], Collectors.toSet()))))
                .hasSizeGreaterThan(10)
                .allSatisfy((id, quantities) -> assertThat(quantities).hasSize(1));
    }

    @Test
    void filledOrdersLeaveNothingHoweverPricesHaveMovedAndNewCashIsInvested() throws IOException {
        order();
        scene.holdings = "instrument,quantity~A,4000~B,2000~C,400";
        scene.prices = "instrument,price~A,11~B,18~C,50";

        assertThat(scene.remainder()).isEmpty();
        assertThat(scene.said()).contains("Nothing is left");
        scene.bookValue = "110000";
        assertThat(Scene.brief(Files.readString(scene.remainder().orElseThrow())))
                .as("A has drifted past its limit")
                .isEqualTo("buy 200 B, buy 40 C");
    }

    @Test
    void holdingsThatNoFillsExplainAreRefused() throws IOException {
        order();

        assertThat(scene.failed(true)).containsExactly("unchanged");
        assertThat(scene.failed(false)).isEmpty();
        scene.holdings = "instrument,quantity~A,8000~B,500";
        assertThat(scene.failed(true)).containsExactly("holdings");
        assertThat(scene.said()).contains("A 8000 (ordered from 0 to 4000)");
        scene.holdings = "instrument,quantity~A,4000";
        scene.prices = "instrument,price~A,5~B,20~C,50";
        assertThat(scene.failed(true)).containsExactly("price-jump");
    }

    @Test
    void newWeightsHaveNoRemainder() throws IOException {
        order();
        scene.weights("2024-04-30", position("A", 1, 0));

        assertThatThrownBy(scene::remainder)
                .hasMessageContainingAll("no record of orders for p/2024-04-30", "without --remainder");
    }

    @Test
    void remainderThatACrashKeptHiddenIsMadeAgainAndTheFirstOrdersAreNot() throws IOException {
        order();
        scene.holdings = "instrument,quantity~A,4000~B,2000";
        Path file = scene.remainder().orElseThrow();
        Files.move(file, scene.out().resolve(".ridgelet/p/2024-03-28_remainder-1.pending"));

        assertThat(scene.once()).isEmpty();
        assertThat(scene.remainder()).contains(file);
        assertThat(scene.failed(true)).containsExactly("unchanged");
    }

    @Test
    void reportedBookNeedsNoFileAndIsNeverOrderedFromTwice() throws IOException {
        scene.holdings = null;
        scene.bookValue = null;
        scene.report("2024-03-28", 100_000);
        assertThat(Scene.brief(order())).isEqualTo("buy 4000 A, buy 2000 B, buy 400 C");

        scene.report("2024-03-28", 100_000)
                .weights("2024-03-28/2", position("A", 0.4, 0), position("B", 0.4, 0), position("C", 0.2, 0));
        assertThat(scene.failed(false)).containsExactly("unchanged");

        ReportedPosition filled = new ReportedPosition("A", null, 4000.0, 10.0);
        scene.report("2024-04-01", 60_000, filled)
                .book
                .setProblems(List.of(new BookProblem("DOUBTFUL_REPORT", "Why.")));
        assertThat(scene.failed(false)).containsExactly("report");
        scene.book.setProblems(List.of());
        assertThat(Scene.brief(Files.readString(scene.once().orElseThrow()))).isEqualTo("buy 2000 B, buy 400 C");

        scene.weights("2024-04-30", position("A", 0.4, 0.4), position("B", 0.4, 0), position("C", 0.2, 0));
        assertThat(scene.failed(false))
                .as("the report is from before the last orders")
                .containsExactly("unchanged");
    }

    @Test
    void bookValueThatWasNotUpdatedInventsNoCash() throws IOException {
        order();
        scene.holdings = "instrument,quantity~A,4000~B,2000~C,200";
        scene.prices = "instrument,price~A,9~B,18~C,45";

        assertThat(scene.preview(true)).contains(",C,buy,");
        assertThat(scene.plan().valuation.cash())
                .as("what the book value would leave")
                .isEqualTo(19_000);
        assertThat(scene.preview(true)
                        .lines()
                        .skip(1)
                        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[8]))
                        .sum())
                .isBetween(9000.0, 10_000.0);
    }
}
