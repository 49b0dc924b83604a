package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Output.held;
import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.ReturnBatch;
import dev.ridgelet.events.Severity;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A feed's mistake publishes no wrong weights, someone is told, and there is a way out. */
class DoubtTest {
    private static final String US = "portfolios: {us: {markets: [US], window: 15}}";
    private static final String START = "2020-10-01";
    private static final String END = "2020-12-31";
    private static final String LAST = "2020-11-30";

    private final Tape tape = Tape.weekdays("US", 60, START, END);
    private static final Output CLEAN =
            Rig.run(US, Tape.weekdays("US", 60, START, END).events());
    private final Rig rig = new Rig(US);

    private static List<MarketClose> close(String date, String next) {
        return List.of(new MarketClose("US", date(date), next == null ? null : date(next)));
    }

    /** November's last day is closed with this many of its returns. */
    private Output endNovemberWith(int returns) {
        return rig.send(tape.events(START, "2020-11-27"))
                .send(tape.singles(date(LAST)).subList(0, returns))
                .send(close(LAST, "2020-12-01"))
                .output();
    }

    private void assertRestIsClean(String from) {
        assertThat(rig.send(tape.events(from, END)).output().results()).isEqualTo(CLEAN.results());
    }

    @ParameterizedTest
    @CsvSource({"null, 0", "NaN, 1", "'\"n/a\"', 1", "-7, 1", "{}, 1"})
    void badValueInAJsonBatchCostsOnlyItsRow(String value, int deadLetters) {
        String rows = tape.on(LAST).entrySet().stream()
                .map(row -> "{\"instrument\":\"%s\",\"value\":%s}"
                        .formatted(row.getKey(), row.getKey().equals("US07") ? value : row.getValue()))
                .collect(Collectors.joining(","));
        tape.on(LAST).remove("US07");

        Output output = rig.send(tape.events(START, "2020-11-27"))
                .sendJson(
                        "US",
                        "{\"type\":\"ReturnBatch\",\"market\":\"US\",\"tradeDate\":\"" + LAST + "\",\"returns\":["
                                + rows + "]}")
                .send(close(LAST, "2020-12-01"))
                .output();

        assertThat(output.results())
                .isEqualTo(Rig.run(US, tape.events(START, LAST)).results());
        assertThat(output.all(DeadLetter.class))
                .hasSize(deadLetters)
                .allMatch(letter -> letter.getDetail().contains("US07"));
    }

    @Remedy({"RidgeletDayInDoubt", "PARTIAL_DAY"})
    @ParameterizedTest
    @ValueSource(ints = {0, 6, 20})
    void partialLastDayWaitsAcrossARestartUntilItIsSentAgain(int returns) {
        Output output = endNovemberWith(returns);

        assertThat(output.asOfDates()).containsExactly("2020-10-30");
        assertThat(output.notices("PARTIAL_DAY"))
                .singleElement()
                .extracting(Notice::getSeverity)
                .isEqualTo(Severity.ERROR);
        assertThat(rig.restart().send(List.of(tape.batch(date(LAST)))).output().lastWeights())
                .isEqualTo(CLEAN.weightsAsOf(LAST));
        assertRestIsClean("2020-12-01");
    }

    @Test
    void daySentAgainRowByRowIsNotClosedHalfway() {
        endNovemberWith(20);

        assertThat(rig.send(tape.singles(date(LAST)).subList(20, 59)).output().weights())
                .hasSize(1);
        assertThat(rig.send(tape.singles(date(LAST)).subList(59, 60)).output().lastWeights())
                .isEqualTo(CLEAN.weightsAsOf(LAST));
    }

    @Test
    void dayWithNewListingsIsNotClosedBeforeItsLastHolding() {
        tape.on(LAST).putAll(Map.of("NEW1", 0.01, "NEW2", 0.01));
        endNovemberWith(0);

        assertThat(rig.send(tape.singles(date(LAST))).output().lastWeights()).isEqualTo(CLEAN.weightsAsOf(LAST));
    }

    @Test
    void dayInPercentThatIsSentAgainInPiecesWaitsForItsClose() {
        List<BatchedReturn> rows = tape.batch(date(LAST)).getReturns();
        tape.on(LAST).replaceAll((name, value) -> 0.5);
        rig.send(tape.events(START, LAST)).send(List.of(new ReturnBatch("US", date(LAST), rows.subList(0, 57))));

        assertThat(rig.output().weights()).hasSize(1);
        rig.send(List.of(new ReturnBatch("US", date(LAST), rows.subList(57, 60))))
                .send(close(LAST, "2020-12-01"));
        assertRestIsClean("2020-12-01");
    }

    @Test
    void promisedLastDayThatIsLostWithItsCloseIsWaitedFor() {
        Output output = rig.send(tape.events(START, "2020-11-27"))
                .restart()
                .send(List.of(tape.batch(date("2020-12-01"))))
                .output();

        assertThat(output.notices("PARTIAL_DAY")).extracting(Notice::getDate).containsExactly(date(LAST));
        assertRestIsClean(LAST);
    }

    @Test
    void emptyDayWithinAFalseHolidayIsDoubted() {
        rig.send(tape.events(START, "2020-11-26"))
                .send(close("2020-11-26", "2020-12-01"))
                .send(tape.events("2020-11-27", "2020-11-27"));

        assertThat(rig.send(close(LAST, "2020-12-01")).output().notices("PARTIAL_DAY"))
                .hasSize(1);
        assertThat(rig.send(tape.events(LAST, LAST)).output().asOfDates()).endsWith("2020-11-26", LAST);
    }

    @Test
    void copyOfAMonthsLastFridayDatedSaturdayGetsAWarningAndNoRebalance() {
        Output output = rig.send(tape.events(START, "2020-10-30"))
                .send(List.of(new ReturnBatch(
                        "US", date("2020-10-31"), tape.batch(date("2020-10-30")).getReturns())))
                .send(close("2020-10-31", null))
                .output();

        assertThat(output.asOfDates()).containsExactly("2020-10-30");
        assertThat(output.notices("WEEKEND_DAY")).hasSize(1);
    }

    @Test
    void partialDayIsGivenUpWhenTheNextTradingDayClosesAndNotBefore() {
        endNovemberWith(20);

        assertThat(rig.send(List.of(tape.batch(date("2020-12-01")))).output().weights())
                .hasSize(1);
        assertThat(rig.send(close("2020-12-01", null)).output().asOfDates())
                .containsExactly("2020-10-30", "2020-11-27");
    }

    @Remedy("RidgeletDayInDoubt")
    @Test
    void operatorTakesAPartialDayAsItIs() {
        endNovemberWith(20);

        assertThat(rig.confirm("US", LAST, null).output().asOfDates()).containsExactly("2020-10-30", "2020-11-27");
        assertThat(rig.board.markets())
                .allMatch(market -> market.doubtfulDates().isEmpty());
    }

    @Test
    void strayRowsUnderATenthMeanAHoliday() {
        Output output = endNovemberWith(5);

        assertThat(output.asOfDates()).containsExactly("2020-10-30", "2020-11-27");
        assertThat(output.notices("PARTIAL_DAY")).isEmpty();
    }

    @Remedy("RidgeletDeadLetters")
    @Test
    void deadLetteredLastDayWaitsForTheCorrectedRecord() {
        Output output = rig.send(tape.events(START, "2020-11-27"))
                .sendJson("US", "{\"type\":\"ReturnBatch\",\"market\":\"US\",\"tradeD")
                .send(close(LAST, "2020-12-01"))
                .output();

        assertThat(output.all(DeadLetter.class)).hasSize(1);
        assertThat(output.notices("PARTIAL_DAY")).hasSize(1);
        assertRestIsClean(LAST);
    }

    @Test
    void farNextDateTradesNothingAndKeepsTheFeedDue() {
        Output output = rig.send(tape.events(START, "2020-11-19"))
                .send(List.of(tape.batch(date("2020-11-20"))))
                .send(close("2020-11-20", "2020-12-21"))
                .output();

        assertThat(output.asOfDates()).containsExactly("2020-10-30");
        assertThat(output.notices("LONG_HOLIDAY")).hasSize(1);
        assertThat(output.riskOn("2020-11-20")).isEqualTo(CLEAN.riskOn("2020-11-20"));
        assertThat(rig.restart().board.markets())
                .singleElement()
                .extracting(MarketStatus::nextExpected)
                .isEqualTo(Optional.of(date("2020-11-23")));
        assertRestIsClean("2020-11-23");
    }

    @Remedy("RidgeletFeedStale")
    @Test
    void longHolidayIsBelievedOnAnOperatorsWordOrByTheMarketsSetting() {
        List<SpecificRecord> events = tape.without("2020-11-23", LAST).events(START, "2020-11-20");

        assertThat(rig.send(events).output().weights()).hasSize(1);
        assertThat(rig.confirm("US", "2020-11-20", "2020-12-01").output().asOfDates())
                .endsWith("2020-11-20");
        assertThat(rig.board.markets())
                .singleElement()
                .extracting(MarketStatus::nextExpected)
                .isEqualTo(Optional.of(date("2020-12-01")));
        assertThat(Rig.run("markets: {US: {max-holiday-days: 6}}\n" + US, events)
                        .asOfDates())
                .endsWith("2020-11-20");
    }

    @Remedy("UNEXPECTED_DAY")
    @Test
    void periodGetsItsRealRebalanceIfTheMarketTradesAfterAll() {
        Output output = rig.send(tape.events(START, "2020-11-25"))
                .send(close("2020-11-25", "2020-12-01"))
                .send(tape.events("2020-11-26", END))
                .output();

        assertThat(output.asOfDates()).containsExactly("2020-10-30", "2020-11-25", LAST, END);
        assertThat(output.notices("UNEXPECTED_DAY")).isNotEmpty();
        assertThat(held(output.weightsAsOf(LAST))).isEqualTo(held(CLEAN.weightsAsOf(LAST)));
    }

    @Remedy("STRAY_CLOSE")
    @Test
    void closeAMonthAheadMovesNoClock() {
        Output output = rig.send(tape.events(START, "2020-11-10"))
                .send(close("2020-12-10", null))
                .output();

        assertThat(output.notices("STRAY_CLOSE"))
                .singleElement()
                .extracting(Notice::getSeverity)
                .isEqualTo(Severity.ERROR);
        assertRestIsClean("2020-11-11");
    }

    @Remedy("STRAY_DAY")
    @Test
    void wholeDayAMonthAheadMovesNoClock() {
        List<SpecificRecord> ahead =
                Tape.weekdays("US", 60, "2020-12-11", "2020-12-11").eventsWithoutCloses();

        Output output = rig.send(tape.events(START, "2020-11-10"))
                .send(ahead)
                .send(close("2020-12-11", null))
                .restart()
                .send(ahead)
                .output();

        assertThat(output.notices("STRAY_DAY"))
                .singleElement()
                .extracting(Notice::getSeverity)
                .isEqualTo(Severity.ERROR);
        rig.send(tape.events("2020-11-11", "2020-11-16")).obey("retract", "market", "US", "date", "2020-12-11");
        assertRestIsClean("2020-11-17");
    }

    @Test
    void unannouncedBreakIsBelievedOnceTheMarketHasTradedTwice() {
        rig.send(tape.between(START, "2020-11-20").events()).send(tape.events("2020-12-01", "2020-12-01"));

        assertThat(rig.output().weights()).hasSize(1);
        assertThat(rig.send(tape.events("2020-12-02", END)).output().results())
                .isEqualTo(
                        Rig.run(US, tape.without("2020-11-23", LAST).events()).results());
    }

    @Remedy("IMPLAUSIBLE_DAY")
    @Test
    void lastDayInPercentWaitsUntilItIsSentInDecimals() {
        Tape percent = tape.between(LAST, LAST);
        percent.on(LAST).replaceAll((name, value) -> Math.abs(100 * value) + 0.3);

        assertThat(rig.send(tape.events(START, "2020-11-27"))
                        .send(percent.events())
                        .output()
                        .notices("IMPLAUSIBLE_DAY"))
                .hasSize(1);
        assertRestIsClean(LAST);
    }

    @Remedy("IMPLAUSIBLE_DAY")
    @Test
    void realCrashIsTakenOnceTheLimitIsRaisedAndTheDayClosed() {
        tape.on(LAST).replaceAll((name, value) -> value - 0.3);

        assertThat(rig.send(tape.events(START, LAST)).output().weights()).hasSize(1);
        assertThat(rig.restart("markets: {US: {implausible-move: 0.5}}\n" + US)
                        .confirm("US", LAST, null)
                        .output()
                        .asOfDates())
                .endsWith(LAST);
    }

    @Remedy("RidgeletFeedSilent")
    @Test
    void feedWithTheWrongKeyIsMendedAndSentAgain() {
        Output output = rig.sendJson(
                        "us", "{\"market\":\"US\",\"tradeDate\":\"2020-10-01\",\"instrument\":\"US00\",\"value\":0.01}")
                .output();

        assertThat(output.all(DeadLetter.class))
                .extracting(DeadLetter::getReason)
                .containsExactly("KEY_MISMATCH");
        assertRestIsClean(START);
    }
}
