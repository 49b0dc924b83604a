package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static dev.ridgelet.app.topology.Driver.US;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.TargetWeights;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MonthEndTest {
    private final Tape easter =
            Tape.weekdays("US", 30, "2024-03-01", "2024-04-05").without("2024-03-29", "2024-03-29");

    private static List<SpecificRecord> bareCloses(Tape tape) {
        return tape.events().stream()
                .map(event -> event instanceof MarketClose close
                        ? new MarketClose(tape.market, close.getTradeDate(), null)
                        : event)
                .toList();
    }

    @Test
    void monthThatEndsOnAWeekendRebalancesAtFridaysClose() {
        assertThat(Rig.run(US, bareCloses(Tape.weekdays("US", 30, "2016-07-01", "2016-07-29")))
                        .asOfDates())
                .containsExactly("2016-07-29");
    }

    @Test
    void monthThatEndsOnGoodFridayRebalancesAtThursdaysCloseIfThatNamesTheNextDay() {
        Rig rig = new Rig(US).send(bareCloses(easter.between("2024-03-01", "2024-03-28")));
        assertThat(rig.output().weights()).isEmpty();

        rig.send(List.of(new MarketClose("US", date("2024-03-28"), date("2024-04-01"))));

        assertThat(rig.output().asOfDates()).containsExactly("2024-03-28");
    }

    @Test
    void weightsAreTheSameHoweverTheMonthsEndIsLearned() {
        List<TargetWeights> announced = Rig.run(US, easter.events()).weights();

        assertThat(announced)
                .hasSize(1)
                .isEqualTo(Rig.run(US, bareCloses(easter)).weights())
                .isEqualTo(Rig.run(US, easter.eventsWithoutCloses()).weights());
    }

    @Test
    void quietFeedTradesNothingUntilAnOperatorClosesTheDay() {
        Tape tape = Tape.weekdays("US", 30, "2024-01-02", "2024-01-31");
        Rig rig = new Rig(US).send(tape.eventsWithoutCloses());
        assertThat(rig.output().weights()).isEmpty();

        assertThat(rig.send(List.of(new MarketClose("US", date("2024-01-31"), null)))
                        .output()
                        .weights())
                .isEqualTo(Rig.run(US, tape.events()).weights())
                .hasSize(1);
    }

    @Test
    void gapOfMonthsGivesOneRebalance() {
        Tape tape = Tape.weekdays("US", 30, "2023-01-02", "2023-06-20").without("2023-01-21", "2023-06-05");

        assertThat(Rig.run(US, tape.events()).asOfDates()).containsExactly("2023-01-20");
        assertThat(Rig.run(US, tape.eventsWithoutCloses()).asOfDates()).containsExactly("2023-01-20");
    }

    @Test
    void marketThatTradesAtWeekendsWaitsForItsSunday() {
        Tape coins = Tape.of("US", 30, "2016-07-01", "2016-07-31", date -> true);

        assertThat(Rig.run(US, bareCloses(coins.between("2016-07-01", "2016-07-30")))
                        .weights())
                .isEmpty();
        assertThat(Rig.run(US, bareCloses(coins)).asOfDates()).containsExactly("2016-07-31");
    }

    @Test
    void mistypedNextDateEndsNoMonth() {
        Tape tape = Tape.weekdays("US", 30, "2024-01-02", "2024-03-05");
        Rig rig = new Rig(US)
                .send(tape.between("2024-01-02", "2024-01-16").events())
                .send(List.of(new MarketClose("US", date("2024-01-16"), date("2024-11-17"))));

        assertThat(rig.send(tape.events()).output().asOfDates()).containsExactly("2024-01-31", "2024-02-29");
    }

    @ParameterizedTest
    @CsvSource({"daily, 16, 2024-04-05", "weekly, 4, 2024-04-05", "monthly, 1, 2024-03-28", "quarterly, 1, 2024-03-28"})
    void eachScheduleRebalancesAtItsPeriodsEnds(String schedule, int count, String last) {
        assertThat(Rig.run("portfolios: {us: {markets: [US], window: 10, schedule: " + schedule + "}}", easter.events())
                        .asOfDates())
                .hasSize(count)
                .endsWith(last);
    }

    @Test
    void dailyPortfolioIsNotDueOverAWeekend() {
        Rig rig = new Rig("portfolios: {us: {markets: [US], window: 10, schedule: daily}}")
                .send(easter.between("2024-03-01", "2024-03-22").events());
        rig.output();

        assertThat(rig.board.portfolio("us").orElseThrow().nextPeriodEnd()).contains(date("2024-03-25"));
    }

    @Test
    void tooShortAHistoryGivesANoticeAndNoWeights() {
        Output output = Rig.run("portfolios: {us: {markets: [US], window: 63}}", easter.events());

        assertThat(output.weights()).isEmpty();
        assertThat(output.notices("WARMING_UP"))
                .singleElement()
                .extracting(Notice::getMessage)
                .asString()
                .contains("needs 63 trading days and has 20");
    }

    @Remedy("RidgeletRebalanceMissed")
    @Test
    void portfolioWaitsForItsFollowerAndSaysSo() {
        Rig rig = new Rig("portfolios: {both: {markets: [US, JP], window: 10}}")
                .send(easter.events())
                .send(Tape.weekdays("JP", 9, "2024-03-01", "2024-03-27").events());

        assertThat(rig.output().weights()).isEmpty();
        assertThat(rig.board.portfolio("both").orElseThrow().waitingFor()).contains("JP");
        assertThat(rig.confirm("JP", "2024-03-28", null)
                        .output()
                        .weightsAsOf("2024-03-28")
                        .getPositions())
                .hasSize(39);
    }
}
