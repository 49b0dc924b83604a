package dev.ridgelet.market.internal.history;

import static dev.ridgelet.portfolio.Desk.held;
import static dev.ridgelet.portfolio.Desk.position;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.market.Advisory.Code;
import dev.ridgelet.market.InstrumentAction.Kind;
import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Desk;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.Restriction;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LineageTest {
    private static final String START = "2024-01-01";
    private static final String END = "2024-04-03";

    /** A becomes B on the 1st and C on the 3rd. X and Y swap on the 2nd. D leaves on the 2nd, and E takes its name on the 3rd. */
    private static final Lineage MARCH = new Lineage(new TreeMap<>(Map.of(
            march(1), marks(1, Map.of("A", "B"), Map.of("B", Marks.Kind.SUSPECT, "D", Marks.Kind.SUSPECT)),
            march(2), marks(2, Map.of("X", "Y", "Y", "X"), Map.of("D", Marks.Kind.DELISTING, "H", Marks.Kind.HALT)),
            march(3), marks(3, Map.of("B", "C", "E", "D"), Map.of("R", Marks.Kind.REVERSAL)))));

    private final Days days = new Days("US", 20, "2024-01-02", END);
    private final Days prices = days.asPrices();
    private final Desk desk = new Desk("window=10");

    private static LocalDate march(int day) {
        return LocalDate.of(2023, 3, day);
    }

    private static Marks marks(int day, Map<String, String> renames, Map<String, Marks.Kind> kinds) {
        Marks marks = new Marks(new TreeMap<>(), new TreeMap<>());
        renames.forEach((name, newName) -> marks.renames().put(name, new Marks.Rename(newName, day)));
        kinds.forEach((name, kind) -> marks.marks().put(name, new Marks.Mark(kind, march(day))));
        return marks;
    }

    @ParameterizedTest
    @CsvSource({"A, C", "X, Y", "Y, X", "E, D", "H, H", "UNMARKED, UNMARKED", "D,", "B,", "C,"})
    void instrumentIsFollowedBothWaysUnlessItLeftOrLostItsName(String first, String last) {
        assertThat(MARCH.lastName(first)).isEqualTo(Optional.ofNullable(last));
        assertThat(Stream.ofNullable(last))
                .allSatisfy(name -> assertThat(MARCH.firstName(name, march(3))).contains(first));
    }

    @ParameterizedTest
    @CsvSource({"A, 0, C", "A, 1, A", "B, 1, C", "B, 3, B", "X, 0, Y", "D, 0, D"})
    void ruleFollowsOnlyNewerRenamesAndOutlivesADelisting(String name, long afterSequence, String now) {
        assertThat(MARCH.renamed(name, afterSequence)).isEqualTo(now);
    }

    @Test
    void laterRenamesAreUnknownToAnEarlierDate() {
        assertThat(MARCH.through(march(2)).lastName("A")).contains("B");
        assertThat(Stream.of(march(1).minusDays(1), march(2), march(3)).map(MARCH::through))
                .extracting(Lineage::isSteady, Lineage::lastRename, lineage -> lineage.isNewName("C"))
                .containsExactly(tuple(true, 0L, false), tuple(false, 2L, false), tuple(false, 3L, true));
    }

    @Test
    void suspicionFollowsTheInstrumentAndNotItsName() {
        assertThat(MARCH.suspects()).containsExactly("C", "R");
    }

    @Test
    void reportUnderTheOldNameIsTheHoldingUnderTheNew() {
        Desk plain = new Desk("window=10 book=reported");
        desk.restart("window=10 book=reported");
        List.of(plain, desk).forEach(each -> each.report("2024-01-10", 0, Map.of("US01", 60.0, "US02", 40.0)));
        Position expected = position(plain.send(prices).weightsAsOf("2024-01-31"), "US01");

        desk.rename("2024-01-22", "US01", "NEW").send(prices.rename("US01", "2024-01-22", "NEW"));

        assertThat(position(desk.weightsAsOf("2024-01-31"), "NEW").previousWeight())
                .isCloseTo(expected.previousWeight(), within(1e-12));
        assertThat(desk.reconciliationOn("2024-02-02").distance().orElseThrow())
                .isCloseTo(plain.reconciliationOn("2024-02-02").distance().orElseThrow(), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2024-01-31", "2024-02-26"})
    void historyThatHasTheNewNameAlreadyIsLeftAlone(String sentAfter) {
        desk.send(prices, START, sentAfter).rename("2024-02-20", "OLD", "US01").send(prices);

        desk.assertWeightsCloseTo(new Desk("window=10").send(days));
        assertThat(desk.messages(Code.RENAME_IGNORED))
                .singleElement()
                .asString()
                .contains("OLD to US01");
    }

    @Test
    void buyerTakesTheNameOfTheCompanyThatItDelists() {
        days.drop("US01", "2024-02-20", END).on("2024-02-20").put("US01", 0.3);
        Rebalance expected = new Desk("window=10").send(days).weightsAsOf("2024-02-29");

        Rebalance merged = desk.act("2024-02-20", "US01", Kind.DELISTING, 0.3)
                .rename("2024-02-20", "US02", "US01")
                .send(prices.rename("US02", "2024-02-20", "US01"))
                .weightsAsOf("2024-02-29");

        assertThat(position(merged, "US01").trade())
                .isCloseTo(position(expected, "US02").trade(), within(1e-9));
        assertThat(position(merged, "US01~old").trade())
                .isCloseTo(position(expected, "US01").trade(), within(1e-9));
    }

    @Test
    void frozenHoldingFollowsARenameThatMissedARebalance() {
        desk.send(prices.rename("US01", "2024-02-28", "NEW"), START, "2024-02-05")
                .restrict("US01", Restriction.NO_TRADE)
                .send(prices, "2024-02-06", "2024-03-04");

        Rebalance next = desk.rename("2024-02-28", "US01", "NEW").send(prices).lastWeights();

        assertThat(position(next, "NEW")).matches(position -> position.weight() != 0 && position.trade() == 0);
        assertThat(next.positions())
                .noneMatch(position -> position.instrument().name().equals("US01"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"US01,US02", "X,US01"})
    void listFollowsAChainOfRenamesWhetherOrNotItWasBroughtUpToDate(String excluded) {
        prices.rename("US01", "2024-02-20", "X").rename("US02", "2024-02-20", "US01");
        desk.restart("window=10 exclude=" + excluded)
                .rename("2024-02-20", "US01", "X")
                .rename("2024-02-20", "US02", "US01");

        assertThat(held(desk.send(prices).lastWeights())).hasSize(18).doesNotContainKeys("X", "US01");
    }
}
