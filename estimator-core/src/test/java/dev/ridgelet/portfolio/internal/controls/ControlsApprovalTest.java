package dev.ridgelet.portfolio.internal.controls;

import static dev.ridgelet.portfolio.Desk.done;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.market.Advisory.Code;
import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Desk;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.Restriction;
import java.time.LocalDate;
import java.util.List;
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

    /** Nobody has said that 31 January is a holiday, so the month is seen to end only as 1 February closes. */
    private Desk afterHoliday(String approval) {
        Desk late = new Desk("window=10 approval=" + approval).send(days, "2024-01-15", "2024-01-30");
        return late.send(days, "2024-02-01", "2024-02-01");
    }

    @Test
    void lateProposalOutlastsTheCloseThatBroughtItOnAndIsBookedFromItsOwnDay() {
        Desk late = afterHoliday("required").restart();
        done(late.job(controls -> controls.approve("us/2024-01-30")));

        assertThat(late.advice(Code.REBALANCE_SKIPPED)).isEmpty();
        late.send(days, "2024-02-02", "2024-02-29");
        Desk prompt = afterHoliday("none").send(days, "2024-02-02", "2024-02-29");
        assertThat(late.riskOn("2024-02-29")).isEqualTo(prompt.riskOn("2024-02-29"));
    }

    @Test
    void lateProposalIsMeasuredFromTheBookOfItsOwnDay() {
        done(approve(ID));
        days.byDate().put(LocalDate.parse("2024-03-01"), days.on("2024-02-29"));
        desk.send(days, "2024-02-01", "2024-02-28").send(days, "2024-03-01", "2024-03-01");

        done(approve("us/2024-02-28"));
    }

    @Test
    void lateProposalLapsesAtTheCloseAfterThat() {
        Desk late = afterHoliday("required").send(days, "2024-02-02", "2024-02-02");

        assertThat(late.messages(Code.REBALANCE_SKIPPED))
                .singleElement()
                .asString()
                .contains("before 2024-02-02 closed");
        assertThat(late.job(controls -> controls.approve("us/2024-01-30")).isDone())
                .isFalse();
    }

    @Test
    void proposalSurvivesAChangeInTheLastDigits() {
        desk.sendRows("2024-01-30", Map.of("US01", days.on("2024-01-30").get("US01") * (1 + 1e-12)));
        List<Position> proposed =
                desk.portfolio().publications().proposed().orElseThrow().positions();

        done(approve(ID));
        assertThat(desk.lastWeights().positions()).isNotEqualTo(proposed);
    }
}
