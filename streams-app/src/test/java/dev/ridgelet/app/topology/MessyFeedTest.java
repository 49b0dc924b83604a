package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static dev.ridgelet.app.topology.Driver.US;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.ReturnBatch;
import dev.ridgelet.events.Severity;
import dev.ridgelet.market.Bounds;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MessyFeedTest {
    private final Tape tape =
            Tape.weekdays("US", 30, "2023-05-01", "2023-08-04").without("2023-06-19", "2023-06-19");
    private final Output clean = Rig.run(US, tape.events());

    private static DailyReturn row(String date, String instrument, double value) {
        return new DailyReturn("US", date(date), instrument, value, null, null);
    }

    /** The tape, with some events put in after one date's close. */
    private Output interrupted(String after, List<? extends SpecificRecord> events) {
        List<SpecificRecord> all = new ArrayList<>(tape.events());
        all.addAll(2 * tape.days.headMap(date(after), true).size(), events);
        return Rig.run(US, all);
    }

    @Test
    void wholeFileSentAgainChangesNothingAndRaisesNothing() {
        assertThat(clean.asOfDates()).containsExactly("2023-05-31", "2023-06-30", "2023-07-31");
        assertThat(new Rig(US).send(tape.events()).send(tape.events()).output().events)
                .isEqualTo(clean.events);
    }

    @Test
    void newValueForAnOpenDayReplacesTheOld() {
        assertThat(interrupted("2023-06-27", List.of(row("2023-06-28", "US03", 0.2))).events)
                .isEqualTo(clean.events);
    }

    @Test
    void correctionReachesFutureRebalancesAndDriftButNotPublishedEvents() {
        double right = tape.on("2023-06-26").put("US03", 0.9);
        Output uncorrected = Rig.run(US, tape.events());

        Output output = interrupted("2023-06-27", List.of(row("2023-06-26", "US03", right)));

        assertThat(output.weights()).isEqualTo(clean.weights()).isNotEqualTo(uncorrected.weights());
        assertThat(output.all(DailyRisk.class).subList(0, 18))
                .isEqualTo(uncorrected.all(DailyRisk.class).subList(0, 18));
        assertThat(output.notices("CORRECTION"))
                .singleElement()
                .extracting(Notice::getMessage)
                .asString()
                .contains("2023-06-26", "US03 = " + right);
    }

    @Test
    void correctionAfterARebalanceLeavesThatRebalanceAlone() {
        assertThat(interrupted("2023-06-30", List.of(row("2023-06-29", "US03", 0.2)))
                        .weights())
                .isEqualTo(clean.weights());
    }

    @Test
    void lateReturnRestoresAnInstrumentAndALateDayRestoresTheWindow() {
        double late = tape.on("2023-06-26").remove("US03");
        ReturnBatch lateDay = tape.batch(date("2023-06-22"));
        tape.without("2023-06-22", "2023-06-22");

        assertThat(interrupted("2023-06-27", List.of(row("2023-06-26", "US03", late), lateDay))
                        .weights())
                .isEqualTo(clean.weights());
    }

    @Test
    void strayRowsYearsAheadNeverMoveTheClock() {
        List<DailyReturn> strays = date("2025-03-03")
                .datesUntil(date("2025-03-13"))
                .flatMap(day -> Stream.of(row("" + day, "US01", 0.01), row("" + day, "US02", 0.01)))
                .toList();

        Output output = interrupted("2023-05-15", strays);

        assertThat(output.results()).isEqualTo(clean.results());
        assertThat(output.notices("STRAY_DATE")).hasSize(10);
    }

    @Test
    void strayRowAtTheVeryStartDoesNotCloseTheFirstDay() {
        List<SpecificRecord> events = new ArrayList<>(tape.eventsWithoutCloses());
        events.add(1, row("2025-03-03", "US01", 0.01));

        assertThat(Rig.run(US, events).weights()).isEqualTo(clean.weights());
    }

    @Test
    void strayRowsOnAHolidayAreCompoundedIntoTheNextDay() {
        Output output =
                interrupted("2023-06-16", List.of(row("2023-06-19", "US01", 0.1), row("2023-06-19", "US02", -0.05)));
        tape.on("2023-06-20").compute("US01", (name, value) -> 0.1 + value + 0.1 * value);
        tape.on("2023-06-20").compute("US02", (name, value) -> -0.05 + value + -0.05 * value);

        assertThat(output.results()).isEqualTo(Rig.run(US, tape.events()).results());
        assertThat(output.notices("THIN_DAY")).extracting(Notice::getDate).containsExactly(date("2023-06-19"));
    }

    @Test
    void marketThatShrinksForGoodCarriesOnWithoutCloses() {
        tape.days
                .tailMap(date("2023-06-01"))
                .values()
                .forEach(day -> day.keySet().removeIf(name -> name.compareTo("US05") >= 0));

        assertThat(Rig.run(US, tape.eventsWithoutCloses()).weights())
                .hasSize(3)
                .isEqualTo(Rig.run(US, tape.events()).weights());
    }

    static Stream<DoubleUnaryOperator> wrongUnits() {
        return Stream.of(value -> 100 * value, value -> 50 * (1 + value), value -> 100 * (value - 0.05));
    }

    @ParameterizedTest
    @MethodSource("wrongUnits")
    void dayInPercentOrPricesIsHeldOutUntilItIsSentAgain(DoubleUnaryOperator wrongUnit) {
        ReturnBatch right = tape.batch(date("2023-06-26"));
        tape.on("2023-06-26").replaceAll((name, value) -> wrongUnit.applyAsDouble(value));
        Output repaired = interrupted("2023-06-28", List.of(right));
        Output singly = Rig.run(US, tape.eventsWithoutCloses());

        Output output = Rig.run(US, tape.events());

        assertThat(output.notices("IMPLAUSIBLE_DAY"))
                .singleElement()
                .extracting(Notice::getSeverity)
                .isEqualTo(Severity.ERROR);
        assertThat(output.weights())
                .isEqualTo(singly.weights())
                .isEqualTo(Rig.run(US, tape.without("2023-06-26", "2023-06-26").events())
                        .weights());
        assertThat(repaired.weights()).isEqualTo(clean.weights());
    }

    @Test
    void singleLargeMovesAndACrashPass() {
        tape.on("2023-06-26").putAll(Map.of("US01", 1.02, "US02", -0.9));
        tape.on("2023-06-27").replaceAll((name, value) -> value - 0.2);

        Output output = Rig.run(US, tape.events());

        assertThat(output.notices("IMPLAUSIBLE_DAY")).isEmpty();
        assertThat(output.all(DailyRisk.class)).hasSameSizeAs(clean.all(DailyRisk.class));
    }

    @Test
    void absurdReturnsNeverReachThePublishedTrades() {
        for (String day : List.of("2023-06-02", "2023-06-05")) {
            tape.on(day).keySet().stream()
                    .limit(10)
                    .toList()
                    .forEach(name -> tape.on(day).put(name, Double.MAX_VALUE));
        }

        Output output = Rig.run(US, tape.events());

        assertThat(output.asOfDates()).isEqualTo(clean.asOfDates());
        assertThat(output.weights().stream().flatMap(weights -> weights.getPositions().stream()))
                .allMatch(position -> Double.isFinite(position.getTrade()));
    }

    @Test
    void badRowOfABatchCostsOnlyItself() {
        tape.on("2023-06-26").put("US03", Double.NaN);
        Output output = Rig.run(US, tape.events());
        tape.on("2023-06-26").remove("US03");

        assertThat(output.results()).isEqualTo(Rig.run(US, tape.events()).results());
        assertThat(output.all(DeadLetter.class))
                .singleElement()
                .extracting(DeadLetter::getDetail)
                .asString()
                .contains("1 of 30", "US03 is NaN");
    }

    @Test
    void openDatesAreBoundedAndStraysCannotBlockTheNextRealDay() {
        Output output = interrupted(
                "2023-05-15",
                date("2024-01-01")
                        .datesUntil(date("2024-03-11"))
                        .map(day -> row("" + day, "US01", 0.01))
                        .toList());

        assertThat(output.all(DeadLetter.class))
                .hasSize(70 - Bounds.OPEN_DATES)
                .allMatch(letter -> letter.getReason().equals("TOO_MANY_OPEN_DATES"));
        assertThat(output.results()).isEqualTo(clean.results());
    }

    @Test
    void marketSplitOverTwoPartitionsIsReportedAndNotEstimatedUntilItIsWhole() {
        Tape half = tape.between("2023-05-01", "2023-06-28");
        half.days
                .tailMap(date("2023-06-26"))
                .values()
                .forEach(day -> day.keySet().removeIf(name -> name.compareTo("US20") >= 0));
        List<SpecificRecord> lost = tape.between("2023-06-26", "2023-06-28").eventsWithoutCloses().stream()
                .filter(event -> event.get(2).toString().compareTo("US20") >= 0)
                .toList();
        List<SpecificRecord> rest = tape.between("2023-06-29", "2023-08-04").events();

        Output split = new Rig(US)
                .send(half.events())
                .sendToWrongPartition(lost)
                .send(rest)
                .output();
        Output mended = new Rig(US)
                .send(half.events())
                .sendToWrongPartition(lost)
                .send(lost)
                .send(rest)
                .output();

        assertThat(split.asOfDates()).containsExactly("2023-05-31", "2023-07-31");
        assertThat(split.notices("REBALANCE_SKIPPED").get(0).getMessage())
                .contains("wrong partition", "US20 on 2023-06-26");
        assertThat(split.notices("WRONG_PARTITION")).hasSize(3);
        assertThat(split.all(DeadLetter.class))
                .hasSize(30)
                .allMatch(letter -> letter.getDetail().contains("murmur2_random"));
        assertThat(mended.weights()).isEqualTo(clean.weights());
    }

    @Test
    void instrumentsPastTheLimitAreRefused() {
        Function<Integer, ReturnBatch> batch = count -> new ReturnBatch(
                "US",
                date("2023-05-01"),
                IntStream.range(0, count)
                        .mapToObj(i -> new BatchedReturn("I" + i, 0.01, null, null))
                        .toList());

        Output output = Rig.run(
                US,
                List.of(
                        batch.apply(25_001),
                        batch.apply(25_000),
                        row("2023-05-01", "I7", 0.02),
                        row("2023-05-01", "ONE-MORE", 0.02)));

        assertThat(output.all(DeadLetter.class))
                .extracting(DeadLetter::getReason)
                .containsExactly("TOO_MANY_INSTRUMENTS", "TOO_MANY_INSTRUMENTS");
    }
}
