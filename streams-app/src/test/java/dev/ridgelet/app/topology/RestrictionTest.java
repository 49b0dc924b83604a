package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Output.held;
import static dev.ridgelet.app.Output.position;
import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.portfolio.Restriction;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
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
    void haltedHoldingIsKeptThoughItIsNotEligible() {
        String halted = mostBy(TargetPosition::getPreviousWeight);
        tape.days.tailMap(date("2024-02-09")).values().forEach(day -> day.remove(halted));
        assertThat(position(Rig.run(YAML, tape.events()).weightsAsOf(MONTH_END), halted)
                        .getWeight())
                .isZero();

        TargetPosition kept = under("no-trade", halted);

        assertThat(kept.getWeight()).isGreaterThan(0.05).isEqualTo(kept.getPreviousWeight());
    }

    @Test
    void restrictionLastsUntilItIsLifted() {
        Rig rig = restricted(YAML, "US:US01", "exit");
        rig.obey("rebalance");
        assertThat(held(rig.output().lastWeights())).doesNotContainKey("US01");

        rig.obey("lift", "instrument", "US01");
        rig.obey("rebalance");

        assertThat(held(rig.output().lastWeights())).isEqualTo(held(free));
        assertThat(rig.ask("lift", "instrument", "US01").getMessage()).contains("not restricted");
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

    @Test
    void mistypedInstrumentIsRefused() {
        assertThat(restricted(YAML, "US01", "exit")
                        .ask("restrict", "instrument", "US1", "rule", "exit")
                        .getDone())
                .isFalse();
    }

    /** Whatever the estimator, the limits and the rules, published weights obey every rule, and can be explained. */
    @Test
    void randomRestrictionsAreObeyed() {
        List<String> limits = List.of(
                "",
                ", max-turnover: 0.4",
                ", long-only: true",
                ", max-weight: 0.08, max-gross: 1.2",
                ", estimator: equal-weight");
        int published = 0;
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            Tape feed = tape.between("2024-01-15", MONTH_END);
            feed.on("2024-02-27").remove("US0" + random.nextInt(6));
            Rig rig = new Rig("portfolios: {us: {markets: [US], window: 10" + limits.get(seed % limits.size()) + "}}")
                    .send(feed.events("2024-01-15", "2024-02-14"));
            Map<String, String> rules = new HashMap<>();
            for (int k = 0; k < 6; k++) {
                String rule =
                        List.of(Restriction.values()).get(random.nextInt(4)).toString();
                if (rig.ask("restrict", "instrument", "US0" + k, "rule", rule).getDone()) {
                    rules.put("US0" + k, rule);
                }
            }
            TargetWeights weights = rig.send(feed.events()).output().lastWeights();
            if (weights.getAsOf().equals(date(MONTH_END))) {
                published++;
                assertThat(held(weights).values().stream().mapToDouble(w -> w).sum())
                        .as("seed " + seed)
                        .isCloseTo(1, within(1e-9));
                assertThat(weights.getPositions()).as("seed " + seed).allMatch(p -> switch (rules.getOrDefault(
                        p.getInstrument(), "")) {
                    case "no-trade" -> p.getTrade() == 0;
                    case "no-buy" -> p.getWeight() <= Math.max(p.getPreviousWeight(), 0);
                    case "no-short" -> p.getWeight() >= 0;
                    case "exit" -> p.getWeight() == 0;
                    default -> true;
                });
                rig.obey("explain", "rebalanceId", weights.getRebalanceId());
            }
        }
        assertThat(published).isGreaterThan(35);
    }
}
