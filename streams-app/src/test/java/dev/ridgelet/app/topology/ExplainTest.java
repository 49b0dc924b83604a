package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Output.held;
import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Tape;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplainTest {
    private static final String YAML =
            "portfolios: {us: {markets: [US, EU], window: 10, estimator: ridgelet2-long, max-weight: 0.06, exclude: [US02]}}";
    private static final String ID = "us/2024-02-29";

    private final Tape tape = Tape.weekdays("US", 20, "2023-11-01", "2024-04-05");
    private final Tape follower = Tape.weekdays("EU", 10, "2023-11-01", "2024-04-05");
    private final Rig rig =
            new Rig(YAML).send(tape.events("2023-11-01", "2024-02-14")).send(follower.events());

    private Map<Object, Object> explain(String instrument) {
        List<List<Object>> table =
                rig.obey("explain", "rebalanceId", ID, "instrument", instrument).getTable();
        return IntStream.range(0, table.get(0).size())
                .boxed()
                .collect(Collectors.toMap(table.get(0)::get, table.get(1)::get));
    }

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
    }

    @Test
    void instrumentGetsItsReasonAndItsFigures() {
        rig.obey("restrict", "instrument", "US05", "rule", "no-trade");
        TargetWeights weights = rig.send(tape.events()).output().weightsAsOf("2024-02-29");
        TargetPosition capped = weights.getPositions().stream()
                .filter(p -> p.getWeight() == 0.06)
                .findFirst()
                .orElseThrow();
        double variance = tape.days.headMap(date("2024-02-29"), true).descendingMap().values().stream()
                .limit(10)
                .mapToDouble(day -> Math.pow(day.get("US05"), 2))
                .average()
                .orElseThrow();

        assertThat(explain("US02").get("reason")).asString().startsWith("excluded");
        assertThat(explain(capped.getInstrument())).containsEntry("reason", "at a bound (max-weight)");
        assertThat(held(weights).keySet().stream()
                        .mapToDouble(name -> (Double) explain(name).get("risk_share"))
                        .sum())
                .isCloseTo(1, within(1e-9));
        assertThat(explain("US05")).containsEntry("reason", "restricted (no-trade)");
        assertThat((Double) explain("US05").get("volatility")).isCloseTo(Math.sqrt(252 * variance), within(1e-12));
        assertThat(weights.getPositions().stream()
                        .filter(p -> p.getWeight() != 0)
                        .mapToDouble(p -> (Double) explain(p.getInstrument()).get("beta"))
                        .average()
                        .orElseThrow())
                .as("the mean beta against the equally weighted universe")
                .isCloseTo(1, within(1e-9));
        assertThat(rig.ask("explain", "rebalanceId", ID, "instrument", "NONE").getDone())
                .isFalse();
        assertThat(rig.ask("explain", "rebalanceId", "us/2024-02-28").getMessage())
                .contains("no record");
    }

    @ParameterizedTest
    @CsvSource({"0.2, false, DIFFERS", "1e-7, false, DIFFERS", "1e-14, true, the same to within 1e-9"})
    void storedDayThatHasChangedMakesItFailUnlessOnlyByRounding(double change, boolean done, String words) {
        rig.send(tape.events()).output();
        tape.on("2024-02-27").merge("US01", change, Double::sum);
        Rig other = new Rig(YAML)
                .send(tape.events("2023-11-01", "2024-02-14"))
                .send(follower.events())
                .send(tape.events());
        other.output();

        rig.load(other.dump().stream()
                .filter(line -> line.startsWith(RidgeletTopology.SHARD_DAYS))
                .toList());

        assertThat(rig.ask("explain", "rebalanceId", ID))
                .matches(answer ->
                        answer.getDone() == done && answer.getMessage().contains(words));
    }
}
