package dev.ridgelet.portfolio.internal.engine;

import static dev.ridgelet.portfolio.Desk.date;
import static dev.ridgelet.portfolio.Desk.held;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Desk;
import dev.ridgelet.portfolio.Rebalance;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class PortfolioRetractionTest {
    private static final String START = "2024-01-15";
    private static final String END = "2024-03-29";

    private final Days days = new Days("US", 30, START, END);
    private final Desk clean = new Desk("window=10").send(days);
    private final Desk desk = new Desk("window=10");

    private Desk sendFalseDay(String date) {
        return desk.sendRows(date, days.on("2024-01-16"))
                .feed("US", closer -> closer.close(date(date), Optional.empty()));
    }

    @Test
    void retractingAFalseSaturdayEndsTheMonthThatWaitedForTheNext() {
        desk.send(days, START, "2024-03-08");

        assertThat(sendFalseDay("2024-03-09").send(days, "2024-03-11", END).weights())
                .hasSize(2);
        assertThat(desk.retract("2024-03-09").published()).isEqualTo(clean.published());
    }

    @Test
    void operatorsOwnMistakenCloseCanBeRetracted() {
        desk.send(days, START, "2024-02-12")
                .feed("US", closer -> closer.confirmClose(date("2024-02-16"), Optional.empty()))
                .retract("2024-02-16")
                .send(days);

        assertThat(desk.published()).isEqualTo(clean.published());
        assertThat(desk.risks()).isEqualTo(clean.risks());
    }

    @Test
    void retractedLastDayThatIsSentAgainGetsWeightsThatSupersede() {
        desk.send(days, START, "2024-02-28");
        Rebalance redone = sendFalseDay("2024-02-29")
                .retract("2024-02-29")
                .send(days, "2024-02-29", "2024-02-29")
                .lastWeights();

        assertThat(redone.id()).isEqualTo("us/2024-02-29/2");
        assertThat(redone.supersedes()).contains("us/2024-02-29");
        assertThat(held(redone)).isEqualTo(held(clean.weightsAsOf("2024-02-29")));
    }
}
