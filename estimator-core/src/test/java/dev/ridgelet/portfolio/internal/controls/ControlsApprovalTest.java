package dev.ridgelet.portfolio.internal.controls;

import static dev.ridgelet.portfolio.Desk.done;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Desk;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.Restriction;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ControlsApprovalTest {
    private static final String ID = "us/2024-01-31";

    private final Days days = new Days("US", 30, "2024-01-15", "2024-02-29");
    private final Desk desk = new Desk("window=10 approval=required").send(days, "2024-01-15", "2024-01-31");

    private Outcome approve(String id) {
        return desk.job(controls -> controls.approve(id));
    }

    @ParameterizedTest
    @ValueSource(strings = {"day", "correction", "restriction", "setting", "retraction", "proposal"})
    void overtakenProposalCannotBeApprovedButANewOneCan(String news) {
        switch (news) {
            case "day" -> desk.send(days, "2024-02-01", "2024-02-01");
            case "correction" -> desk.sendRows("2024-01-30", Map.of("US01", 0.05));
            case "restriction" -> desk.restrict("US01", Restriction.EXIT);
            case "setting" -> desk.restart("window=11 approval=required");
            case "retraction" -> desk.retract("2024-01-31");
            default -> desk.rebalance();
        }

        assertThat(approve(ID).isDone()).isFalse();
        assertThat(desk.weights()).isEmpty();

        String fresh = desk.rebalance();
        done(approve(fresh));
        assertThat(desk.weights())
                .extracting(Rebalance::id)
                .containsExactly(fresh)
                .doesNotContain(ID);
    }

    @Test
    void pausedPortfolioPublishesNoProposal() {
        done(desk.command(Controls::pause));
        assertThat(approve(ID).message()).contains("paused");

        done(desk.command(Controls::resume));
        done(approve(ID));
        assertThat(desk.weights()).extracting(Rebalance::id).containsExactly(ID);
    }
}
