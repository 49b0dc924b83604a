package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Output.held;
import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.topology.message.ShardInput;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.DeadLetter;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

/** Rebalancing on demand, pausing and retracting, and what holds for every command. */
class OperatorTest {
    private static final String US = "portfolios: {us: {markets: [US], window: 10}}";
    private static final String START = "2024-01-15";
    private static final String END = "2024-03-29";

    private final Tape tape = Tape.weekdays("US", 30, START, END);
    private final Output clean = Rig.run(US, tape.events());
    private final Rig rig = new Rig(US);

    private Rig through(String date) {
        rig.send(tape.events(START, date)).output();
        return rig;
    }

    @Remedy("RidgeletRebalanceSkipped")
    @Test
    void skippedRebalanceIsRedoneOnceTheLimitsAreMended() {
        rig.restart("portfolios: {us: {markets: [US], window: 10, max-weight: 0.01}}");
        assertThat(through("2024-01-31").output().notices("REBALANCE_SKIPPED")).hasSize(1);
        assertThat(rig.ask("rebalance").getDone()).isFalse();

        rig.restart(US).obey("rebalance");

        assertThat(rig.send(tape.events()).output().results()).isEqualTo(clean.results());
    }

    @Test
    void repeatedIdDoesNothingEvenAfterARestartAndIsNotTakenForAnotherCommand() {
        CommandAnswer first = through("2024-02-14").obey("rebalance", "commandId", "x", "reason", "new cash");

        CommandAnswer again = rig.restart().obey("rebalance", "commandId", "x");

        assertThat(first)
                .extracting("issuedBy", "reason", "effectiveAfter", "repeated")
                .containsExactly("desk", "new cash", date("2024-02-14"), false);
        assertThat(again).extracting("message", "repeated").containsExactly(first.getMessage(), true);
        assertThat(rig.ask("pause", "commandId", "x").getDone()).isFalse();
        assertThat(rig.output().weights()).hasSize(2);
    }

    @Test
    void commandThatWasBeingEstimatedAtACrashIsCarriedOutOnce() {
        through("2024-02-14")
                .sendCommand("rebalance", "commandId", "x")
                .sendCommand("rebalance", "commandId", "x")
                .deliver()
                .restart();

        assertThat(rig.output().ids()).containsExactly("us/2024-01-31", "us/2024-02-14");
        assertThat(rig.output().all(CommandAnswer.class)).isNotEmpty().allMatch(CommandAnswer::getDone);
    }

    @Test
    void movedShardCarriesOutNoCommandUntilItHasReadARecordByWhichItCanBeFenced() {
        through("2024-02-14").sendCommand("rebalance").deliver();

        assertThat(rig.moveShard()).containsExactly(new ShardInput.Wake(0));
        assertThat(rig.output().ids()).containsExactly("us/2024-01-31", "us/2024-02-14");
    }

    @Test
    void commandReadAfterItsSenderGaveUpIsRefused() {
        assertThat(through("2024-02-14")
                        .ask("rebalance", "expiresAt", "2020-01-01T00:00:00Z")
                        .getDone())
                .isFalse();
        assertThat(rig.output().weights()).hasSize(1);
    }

    @Test
    void commandThatCannotBeCarriedOutSaysWhy() {
        assertThat(rig.ask("rebalance").getMessage()).contains("no closed trading day");
        assertThat(rig.ask("pause", "portfolio", "uk").getMessage()).contains("no portfolio", "us");
        assertThat(rig.ask("retract", "market", "UK", "date", START).getMessage())
                .contains("no market", "US");
        assertThat(through("2024-02-14")
                        .ask("retract", "market", "US", "date", "2024-02-10")
                        .getDone())
                .isFalse();
        assertThat(rig.sendCommand("liquidate")
                        .sendCommand("restrict")
                        .sendCommand(new byte[] {1, 2})
                        .output()
                        .all(DeadLetter.class))
                .hasSize(3);
    }

    @Test
    void pauseOvertakesAnEstimateInHand() {
        through("2024-02-28")
                .send(tape.events("2024-02-29", "2024-02-29"))
                .deliver()
                .sendCommand("pause")
                .deliver();

        assertThat(rig.output().weights()).hasSize(1);
    }

    private List<SpecificRecord> copyOf(String day, String dated) {
        Tape copy = tape.between(day, day);
        copy.days.put(date(dated), copy.days.remove(date(day)));
        return copy.events();
    }

    @Test
    void retractedSaturdayLeavesTheHistoryAndWhatWasLearnedAboutWeekends() {
        through("2024-02-02").send(copyOf("2024-01-16", "2024-02-03")).send(tape.events("2024-02-05", "2024-02-06"));

        rig.obey("retract", "market", "US", "date", "2024-02-03");

        Output output = rig.restart().send(tape.events("2024-02-07", END)).output();
        assertThat(output.weights()).isEqualTo(clean.weights());
        assertThat(output.riskOn("2024-02-07")).isEqualTo(clean.riskOn("2024-02-07"));
    }

    @Test
    void retractedDayFromAMonthAheadGivesTheClockBack() {
        through("2024-02-12")
                .send(copyOf("2024-02-13", "2024-03-13"))
                .confirm("US", "2024-03-13", null)
                .send(tape.events("2024-02-13", "2024-02-16"));
        assertThat(rig.output().asOfDates()).containsExactly("2024-01-31", "2024-02-12");

        assertThat(rig.obey("retract", "market", "US", "date", "2024-03-13").getMessage())
                .contains("2024-02-16 is open");

        Output output = rig.restart().send(tape.events("2024-02-19", END)).output();
        assertThat(output.asOfDates()).containsExactly("2024-01-31", "2024-02-12", "2024-02-29", END);
        assertThat(held(output.weightsAsOf("2024-02-29"))).isEqualTo(held(clean.weightsAsOf("2024-02-29")));
        assertThat(output.lastWeights()).isEqualTo(clean.lastWeights());
    }

    @Test
    void pauseResumeAndPreviewReachTheControls() {
        through("2024-02-14").obey("pause");
        assertThat(rig.restart().ask("rebalance").getMessage()).contains("paused");
        rig.obey("resume");

        assertThat(rig.obey("preview").getTable()).hasSize(31);
        assertThat(rig.obey("rebalance").getRebalanceId()).isEqualTo("us/2024-02-14");
        rig.obey("rebalance");
        assertThat(rig.output().lastWeights().getSupersedes()).isEqualTo("us/2024-02-14");
    }
}
