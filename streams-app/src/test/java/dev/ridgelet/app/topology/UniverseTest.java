package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static dev.ridgelet.app.topology.Driver.US;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.Severity;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class UniverseTest {
    private final Tape tape = Tape.weekdays("US", 30, "2023-05-01", "2023-08-04");

    private void from(String date, Consumer<Map<String, Double>> change) {
        tape.days.tailMap(date(date)).values().forEach(change);
    }

    private static Map<String, TargetPosition> positions(TargetWeights weights) {
        return weights.getPositions().stream()
                .collect(Collectors.toMap(TargetPosition::getInstrument, position -> position));
    }

    @Test
    void instrumentsAreLeftOutWithReasonsAndLeaveWithAWeightOfZero() {
        from("2023-06-07", day -> day.remove("US01"));
        from("2023-06-26", day -> day.remove("US02"));
        from("2023-06-22", day -> day.put("US03", 0.0));
        tape.on("2023-06-27").remove("US04");
        from("2023-06-28", day -> day.put("NEW", day.get("US09") / 2 + day.get("US10")));

        Output output = Rig.run(US, tape.events());

        assertThat(output.all(RebalanceRisk.class).get(1).getExclusions())
                .extracting(one -> one.getInstrument() + " " + one.getReason())
                .containsExactlyInAnyOrder(
                        "US01 STOPPED_REPORTING",
                        "US02 STOPPED_REPORTING",
                        "US03 STALE",
                        "US04 GAPS",
                        "NEW NEWLY_LISTED");
        assertThat(Stream.of("US01", "US02", "US03", "US04").map(positions(output.weightsAsOf("2023-06-30"))::get))
                .allSatisfy(position -> {
                    assertThat(position.getWeight()).isZero();
                    assertThat(position.getTrade()).isNotZero().isEqualTo(-position.getPreviousWeight());
                });
        assertThat(positions(output.weightsAsOf("2023-07-31")))
                .containsKeys("NEW", "US04")
                .doesNotContainKeys("US01", "US03");
        assertThat(output.notices("HOLDING_WITHOUT_RETURN"))
                .extracting(notice -> notice.getDate().toString())
                .containsExactly("2023-06-07", "2023-06-26", "2023-06-27");
        assertThat(output.notices("POSITION_EXITED").get(0).getMessage()).contains("US03 (stale)");
        assertThat(output.notices("NEWLY_LISTED").get(0).getMessage()).contains("NEW");
    }

    @Test
    void returnsTradesAndCostsFollowFromDriftedWeights() {
        Output output = Rig.run("portfolios: {us: {markets: [US], window: 10, cost-bps: 10}}", tape.events());
        Map<String, TargetPosition> may = positions(output.weightsAsOf("2023-05-31"));
        Map<String, Double> values = new HashMap<>();
        may.forEach((name, position) -> values.put(name, position.getWeight()));
        tape.between("2023-06-01", "2023-06-30")
                .days
                .values()
                .forEach(day -> values.replaceAll((name, value) -> value * (1 + day.get(name))));
        double book = values.values().stream().mapToDouble(value -> value).sum();
        List<DailyRisk> days = output.all(DailyRisk.class);

        positions(output.weightsAsOf("2023-06-30"))
                .forEach((name, position) ->
                        assertThat(position.getPreviousWeight()).isCloseTo(values.get(name) / book, within(1e-13)));
        assertThat(days.stream()
                        .limit(22)
                        .mapToDouble(day -> 1 + day.getHeldReturn())
                        .reduce(1, (a, b) -> a * b))
                .isCloseTo(book, within(1e-13));
        assertThat(days.get(21).getModelReturn())
                .isCloseTo(
                        may.values().stream()
                                .mapToDouble(p ->
                                        p.getWeight() * tape.on("2023-06-30").get(p.getInstrument()))
                                .sum(),
                        within(1e-15));
        assertThat(days.get(22).getCost())
                .isCloseTo(0.001 * output.all(RebalanceRisk.class).get(1).getTurnover(), within(1e-15));
        assertThat(days.get(23).getCost()).isZero();
    }

    @Test
    void withTooFewEligibleInstrumentsEarlierWeightsStand() {
        tape.days
                .subMap(date("2023-06-01"), date("2023-07-01"))
                .values()
                .forEach(day -> day.replaceAll((name, value) -> name.equals("US00") ? value : 0));

        Output output = Rig.run(US, tape.events());

        assertThat(output.asOfDates()).containsExactly("2023-05-31", "2023-07-31");
        assertThat(output.notices("REBALANCE_SKIPPED").get(0).getMessage())
                .contains("only 1 of 30", "stale: 29", "Earlier weights stand");
        assertThat(output.all(DailyRisk.class)).hasSize(47);
    }

    @Test
    void largeWeightAndNNearTRaiseWarnings() {
        Output near = Rig.run("portfolios: {us: {markets: [US], window: 28}}", tape.events());
        Output far = Rig.run("portfolios: {us: {markets: [US], window: 10, estimator: equal-weight}}", tape.events());

        assertThat(List.of("CONCENTRATION", "NEAR_INTERPOLATION")).allSatisfy(code -> {
            assertThat(near.notices(code)).isNotEmpty().allMatch(notice -> notice.getSeverity() == Severity.WARNING);
            assertThat(far.notices(code)).isEmpty();
        });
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
    void settingsThatCannotActAreNamed() {
        tape.on("2023-05-30").remove("US05");

        Output output = Rig.run("""
                portfolios:
                  p:
                    markets: [US]
                    exclude: US01, US.02
                    instrument-bounds: {US05: {min: 0.02}, US07: {max: -0.3}, 'US:US07': {min: -0.4}}
                    sector-bounds: {Even: {max: 5}}
                """, described());

        assertThat(positions(output.weightsAsOf("2023-05-31"))).doesNotContainKey("US01");
        assertThat(positions(output.weightsAsOf("2023-05-31")).get("US07").getWeight())
                .isBetween(-0.4, -0.3);
        assertThat(output.notices("UNMATCHED_LIMIT").subList(0, 2))
                .extracting(notice -> notice.getMessage().replaceFirst(".*: ", ""))
                .containsExactly("instrument-bounds.US05, exclude US.02.", "US29.");
    }

    @Test
    void turnoverLimitSparesTheFirstRebalanceAndForcedExits() {
        from("2023-06-26", day -> day.remove("US02"));

        Output output = Rig.run("portfolios: {us: {markets: [US], window: 10, max-turnover: 0.4}}", tape.events());

        List<RebalanceRisk> risks = output.all(RebalanceRisk.class);
        assertThat(risks.get(0).getTurnover()).isGreaterThan(1);
        assertThat(risks.get(1).getTurnover())
                .isCloseTo(
                        0.4
                                + Math.abs(positions(output.weightsAsOf("2023-06-30"))
                                        .get("US02")
                                        .getTrade()),
                        within(1e-9));
        assertThat(risks.get(2).getTurnover()).isCloseTo(0.4, within(1e-9));
    }
}
