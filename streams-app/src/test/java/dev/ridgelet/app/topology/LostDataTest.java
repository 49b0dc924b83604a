package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static dev.ridgelet.app.topology.Driver.US;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.ReturnBatch;
import dev.ridgelet.events.Severity;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Data that goes missing on a large scale must never change the book in silence. */
class LostDataTest {
    private final Tape tape = Tape.weekdays("US", 30, "2024-02-01", "2024-04-05");
    private final Tape follower = Tape.weekdays("EU", 30, "2024-02-01", "2024-04-05");

    private static Output both(String settings, List<SpecificRecord> lead, List<SpecificRecord> others) {
        return new Rig("portfolios: {p: {markets: [US, EU], window: 20" + settings + "}}")
                .send(others)
                .send(lead)
                .output();
    }

    private static double weight(Output output, String asOf, String instrument) {
        return output.weightsAsOf(asOf).getPositions().stream()
                .filter(position -> position.getInstrument().equals(instrument))
                .findFirst()
                .orElseThrow()
                .getWeight();
    }

    @Test
    void delistedFollowerLeavesAtOnceWithMaxSilentDaysButAHolidayIsNoSilence() {
        follower.without("2024-03-28", "2024-03-29");
        follower.days.tailMap(date("2024-03-26")).values().forEach(day -> day.remove("EU01"));
        follower.days.tailMap(date("2024-03-27")).values().forEach(day -> day.remove("EU02"));

        Output byCoverage = both("", tape.events(), follower.events());
        Output guarded = both(", max-silent-days: 1", tape.events(), follower.events());

        assertThat(weight(byCoverage, "2024-03-29", "EU01")).isNotZero();
        assertThat(weight(guarded, "2024-03-29", "EU01")).isZero();
        assertThat(guarded.all(RebalanceRisk.class).get(1).getExclusionCounts())
                .isEqualTo(Map.of("STOPPED_REPORTING", 1));
    }

    @Test
    void followersMistypedNextDateIsDoubtedAndChangesNothing() {
        List<SpecificRecord> events =
                new ArrayList<>(follower.between("2024-02-01", "2024-03-04").events());
        events.add(new MarketClose("EU", date("2024-03-04"), date("2024-04-05")));
        events.addAll(follower.events());

        Output output = both("", tape.events(), events);

        assertThat(output.notices("LONG_HOLIDAY")).hasSize(1);
        assertThat(output.results())
                .isEqualTo(both("", tape.events(), follower.events()).results());
    }

    private Output withAConfirmedFalseHoliday(String settings) {
        return new Rig("portfolios: {p: {markets: [US, EU], window: 20" + settings + "}}")
                .send(follower.between("2024-02-01", "2024-03-04").events())
                .confirm("EU", "2024-03-04", "2024-04-05")
                .send(follower.events())
                .send(tape.events())
                .output();
    }

    @Test
    void followersFalseHolidayIsAnErrorAndMaxExitKeepsItsMarketFromBeingSold() {
        Output sold = withAConfirmedFalseHoliday("");
        Output guarded = withAConfirmedFalseHoliday(", max-exit: 0.25");

        assertThat(sold.notices("UNEXPECTED_DAY").get(0).getDate()).isEqualTo(date("2024-03-05"));
        assertThat(sold.notices("MASS_EXIT"))
                .singleElement()
                .extracting(Notice::getSeverity)
                .isEqualTo(Severity.ERROR);
        assertThat(guarded.asOfDates()).containsExactly("2024-02-29");
        assertThat(guarded.notices("REBALANCE_SKIPPED").get(0).getMessage())
                .contains("max-exit", "stopped reporting: 30");
    }

    @Test
    void fourthThinDateInARowCannotCollapseAGuardedBook() {
        Map<String, Double> two = Map.of("US01", 0.01, "US02", -0.01);
        date("2024-03-22").datesUntil(date("2024-03-26")).forEach(day -> tape.days.put(day, two));

        assertThat(Rig.run(US, tape.events()).notices("MASS_EXIT")).hasSize(1);
        assertThat(Rig.run("portfolios: {us: {markets: [US], window: 10, max-exit: 0.25}}", tape.events())
                        .asOfDates())
                .containsExactly("2024-02-29");
    }

    @Test
    void exitsThatTheConfigurationAsksForAreNotHeldBack() {
        Rig rig = new Rig(US).send(tape.between("2024-02-01", "2024-03-04").events());
        rig.output();

        Output output = rig.restart(
                        "portfolios: {us: {markets: [US], window: 10, max-exit: 0.1, include: [US01, US02]}}")
                .send(tape.events())
                .output();

        assertThat(output.asOfDates()).containsExactly("2024-02-29", "2024-03-29");
        assertThat(output.notices("MASS_EXIT")).isEmpty();
    }

    @Remedy("MASS_EXIT")
    @Test
    void excludingHoldingsThatHaveLeftTheWindowReleasesMaxExit() {
        tape.days.tailMap(date("2024-03-05")).values().forEach(day -> day.remove("US01"));
        String yaml = "portfolios: {us: {markets: [US], window: 10, estimator: equal-weight, max-exit: 0.01%s}}";
        Rig rig = new Rig(yaml.formatted(""))
                .send(tape.between("2024-02-01", "2024-03-04").events());
        rig.output();

        assertThat(Rig.run(yaml.formatted(""), tape.events()).asOfDates()).containsExactly("2024-02-29");
        assertThat(weight(
                        rig.restart(yaml.formatted(", exclude: [US01]"))
                                .send(tape.events())
                                .output(),
                        "2024-03-29",
                        "US01"))
                .isZero();
    }

    @Test
    void changeOfScheduleIsNoEmptyPeriod() {
        Tape summer = Tape.weekdays("US", 30, "2021-07-01", "2021-08-06");
        Rig rig = new Rig(US)
                .send(summer.between("2021-07-01", "2021-07-29").events())
                .send(summer.events().subList(42, 44));
        assertThat(rig.output().asOfDates()).containsExactly("2021-07-30");

        Output output = rig.restart("portfolios: {us: {markets: [US], window: 10, schedule: weekly}}")
                .send(summer.events())
                .output();

        assertThat(output.asOfDates()).containsExactly("2021-07-30", "2021-08-06");
        assertThat(output.notices("EMPTY_PERIOD")).isEmpty();
    }

    @Test
    void monthWithoutATradingDayGetsANoticeWhetherItsDaysAreHeldOutOrNeverCome() {
        Output closesOnly = Rig.run(
                US,
                tape.events().stream()
                        .filter(event -> !(event instanceof ReturnBatch batch
                                && batch.getTradeDate().getMonthValue() == 3))
                        .toList());
        tape.days
                .subMap(date("2024-03-01"), date("2024-04-01"))
                .values()
                .forEach(day -> day.replaceAll((name, value) -> 50 + value));

        assertThat(List.of(closesOnly, Rig.run(US, tape.events()))).allSatisfy(output -> {
            assertThat(output.asOfDates()).containsExactly("2024-02-29");
            assertThat(output.notices("EMPTY_PERIOD"))
                    .extracting(Notice::getDate)
                    .containsExactly(date("2024-03-31"));
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"2024-03-26", "2024-03-29"})
    void wholeDayOnTheWrongPartitionWithholdsTheRebalance(String day) {
        ReturnBatch lost = tape.batch(date(day));

        Output output = new Rig(US)
                .sendToWrongPartition(List.of(lost))
                .send(tape.without(day, day).events())
                .output();

        assertThat(output.asOfDates()).containsExactly("2024-02-29");
        assertThat(output.notices("REBALANCE_SKIPPED").get(0).getMessage()).contains("US00 on " + day);
    }

    @Test
    void dayAfterARestartIsKeptWhenTheNewestVersionWasOfTheOldestDate() {
        Tape years = Tape.weekdays("US", 3, "2017-01-02", "2024-01-31");
        String yaml = "portfolios: {us: {markets: [US], window: 10, estimator: equal-weight}}";
        Rig rig = new Rig(yaml).send(years.between("2017-01-02", "2024-01-29").events());
        rig.output();
        rig.send(List.of(
                        new DailyReturn("US", date("2018-01-29"), "US00", 0.01, null, null),
                        new MarketClose("US", date("2024-01-30"), date("2024-01-31"))))
                .output();

        Output output = rig.restart()
                .send(years.between("2024-01-31", "2024-01-31").events())
                .send(List.of(new MarketClose("US", date("2024-01-31"), date("2024-02-01"))))
                .output();

        assertThat(output.notices("CORRECTION")).hasSize(1);
        assertThat(output.asOfDates()).endsWith("2024-01-31");
    }
}
