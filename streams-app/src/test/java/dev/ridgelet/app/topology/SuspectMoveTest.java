package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Quotes;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.CorporateAction;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.TargetPosition;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SuspectMoveTest {
    private static final String YAML = "portfolios: {us: {markets: [US], window: 10}}";

    private final Tape tape = Tape.weekdays("US", 20, "2024-01-02", "2024-04-03");
    private final Quotes quotes = new Quotes(tape, 0, 1);

    private static List<CorporateAction> action(String date, String instrument, String kind, Object value) {
        return List.of(Quotes.action("US", date, instrument, kind, value));
    }

    private static final String HOLD = "markets: {US: {suspect-moves: hold}}\n" + YAML;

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
        tape.on("2024-02-20").put("US07", growth - 1);

        for (List<SpecificRecord> events : List.of(tape.events(), new Quotes(tape, 0, 1).events())) {
            List<Notice> notices = new Rig(YAML)
                    .send(events)
                    .send(List.of(new DailyReturn("US", date("2024-02-20"), "US00", 0.001, null, null)))
                    .restart()
                    .send(events)
                    .output()
                    .notices("SUSPECT_MOVE");

            assertThat(notices)
                    .hasSize(likeness == null ? 0 : 1)
                    .allSatisfy(notice -> assertThat(notice.getMessage())
                            .contains("US07", "2024-02-20", likeness, "used as it stands"));
        }
    }

    @Test
    void halvingInACrashIsNoSplit() {
        tape.on("2024-02-20").replaceAll((name, value) -> name.equals("US07") ? -0.55 : -0.1);

        assertThat(Rig.run(YAML, tape.events()).notices("SUSPECT_MOVE")).isEmpty();
    }

    @Remedy("RidgeletSuspectMove")
    @Test
    void unannouncedSplitIsNeitherBookedNorTradedUntilItIsExplained() {
        Rig rig = new Rig(HOLD).send(quotes.scale("US07", "2024-02-20", 0.5).events());
        tape.on("2024-02-20").remove("US07");

        assertThat(rig.output().riskOn("2024-02-20").getHeldReturn())
                .isCloseTo(Rig.run(YAML, tape.events()).riskOn("2024-02-20").getHeldReturn(), within(1e-9));
        // The second rebalance's window starts long after the move.
        assertThat(List.of("2024-02-29", "2024-03-29"))
                .map(date -> Output.position(rig.output().weightsAsOf(date), "US07"))
                .allMatch(position -> position.getTrade() == 0 && position.getWeight() != 0);
        assertThat(rig.output().lastWeights().getSettings()).containsEntry("restriction.US:US07", "no-trade");
        assertThat(rig.obey("explain", "rebalanceId", "us/2024-02-29").getMessage())
                .contains("made again");

        rig.restart().send(action("2024-02-20", "US07", "SPLIT", 2.0)).obey("rebalance");
        assertThat(Output.position(rig.output().lastWeights(), "US07").getTrade())
                .isNotZero();
    }

    @Remedy("RidgeletSuspectMove")
    @Test
    void confirmedMoveCountsAsIfItHadNeverBeenHeld() {
        tape.on("2024-02-20").put("US07", -0.5);
        Rig rig = new Rig(HOLD).send(tape.events("2024-01-01", "2024-02-26"));
        rig.output();

        rig.send(action("2024-02-20", "US07", "CONFIRMATION", null)).send(tape.events("2024-02-27", "2024-04-03"));

        assertThat(rig.output().weights())
                .isEqualTo(Rig.run(YAML, tape.events()).weights());
    }

    /** The first is suspect on its own day, and the second only when it has reversed. */
    @ParameterizedTest
    @ValueSource(doubles = {0.01, 1.7})
    void spikeLeavesTheBookAndTheForecastAsTheyWere(double factor) {
        Output clean = Rig.run(YAML, tape.events());
        Output output = Rig.run(
                HOLD.replace("window", "lead-coverage: 0.5, window"),
                quotes.scale("US07", "2024-02-20", factor)
                        .scale("US07", "2024-02-21", 1 / factor)
                        .events());

        assertThat(output.notices("SUSPECT_MOVE"))
                .last()
                .extracting(Notice::getMessage)
                .asString()
                .contains("US07", "the end of a bad price on 2024-02-20");
        TargetPosition position = Output.position(output.weightsAsOf("2024-02-29"), "US07");
        assertThat(position.getTrade()).isZero();
        assertThat(position.getWeight())
                .isCloseTo(
                        Output.position(clean.weightsAsOf("2024-02-29"), "US07").getPreviousWeight(), within(1e-9));
        assertThat(output.all(RebalanceRisk.class).get(1).getForecastVolatility())
                .isLessThan(1.5 * clean.all(RebalanceRisk.class).get(1).getForecastVolatility());
    }

    @Test
    void operatorCanStillExit() {
        Rig rig = new Rig(HOLD).send(quotes.scale("US07", "2024-02-20", 0.5).events("2024-01-01", "2024-02-21"));
        rig.obey("restrict", "instrument", "US07", "rule", "exit");

        assertThat(Output.position(rig.send(quotes.events()).output().weightsAsOf("2024-02-29"), "US07")
                        .getWeight())
                .isZero();
    }

    /** Whatever is held out and whatever is confirmed, the holding ends where the true prices put it. */
    @ParameterizedTest
    @CsvSource({"2024-02-23, false", "2024-02-21, true"})
    void holdingNeverTakesTheWayBackAlone(String rightAgain, boolean isConfirmed) {
        Rig rig = new Rig(HOLD).send(isConfirmed ? action(rightAgain, "US07", "CONFIRMATION", null) : List.of());
        Output output = rig.send(quotes.scale("US07", "2024-02-20", 100)
                        .scale("US07", rightAgain, 0.01)
                        .events())
                .output();

        assertThat(Output.position(output.weightsAsOf("2024-02-29"), "US07").getWeight())
                .isCloseTo(
                        Output.position(Rig.run(YAML, tape.events()).weightsAsOf("2024-02-29"), "US07")
                                .getPreviousWeight(),
                        within(1e-9));
    }

    @Test
    void changeOfUnitAcrossAHaltIsSuspectToo() {
        Output output = Rig.run(
                HOLD,
                quotes.move("US07", "2024-02-02", "2024-02-21", null)
                        .scale("US07", "2024-02-22", 100)
                        .events());

        assertThat(output.notices("SUSPECT_MOVE"))
                .singleElement()
                .extracting(Notice::getMessage)
                .asString()
                .contains("US07", "unit");
        assertThat(output.riskOn("2024-02-22").getHeldReturn()).isBetween(-0.1, 0.1);
    }

    @Test
    void wholeMarketInAnotherUnitIsNotBelievedAfterTwoWeeksEither() {
        tape.on("2024-02-05").keySet().forEach(name -> quotes.scale(name, "2024-02-05", 100));

        assertThat(Rig.run(YAML, quotes.events()).all(DailyRisk.class))
                .last()
                .extracting(DailyRisk::getDate)
                .isEqualTo(date("2024-02-02"));
    }
}
