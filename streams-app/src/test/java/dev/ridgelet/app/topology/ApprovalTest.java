package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Output.position;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.DailyRisk;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ApprovalTest {
    private static final String YAML = "portfolios: {us: {markets: [US], window: 10, approval: required}}";
    private static final String ID = "us/2024-01-31";

    private final Tape tape = Tape.weekdays("US", 30, "2024-01-15", "2024-02-29");
    private final Rig rig = new Rig(YAML).send(tape.events("2024-01-15", "2024-01-31"));
    private final Output output = rig.output();

    @Remedy("RidgeletProposalWaiting")
    @Test
    void onlyApprovalPublishesAndOnlyOnce() {
        assertThat(output.weights()).isEmpty();
        assertThat(output.notices("PROPOSAL_WAITING")).hasSize(1);
        assertThat(rig.board.portfolios())
                .allMatch(status -> status.operated().proposal().equals(Optional.of(ID)));

        rig.restart().obey("approve", "rebalanceId", ID);

        assertThat(rig.ask("approve", "rebalanceId", ID).getDone()).isFalse();
        assertThat(output.weights()).hasSize(1).isEqualTo(output.proposals);
        assertThat(rig.board.portfolios())
                .allMatch(status -> status.operated().proposal().isEmpty());
        rig.send(tape.events()).obey("approve", "rebalanceId", "us/2024-02-29");
        Output direct = Rig.run(YAML.replace("required", "none"), tape.events());
        assertThat(output.lastWeights().getPositions())
                .isEqualTo(direct.lastWeights().getPositions());
        assertThat(output.all(DailyRisk.class)).isEqualTo(direct.all(DailyRisk.class));
    }

    @Remedy("RidgeletProposalWaiting")
    @Test
    void rejectedProposalNeverEntersTheBook() {
        rig.obey("reject", "rebalanceId", ID);

        assertThat(rig.ask("approve", "rebalanceId", ID).getDone()).isFalse();
        assertThat(rig.send(tape.events()).output().weights()).isEmpty();
        assertThat(output.proposals.get(1).getPositions()).allMatch(position -> position.getPreviousWeight() == 0);
    }
}
