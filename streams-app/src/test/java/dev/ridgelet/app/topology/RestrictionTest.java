package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Output.held;
import static dev.ridgelet.app.Output.position;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class RestrictionTest {
    private static final String YAML =
            "portfolios: {us: {markets: [US], window: 10, max-weight: 0.12, max-gross: 1.3}}";
    private static final String MONTH_END = "2024-02-29";

    private final Tape tape = Tape.weekdays("US", 30, "2024-01-15", "2024-03-29");
    private final TargetWeights free = Rig.run(YAML, tape.events()).weightsAsOf(MONTH_END);

    private String mostBy(ToDoubleFunction<TargetPosition> measure) {
        return free.getPositions().stream()
                .max(Comparator.comparingDouble(measure))
                .orElseThrow()
                .getInstrument();
    }

    private Rig restricted(String yaml, String instrument, String rule) {
        Rig rig = new Rig(yaml).send(tape.events("2024-01-15", "2024-02-14"));
        rig.obey("restrict", "instrument", instrument, "rule", rule);
        return rig.restart().send(tape.events("2024-02-15", MONTH_END));
    }

    private TargetPosition under(String rule, String instrument) {
        TargetWeights weights = restricted(YAML, instrument, rule).output().weightsAsOf(MONTH_END);
        assertThat(held(weights).values().stream().mapToDouble(w -> w).sum()).isCloseTo(1, within(1e-9));
        assertThat(held(weights).values().stream().mapToDouble(Math::abs).sum()).isLessThan(1.3 + 1e-9);
        assertThat(weights.getPositions())
                .allMatch(p -> p.getInstrument().equals(instrument) || Math.abs(p.getWeight()) < 0.12 + 1e-9);
        assertThat(weights.getSettings()).containsEntry("restriction.US:" + instrument, rule);
        return weights.getPositions().stream()
                .filter(p -> p.getInstrument().equals(instrument))
                .findFirst()
                .orElse(new TargetPosition(instrument, "US", 0.0, 0.0, 0.0));
    }

    @Remedy("RidgeletConcentration")
    @Test
    void eachRuleBindsTheNextRebalanceWithinTheLimits() {
        String bought = mostBy(p -> p.getPreviousWeight() > 0 ? p.getTrade() : 0);
        String shorted = mostBy(p -> -p.getWeight());
        assertThat(position(free, bought).getTrade()).isGreaterThan(0.01);
        assertThat(position(free, shorted).getWeight()).isLessThan(-0.01);

        assertThat(under("no-trade", bought).getTrade()).isZero();
        assertThat(under("no-buy", bought).getTrade()).isLessThanOrEqualTo(0);
        assertThat(under("no-short", shorted).getWeight()).isGreaterThanOrEqualTo(0);
        assertThat(under("exit", mostBy(TargetPosition::getWeight)).getWeight()).isZero();
    }

    @Test
    void liftDoesNotOvertakeARebalanceThatWasAskedForUnderTheRule() {
        Rig rig = restricted(YAML, "US01", "exit");
        rig.output();

        Output output = rig.sendCommand("rebalance")
                .sendCommand("lift", "instrument", "US01")
                .output();

        assertThat(output.all(CommandAnswer.class))
                .allMatch(CommandAnswer::getDone)
                .extracting(CommandAnswer::getAction)
                .containsExactly("restrict", "rebalance", "lift");
        assertThat(held(output.lastWeights())).doesNotContainKey("US01");
    }
}
