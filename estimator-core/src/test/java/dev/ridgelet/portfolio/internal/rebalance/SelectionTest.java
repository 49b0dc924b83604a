package dev.ridgelet.portfolio.internal.rebalance;

import static dev.ridgelet.portfolio.Desk.held;
import static dev.ridgelet.portfolio.Desk.position;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.Advisory.Code;
import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Desk;
import dev.ridgelet.portfolio.Rebalance;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Which instruments a rebalance leaves out, and what follows from that. */
class SelectionTest {
    private static final String END = "2023-08-04";

    private final Days days = new Days("US", 30, "2023-05-01", END);

    @Test
    void instrumentsAreLeftOutWithReasonsAndLeaveWithAWeightOfZero() {
        days.drop("US01", "2023-06-07", END).drop("US02", "2023-06-26", END).drop("US04", "2023-06-27", "2023-06-27");
        days.from("2023-06-22").forEach(day -> day.put("US03", 0.0));
        days.from("2023-06-28").forEach(day -> day.put("NEW", day.get("US09") / 2 + day.get("US10")));

        Desk desk = new Desk("window=10").send(days);

        Rebalance june = desk.weightsAsOf("2023-06-30");
        assertThat(june.exclusions().entrySet())
                .extracting(one -> one.getKey() + " " + one.getValue())
                .containsExactlyInAnyOrder(
                        "US01 STOPPED_REPORTING",
                        "US02 STOPPED_REPORTING",
                        "US03 STALE",
                        "US04 GAPS",
                        "NEW NEWLY_LISTED");
        assertThat(Stream.of("US01", "US02", "US03", "US04").map(name -> position(june, name)))
                .allSatisfy(position -> {
                    assertThat(position.weight()).isZero();
                    assertThat(position.trade()).isNotZero().isEqualTo(-position.previousWeight());
                });
        assertThat(desk.weightsAsOf("2023-07-31").positions())
                .extracting(position -> position.instrument().name())
                .contains("NEW", "US04")
                .doesNotContain("US01", "US03");
        assertThat(desk.advice(Code.HOLDING_WITHOUT_RETURN))
                .extracting(advisory -> advisory.date().toString())
                .containsExactly("2023-06-07", "2023-06-26", "2023-06-27");
        assertThat(desk.messages(Code.POSITION_EXITED).get(0)).contains("US03 (stale)");
        assertThat(desk.messages(Code.NEWLY_LISTED).get(0)).contains("NEW");
    }

    @Test
    void withTooFewEligibleInstrumentsEarlierWeightsStand() {
        days.between("2023-06-01", "2023-06-30")
                .forEach(day -> day.replaceAll((name, value) -> name.equals("US00") ? value : 0));

        Desk desk = new Desk("window=10").send(days);

        assertThat(desk.asOfDates()).containsExactly("2023-05-31", "2023-07-31");
        assertThat(desk.messages(Code.REBALANCE_SKIPPED).get(0))
                .contains("only 1 of 30", "stale: 29", "Earlier weights stand");
        assertThat(desk.risks()).hasSize(47);
    }

    @Test
    void frozenPriceDrawsAWarningAndCountsAsSilence() {
        Days autumn = new Days("US", 60, "2020-10-01", "2020-11-30");
        autumn.from("2020-11-16").forEach(day -> day.put("US07", 0.0));

        Desk bought = new Desk("window=22").send(autumn);
        Desk guarded = new Desk("window=22 max-silent-days=2").send(autumn);

        assertThat(bought.messages(Code.FROZEN_PRICE))
                .singleElement()
                .asString()
                .contains("US07");
        assertThat(Code.FROZEN_PRICE.severity()).isEqualTo(Advisory.Severity.WARNING);
        assertThat(held(bought.weightsAsOf("2020-11-30"))).containsKey("US07");
        assertThat(held(guarded.weightsAsOf("2020-11-30"))).hasSize(59).doesNotContainKey("US07");
    }

    @Test
    void turnoverLimitSparesTheFirstRebalanceAndForcedExits() {
        List<Rebalance> weights = new Desk("window=10 max-turnover=0.4")
                .send(days.drop("US02", "2023-06-26", END))
                .weights();

        assertThat(weights.get(0).turnover()).isGreaterThan(1);
        assertThat(weights.get(1).turnover())
                .isCloseTo(0.4 + Math.abs(position(weights.get(1), "US02").trade()), within(1e-9));
        assertThat(weights.get(2).turnover()).isCloseTo(0.4, within(1e-9));
    }
}
