package dev.ridgelet.portfolio.internal.controls;

import static dev.ridgelet.portfolio.Desk.done;
import static dev.ridgelet.portfolio.Desk.position;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.market.Advisory.Code;
import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Desk;
import dev.ridgelet.portfolio.Rebalance;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Rebalancing on demand, previewing and pausing. */
class ControlsTest {
    private static final String START = "2024-01-15";
    private static final String END = "2024-03-29";

    private final Days days = new Days("US", 30, START, END);
    private final Desk desk = new Desk("window=10");

    @Test
    void previewShowsWhatARebalanceThenPublishesAndChangesNothing() {
        byte[] before = desk.send(days, START, "2024-02-14").portfolio().toBytes();

        List<List<Object>> table = done(desk.job(Controls::preview)).table();

        assertThat(desk.weights()).hasSize(1);
        assertThat(desk.portfolio().toBytes()).isEqualTo(before);
        assertThat(desk.rebalance()).isEqualTo("us/2024-02-14");
        assertThat(table.subList(1, table.size()))
                .isEqualTo(desk.lastWeights().positions().stream()
                        .map(p ->
                                List.<Object>of("US", p.instrument().name(), p.weight(), p.previousWeight(), p.trade()))
                        .toList());
        assertThat(desk.send(days).asOfDates()).containsExactly("2024-01-31", "2024-02-14", "2024-02-29", END);
    }

    @Test
    void wrongRebalanceIsRedoneUnderANewIdFromTheBookAndWithinItsLimits() {
        double right = days.on("2024-02-27").put("US03", 0.9);
        Rebalance first = desk.restart("window=10 max-turnover=0.1")
                .send(days, START, "2024-02-29")
                .lastWeights();

        assertThat(desk.sendRows("2024-02-27", Map.of("US03", right)).rebalance())
                .isEqualTo("us/2024-02-29/2");

        Rebalance redone = desk.lastWeights();
        assertThat(redone.supersedes()).contains("us/2024-02-29");
        assertThat(redone.positions())
                .allMatch(p -> p.previousWeight()
                        == position(first, p.instrument().name()).weight());
        assertThat(redone.turnover()).isBetween(0.01, 0.1 + 1e-9);
    }

    @Test
    void pauseHoldsBackWeightsWhileRiskGoesOn() {
        done(desk.send(days, START, "2024-02-14").command(Controls::pause));
        desk.restart().send(days, "2024-02-15", "2024-03-05");

        assertThat(desk.weights()).hasSize(1);
        assertThat(desk.messages(Code.REBALANCE_SKIPPED))
                .singleElement()
                .asString()
                .contains("paused");
        assertThat(desk.riskOn("2024-03-05").volatility()).isPositive();
        assertThat(desk.job(Controls::rebalance).message()).contains("paused");

        done(desk.command(Controls::resume));
        assertThat(desk.send(days).asOfDates()).containsExactly("2024-01-31", END);
    }
}
