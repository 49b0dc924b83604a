package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class UniverseTest {
    private final Tape tape = Tape.weekdays("US", 30, "2023-05-01", "2023-08-04");

    private static Map<String, TargetPosition> positions(TargetWeights weights) {
        return weights.getPositions().stream()
                .collect(Collectors.toMap(TargetPosition::getInstrument, position -> position));
    }

    @Test
    void portfolioThatCannotRebalanceDoesNotStopTheOthers() {
        Output output = Rig.run(
                "portfolios: {a: {markets: [US], window: 10, estimator: plug-in}, b: {markets: [US], max-weight: 0.01}, c: {markets: [US]}}",
                tape.events());

        assertThat(output.weights()).extracting(TargetWeights::getPortfolio).containsExactly("c", "c", "c");
        assertThat(output.notices("REBALANCE_SKIPPED"))
                .hasSize(6)
                .allMatch(notice -> notice.getMessage()
                        .contains(notice.getPortfolio().equals("a") ? "plug-in needs" : "this limit: max-weight"));
    }

    /** Sizes rise with the instrument's number. They and the sectors are sent once, long before any window. */
    private List<SpecificRecord> described() {
        Stream<SpecificRecord> first = IntStream.range(0, 29).mapToObj(i -> {
            String name = "US%02d".formatted(i);
            return new DailyReturn(
                    "US",
                    date("2023-05-01"),
                    name,
                    tape.on("2023-05-01").get(name),
                    1e9 * (i + 1),
                    i % 2 == 0 ? "Even" : "Odd");
        });
        return Stream.concat(first, tape.events().stream()).toList();
    }

    @Remedy("RidgeletEstimationSlow")
    @Test
    void largestKeepsTheGreatestLatestCapitalisationsAmongThoseAllowed() {
        List<SpecificRecord> events = new ArrayList<>(described());
        events.add(
                29 + 60,
                new DailyReturn(
                        "US", date("2023-06-12"), "US00", tape.on("2023-06-12").get("US00"), 1e12, null));

        Output output =
                Rig.run("portfolios: {us: {markets: [US], window: 10, largest: 3, exclude: ['US:US28']}}", events);

        assertThat(positions(output.weightsAsOf("2023-05-31"))).containsOnlyKeys("US25", "US26", "US27");
        assertThat(positions(output.weightsAsOf("2023-07-31"))).containsOnlyKeys("US00", "US26", "US27");
        assertThat(output.all(RebalanceRisk.class).get(0).getExclusionCounts())
                .isEqualTo(Map.of("BY_LIST", 1, "NO_MARKET_CAP", 1, "NOT_LARGEST", 25));
    }

    @Test
    void boundsOnSectorsMarketsAndInstrumentsAreMetAndReported() {
        List<SpecificRecord> events = Stream.concat(
                        described().stream(), Tape.weekdays("JP", 12, "2023-05-01", "2023-08-04").events().stream())
                .toList();

        Output output = Rig.run("""
                portfolios:
                  p:
                    markets: [US, JP]
                    max-weight: 0.08
                    instrument-bounds: {US07: {min: 0.15, max: 0.2}}
                    market-bounds: {JP: {max: 0.3}}
                    sector-bounds: {Even: {max: -0.3}, Typo: {max: 0.5}}
                """, events);

        RebalanceRisk risk = output.all(RebalanceRisk.class).get(2);
        assertThat(risk.getBindingLimits()).contains("max-weight", "market-bounds.JP", "sector-bounds.Even");
        assertThat(risk.getMarketExposures().get(0).getNet()).isCloseTo(0.3, within(1e-9));
        assertThat(risk.getSectorExposures().get(0).getNet()).isCloseTo(-0.3, within(1e-9));
        assertThat(output.weightsAsOf("2023-07-31").getPositions())
                .allMatch(p ->
                        p.getInstrument().equals("US07") ? p.getWeight() >= 0.15 : Math.abs(p.getWeight()) <= 0.08);
        assertThat(output.notices("UNMATCHED_LIMIT").get(0).getMessage())
                .contains("sector-bounds.Typo")
                .doesNotContain("Even");
    }

    @Test
    void exclusionReachesTheWeightsAndTheRiskAndItsTradeTheCost() {
        tape.on("2023-06-27").remove("US04");

        Output output = Rig.run("portfolios: {us: {markets: [US], window: 10, cost-bps: 10}}", tape.events());

        RebalanceRisk risk = output.all(RebalanceRisk.class).get(1);
        assertThat(risk.getExclusions())
                .extracting(one -> one.getInstrument() + " " + one.getReason())
                .containsExactly("US04 GAPS");
        assertThat(positions(output.weightsAsOf("2023-06-30")).get("US04").getExclusion())
                .isEqualTo("GAPS");
        assertThat(output.riskOn("2023-07-03").getCost())
                .isPositive()
                .isCloseTo(0.001 * risk.getTurnover(), within(1e-15));
    }
}
