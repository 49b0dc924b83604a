package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Tape;
import dev.ridgelet.events.DailyReturn;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExplainTest {
    private static final String YAML =
            "portfolios: {us: {markets: [US, EU], window: 10, estimator: ridgelet2-long, max-weight: 0.06, exclude: [US02]}}";
    private static final String ID = "us/2024-02-29";

    private final Tape tape = Tape.weekdays("US", 20, "2023-11-01", "2024-04-05");
    private final Tape follower = Tape.weekdays("EU", 10, "2023-11-01", "2024-04-05");
    private final Rig rig =
            new Rig(YAML).send(tape.events("2023-11-01", "2024-02-14")).send(follower.events());

    @Test
    void everyRebalanceIsMadeAgainThroughLaterCorrectionsCommandsAndSettings() {
        rig.obey("restrict", "instrument", "US05", "rule", "no-trade");
        rig.send(tape.events("2024-02-15", "2024-02-29")).output();
        rig.send(List.of(
                new DailyReturn("US", date("2024-02-27"), "US01", 0.2, null, null),
                new DailyReturn("EU", date("2024-01-30"), "EU01", 0.2, null, null)));
        rig.obey("rebalance");
        rig.obey("retract", "market", "US", "date", "2024-02-26");
        rig.obey("lift", "instrument", "US05");
        rig.restart("markets: {EU: {}}\nportfolios: {us: {markets: [US], window: 12, estimator: ridgelet1}}")
                .send(tape.events("2024-03-01", "2024-04-05"));

        assertThat(rig.output().ids())
                .hasSize(6)
                .allSatisfy(
                        id -> assertThat(rig.obey("explain", "rebalanceId", id).getMessage())
                                .contains("bit for bit"));
        assertThat(rig.obey("explain", "rebalanceId", ID).getTable())
                .contains(
                        List.of("exclude", "US02"),
                        List.of("restriction.US:US05", "no-trade"),
                        List.of("window", "10"));
        assertThat(rig.obey("explain", "rebalanceId", ID, "instrument", "US05")
                        .getTable()
                        .get(1))
                .contains("restricted (no-trade)");
    }
}
