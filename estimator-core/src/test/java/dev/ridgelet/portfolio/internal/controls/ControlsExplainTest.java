package dev.ridgelet.portfolio.internal.controls;

import static dev.ridgelet.portfolio.Desk.done;
import static dev.ridgelet.portfolio.Desk.held;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Desk;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.Restriction;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlsExplainTest {
    private static final String ID = "us/2024-02-29";

    private final Days days = new Days("US", 20, "2023-11-01", "2024-04-05");
    private final Desk desk = inMidFebruary();

    private Desk inMidFebruary() {
        return new Desk("markets=US,EU window=10 estimator=ridgelet2-long max-weight=0.06 exclude=US02")
                .send(days, "2023-11-01", "2024-02-14")
                .send(new Days("EU", 10, "2023-11-01", "2024-04-05"));
    }

    private Map<Object, Object> explain(String instrument) {
        Outcome outcome = done(desk.job(controls -> controls.explain(ID, Optional.of(instrument))));
        assertThat(outcome.message()).contains("bit for bit");
        List<List<Object>> table = outcome.table();
        return IntStream.range(0, table.get(0).size())
                .boxed()
                .collect(Collectors.toMap(table.get(0)::get, table.get(1)::get));
    }

    @Test
    void instrumentGetsItsReasonAndItsFigures() {
        Map<String, Double> weights =
                held(desk.restrict("US05", Restriction.NO_TRADE).send(days).weightsAsOf("2024-02-29"));
        String capped = weights.keySet().stream()
                .filter(name -> weights.get(name) == 0.06)
                .sorted()
                .findFirst()
                .orElseThrow();
        double variance = days.between("2024-02-16", "2024-02-29").stream()
                        .mapToDouble(day -> Math.pow(day.get("US05"), 2))
                        .sum()
                / 10;

        assertThat(explain("US02").get("reason")).asString().startsWith("excluded");
        assertThat(explain(capped)).containsEntry("reason", "at a bound (max-weight)");
        assertThat(weights.keySet().stream()
                        .mapToDouble(name -> (Double) explain(name).get("risk_share"))
                        .sum())
                .isCloseTo(1, within(1e-9));
        assertThat(explain("US05")).containsEntry("reason", "restricted (no-trade)");
        assertThat((Double) explain("US05").get("volatility")).isCloseTo(Math.sqrt(252 * variance), within(1e-12));
        assertThat(weights.keySet().stream()
                        .mapToDouble(name -> (Double) explain(name).get("beta"))
                        .average()
                        .orElseThrow())
                .as("the mean beta against the equally weighted universe")
                .isCloseTo(1, within(1e-9));
        assertThat(desk.job(controls -> controls.explain(ID, Optional.of("NONE")))
                        .isDone())
                .isFalse();
        assertThat(desk.job(controls -> controls.explain("us/2024-02-28", Optional.empty()))
                        .message())
                .contains("no record");
    }

    @ParameterizedTest
    @CsvSource({"0.2, false, DIFFERS", "1e-7, false, DIFFERS", "1e-14, true, the same to within 1e-9"})
    void storedDayThatHasChangedMakesItFailUnlessOnlyByRounding(double change, boolean isDone, String words) {
        desk.send(days);
        days.on("2024-02-27").merge("US01", change, Double::sum);

        Outcome outcome = desk.restartOnDaysOf(inMidFebruary().send(days))
                .job(controls -> controls.explain(ID, Optional.empty()));

        assertThat(outcome.isDone()).isEqualTo(isDone);
        assertThat(outcome.message()).contains(words);
    }
}
