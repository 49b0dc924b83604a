package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Quotes;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.CorporateAction;
import java.util.List;
import org.junit.jupiter.api.Test;

class SuspectMoveTest {
    private static final String YAML = "portfolios: {us: {markets: [US], window: 10}}";

    private final Tape tape = Tape.weekdays("US", 20, "2024-01-02", "2024-04-03");
    private final Quotes quotes = new Quotes(tape, 0, 1);

    private static List<CorporateAction> action(String date, String instrument, String kind, Object value) {
        return List.of(Quotes.action("US", date, instrument, kind, value));
    }

    private static final String HOLD = "markets: {US: {suspect-moves: hold}}\n" + YAML;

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
}
