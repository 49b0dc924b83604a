package dev.ridgelet.portfolio.internal.controls;

import static dev.ridgelet.portfolio.Desk.date;
import static dev.ridgelet.portfolio.Desk.done;
import static dev.ridgelet.portfolio.Desk.held;
import static dev.ridgelet.portfolio.Desk.position;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Desk;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.Restriction;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ControlsRestrictionTest {
    private static final String LIMITED = "window=10 max-weight=0.12 max-gross=1.3";
    private static final String START = "2024-01-15";
    private static final String MONTH_END = "2024-02-29";

    private final Days days = new Days("US", 30, START, MONTH_END);
    private final Rebalance free = new Desk(LIMITED).send(days).weightsAsOf(MONTH_END);

    private Desk restricted(String instrument, Restriction rule) {
        return new Desk(LIMITED)
                .send(days, START, "2024-02-14")
                .restrict(instrument, rule)
                .restart()
                .send(days);
    }

    @Test
    void haltedHoldingIsKeptThoughItIsNotEligible() {
        String halted = free.positions().stream()
                .max(Comparator.comparingDouble(Position::previousWeight))
                .orElseThrow()
                .instrument()
                .name();
        days.drop(halted, "2024-02-09", MONTH_END);

        Rebalance weights = restricted(halted, Restriction.NO_TRADE).weightsAsOf(MONTH_END);

        assertThat(held(new Desk(LIMITED).send(days).weightsAsOf(MONTH_END))).doesNotContainKey(halted);
        Position kept = position(weights, halted);
        assertThat(kept.weight()).isGreaterThan(0.05).isEqualTo(kept.previousWeight());
        assertThat(weights.net()).isCloseTo(1, within(1e-9));
        assertThat(weights.gross()).isLessThan(1.3 + 1e-9);
        assertThat(weights.positions()).allMatch(p -> p.equals(kept) || Math.abs(p.weight()) < 0.12 + 1e-9);
        assertThat(weights.settings()).containsEntry("restriction.US:" + halted, "no-trade");
    }

    @Test
    void restrictionLastsUntilItIsLifted() {
        Desk desk = restricted("US:US01", Restriction.EXIT);
        desk.rebalance();
        assertThat(held(desk.lastWeights())).doesNotContainKey("US01");

        done(desk.command(controls -> controls.lift("US01")));
        desk.rebalance();
        assertThat(held(desk.lastWeights())).isEqualTo(held(free));
        assertThat(desk.command(controls -> controls.lift("US01")).message()).contains("not restricted");
    }

    @Test
    void mistypedInstrumentIsRefused() {
        Desk desk = restricted("US01", Restriction.EXIT);

        assertThat(desk.command(controls -> controls.restrict("US1", Restriction.EXIT))
                        .isDone())
                .isFalse();
    }

    /** Whatever the estimator, the limits and the rules, published weights obey every rule, and can be explained. */
    @Test
    void randomRestrictionsAreObeyed() {
        List<String> limits = List.of(
                "",
                " max-turnover=0.4",
                " long-only=true",
                " max-weight=0.08 max-gross=1.2",
                " estimator=equal-weight");
        int published = 0;
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            Days feed = new Days("US", 30, START, MONTH_END);
            feed.on("2024-02-27").remove("US0" + random.nextInt(6));
            Desk desk = new Desk("window=10" + limits.get(seed % limits.size())).send(feed, START, "2024-02-14");
            Map<String, String> rules = new HashMap<>();
            for (String name : List.of("US00", "US01", "US02", "US03", "US04", "US05")) {
                Restriction rule = List.of(Restriction.values()).get(random.nextInt(4));
                if (desk.command(controls -> controls.restrict(name, rule)).isDone()) {
                    rules.put(name, rule.toString());
                }
            }
            Rebalance weights = desk.send(feed).lastWeights();
            if (weights.asOf().equals(date(MONTH_END))) {
                published++;
                assertThat(weights.net()).as("seed " + seed).isCloseTo(1, within(1e-9));
                assertThat(weights.positions()).as("seed " + seed).allMatch(p -> switch (rules.getOrDefault(
                        p.instrument().name(), "")) {
                    case "no-trade" -> p.trade() == 0;
                    case "no-buy" -> p.weight() <= Math.max(p.previousWeight(), 0);
                    case "no-short" -> p.weight() >= 0;
                    case "exit" -> p.weight() == 0;
                    default -> true;
                });
                desk.assertMadeAgain(weights.id());
            }
        }
        assertThat(published).isGreaterThan(35);
    }
}
