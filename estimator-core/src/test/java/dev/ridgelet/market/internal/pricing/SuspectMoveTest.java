package dev.ridgelet.market.internal.pricing;

import static dev.ridgelet.portfolio.Desk.date;
import static dev.ridgelet.portfolio.Desk.position;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.market.Advisory.Code;
import dev.ridgelet.market.InstrumentAction.Kind;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.DayReturns;
import dev.ridgelet.market.internal.table.Table;
import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Desk;
import dev.ridgelet.portfolio.PortfolioEvent.Day;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.Restriction;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SuspectMoveTest {
    private static final String WARN = "window=10";
    private static final String HOLD = "window=10 suspect-moves=hold";
    private static final LocalDate DATE = date("2024-02-20");

    private final Days days = new Days("US", 20, "2024-01-02", "2024-04-03");
    private final Days prices = days.asPrices();

    /** A day on which A's price is multiplied by one factor, and the rest of the market's by another. */
    private static DayReturns day(double growth, double market) {
        return DayReturns.of(Table.of(
                new String[] {"A", "B", "C"},
                Column.of(Column.RETURN, new double[] {growth - 1, market - 1, market - 1})));
    }

    @ParameterizedTest
    @CsvSource({
        "0.25, 1, a split of 4 for 1",
        "0.2, 1, a split of 5 for 1",
        "2, 1, a split of 1 for 2",
        "0.52, 1, a split of 2 for 1",
        "0.53, 1,",
        "0.53, 1.02, a split of 2 for 1",
        "0.48, 0.96,",
        "0.667, 1,",
        "125, 1, a change of unit by 100",
        "130, 1,",
        "0.009, 0.9, a change of unit by 100"
    })
    void likenessIsJudgedNetOfTheMarketAndASplitOnlyOnAnOrdinaryDay(double growth, double market, String likeness) {
        assertThat(SuspectMove.among(DATE, day(growth, market), Optional.empty(), Map.of(), name -> false))
                .map(SuspectMove::cause)
                .isEqualTo(Stream.ofNullable(likeness).map("like "::concat).toList());
    }

    @Test
    void explainedMoveIsPassedOver() {
        assertThat(SuspectMove.among(DATE, day(0.5, 1), Optional.empty(), Map.of(), "A"::equals))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "0.5, a split of 2 for 1",
        "0.335, a split of 3 for 1",
        "0.05, a split of 20 for 1",
        "10.2, a split of 1 for 10",
        "100, a change of unit by 100",
        "0.001, a change of unit by 1000",
        "0.6,",
        "1.4,"
    })
    void returnsAndPricesAlikeGetOneNotice(double growth, String likeness) {
        days.on("2024-02-20").put("US07", growth - 1);
        for (Days feed : List.of(days, days.asPrices())) {
            Desk desk = new Desk(WARN)
                    .send(feed)
                    .sendRows("2024-02-20", Map.of("US00", 0.001))
                    .restart()
                    .send(feed);

            assertThat(desk.messages(Code.SUSPECT_MOVE))
                    .hasSize(likeness == null ? 0 : 1)
                    .allSatisfy(message ->
                            assertThat(message).contains("US07", "2024-02-20", likeness, "used as it stands"));
        }
    }

    @Test
    void halvingInACrashIsNoSplit() {
        days.on("2024-02-20").replaceAll((name, value) -> name.equals("US07") ? -0.55 : -0.1);

        assertThat(new Desk(WARN).send(days).advice(Code.SUSPECT_MOVE)).isEmpty();
    }

    /** The first is suspect on its own day, and the second only when it has reversed. */
    @ParameterizedTest
    @ValueSource(doubles = {0.01, 1.7})
    void spikeLeavesTheBookAndTheForecastAsTheyWere(double factor) {
        Rebalance clean = new Desk(WARN).send(days).weightsAsOf("2024-02-29");

        Desk desk = new Desk(HOLD + " lead-coverage=0.5")
                .send(prices.scale("US07", "2024-02-20", factor).scale("US07", "2024-02-21", 1 / factor));

        assertThat(desk.messages(Code.SUSPECT_MOVE))
                .last()
                .asString()
                .contains("US07", "the end of a bad price on 2024-02-20");
        Rebalance weights = desk.weightsAsOf("2024-02-29");
        assertThat(position(weights, "US07").trade()).isZero();
        assertThat(position(weights, "US07").weight())
                .isCloseTo(position(clean, "US07").previousWeight(), within(1e-9));
        assertThat(weights.forecastVolatility()).isLessThan(1.5 * clean.forecastVolatility());
    }

    @Test
    void operatorCanStillExit() {
        Desk desk = new Desk(HOLD)
                .send(prices.scale("US07", "2024-02-20", 0.5), "2024-01-01", "2024-02-21")
                .restrict("US07", Restriction.EXIT);

        assertThat(position(desk.send(prices).weightsAsOf("2024-02-29"), "US07").weight())
                .isZero();
    }

    /** Whatever is held out and whatever is confirmed, the holding ends where the true prices put it. */
    @ParameterizedTest
    @CsvSource({"2024-02-23, false", "2024-02-21, true"})
    void holdingNeverTakesTheWayBackAlone(String rightAgain, boolean isConfirmed) {
        Position clean = position(new Desk(WARN).send(days).weightsAsOf("2024-02-29"), "US07");
        Desk desk = isConfirmed ? new Desk(HOLD).act(rightAgain, "US07", Kind.CONFIRMATION, 0) : new Desk(HOLD);

        desk.send(prices.scale("US07", "2024-02-20", 100).scale("US07", rightAgain, 0.01));

        assertThat(position(desk.weightsAsOf("2024-02-29"), "US07").weight())
                .isCloseTo(clean.previousWeight(), within(1e-9));
    }

    @Test
    void changeOfUnitAcrossAHaltIsSuspectToo() {
        Desk desk = new Desk(HOLD)
                .send(prices.drop("US07", "2024-02-02", "2024-02-21").scale("US07", "2024-02-22", 100));

        assertThat(desk.messages(Code.SUSPECT_MOVE)).singleElement().asString().contains("US07", "unit");
        assertThat(desk.riskOn("2024-02-22").heldReturn()).isBetween(-0.1, 0.1);
    }

    @Test
    void wholeMarketInAnotherUnitIsNotBelievedAfterTwoWeeksEither() {
        days.on("2024-02-05").keySet().forEach(name -> prices.scale(name, "2024-02-05", 100));

        assertThat(new Desk(WARN).send(prices).risks())
                .last()
                .extracting(Day::date)
                .isEqualTo(date("2024-02-02"));
    }
}
