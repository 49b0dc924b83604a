package dev.ridgelet.portfolio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.market.Advisory.Code;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Mandates that are drawn from all the limits. Their weights are checked here by plain sums, with none of the product's rules. */
class MandatePropertiesTest {
    private static final String START = "2024-01-01";
    private static final double EXACT = 1e-8;
    private static final Pattern CONFLICT =
            Pattern.compile("no weights of \\d+ instruments .*(?:together|this limit): (.*)");

    private static final class Draw {
        final Random random;
        final int n;
        final Days days;
        final Map<String, String> limits = new TreeMap<>();
        final Map<String, Double> numbers = new HashMap<>();
        final Map<String, Double> parent = new TreeMap<>();
        final Map<String, Double> carbon = new TreeMap<>();
        final Map<String, String> sectors = new TreeMap<>();
        final Map<String, String> issuers = new TreeMap<>();
        final String method;
        final String frozen;

        Draw(long seed) {
            random = new Random(seed * 7919 + 3);
            n = 15 + random.nextInt(60);
            days = new Days("US", n, START, "2024-04-30");
            for (int i = 0; i < n + 1; i++) {
                String name = "US%02d".formatted(i);
                parent.put(name, random.nextInt(8) == 0 ? 0 : Math.exp(random.nextGaussian()));
                carbon.put(name, 100 * Math.exp(random.nextGaussian()));
                sectors.put(name, "S" + random.nextInt(4));
                issuers.put(name, "I" + (i - (random.nextInt(6) == 0 ? 1 : 0)));
            }
            double total = Desk.sum(parent);
            parent.replaceAll((name, weight) -> weight / total);
            String estimator = List.of(
                            "adaptive-factor", "adaptive-factor", "ridgelet2", "ridgelet2 tau=2", "linear-shrinkage")
                    .get(random.nextInt(5));
            method = "parent=idx window=12 estimator=" + estimator + " trade-lag-days=" + random.nextInt(3) * 4;
            frozen = random.nextInt(4) == 0 ? "US0" + random.nextInt(10) : "";
            if (random.nextBoolean()) {
                limits.put("long-only", "long-only=true");
            }
            maybe("max-weight", "", 1.5 / n, 8.0 / n);
            maybe("min-weight", "", -3.0 / n, -0.5 / n);
            maybe("max-gross", "", 1, 1.8);
            maybe("max-parent-multiple", "", 1.2, 8);
            maybe("min-holding", "", 0.05 / n, 1.5 / n);
            maybe("max-turnover", "", 0.005, 0.4);
            maybe("instrument-bounds", "US11,min:", 0, 2.0 / n);
            maybe("market-bounds", "US,max:", 0.99, 2);
            maybe("sector-bounds", "S1,max:", 0.1, 0.4);
            maybe("exposure-bounds", "carbon,max-parent-multiple:", 0.5, 1);
            maybe("group-bounds", "sector,around-parent:", 0, 0.08);
            if (limits.containsKey("group-bounds") && random.nextBoolean()) {
                numbers.put("issuer", 6.0 / n);
                limits.merge("group-bounds", ",issuer,max:" + 6.0 / n, String::concat);
            }
            if (!estimator.equals("ridgelet2")) {
                maybe("trade-hurdle", "", 0.01, 0.5);
            }
            if (random.nextBoolean()) {
                numbers.put("max-holdings", Math.rint(n * random.nextDouble(0.15, 0.7)));
                limits.put(
                        "max-holdings",
                        "max-holdings=" + numbers.get("max-holdings").intValue());
            }
        }

        private void maybe(String setting, String key, double low, double high) {
            if (random.nextBoolean()) {
                numbers.put(setting, random.nextDouble(low, high));
                limits.put(setting, setting + "=" + key + numbers.get(setting));
            }
        }

        Desk january(Collection<String> settings) {
            return new Desk((method + " " + String.join(" ", settings)).strip())
                    .fact(START, "idx", parent)
                    .fact(START, "carbon", carbon)
                    .fact(START, "sector", sectors)
                    .fact(START, "issuer", issuers)
                    .send(days, START, "2024-01-31");
        }

        void atMost(String setting, double value) {
            assertThat(value)
                    .as(setting)
                    .isLessThanOrEqualTo(numbers.getOrDefault(setting, Double.POSITIVE_INFINITY) + EXACT);
        }

        void check(Rebalance rebalance, boolean isRaised) {
            Map<String, Double> w = Desk.held(rebalance);
            boolean isFirst = rebalance.positions().stream().allMatch(position -> position.previousWeight() == 0);
            String still = rebalance.asOf().getMonthValue() > 2 ? frozen : "";
            assertThat(Desk.sum(w)).isCloseTo(1, within(EXACT));
            w.forEach((name, weight) -> {
                if (name.equals(still)) {
                    assertThat(Desk.position(rebalance, name).trade()).isZero();
                    return;
                }
                assertThat(parent.get(name)).isPositive();
                atMost("max-weight", Math.abs(weight));
                assertThat(weight)
                        .isLessThan(numbers.getOrDefault("max-parent-multiple", 1e9) * parent.get(name) + EXACT)
                        .isGreaterThan((limits.containsKey("long-only") ? 0 : numbers.getOrDefault("min-weight", -1e9))
                                - EXACT);
                assertThat(Math.abs(weight)).isGreaterThan(numbers.getOrDefault("min-holding", 0.0) - EXACT);
            });
            if (parent.get("US11") > 0) {
                assertThat(w.getOrDefault("US11", 0.0))
                        .isGreaterThan(numbers.getOrDefault("instrument-bounds", -1e9) - EXACT);
            }
            atMost("max-holdings", w.size());
            atMost("market-bounds", Desk.sum(w));
            atMost("max-gross", w.values().stream().mapToDouble(Math::abs).sum());
            atMost("max-turnover", isFirst || isRaised ? 0 : rebalance.turnover());
            atMost("exposure-bounds", exposure(w) / exposure(parent));
            atMost("sector-bounds", net(w, sectors, "S1"));
            sectors.values()
                    .forEach(sector ->
                            atMost("group-bounds", Math.abs(net(w, sectors, sector) - net(parent, sectors, sector))));
            issuers.values().stream()
                    .filter(issuer -> !issuer.equals(issuers.get(still)))
                    .forEach(issuer -> atMost("issuer", net(w, issuers, issuer)));
        }

        private double exposure(Map<String, Double> weights) {
            return weights.keySet().stream()
                    .mapToDouble(name -> weights.get(name) * carbon.get(name))
                    .sum();
        }

        private static double net(Map<String, Double> weights, Map<String, String> groups, String group) {
            return weights.keySet().stream()
                    .filter(name -> groups.get(name).equals(group))
                    .mapToDouble(weights::get)
                    .sum();
        }
    }

    @Test
    void everyMandateGivesWeightsThatMeetItOrNamesAConflict() {
        long mandates = Long.getLong("ridgelet.mandates", 60);
        int weighted = 0;
        int conflicts = 0;
        for (long seed = 0; seed < mandates; seed++) {
            Draw draw = new Draw(seed);
            Desk desk = draw.january(draw.limits.values());
            assertThatCode(() -> run(draw, desk))
                    .as("seed %d: %s %s", seed, draw.method, draw.limits.values())
                    .doesNotThrowAnyException();
            weighted += desk.weights().size();
            conflicts += desk.advice(Code.REBALANCE_SKIPPED).size();
        }
        assertThat(weighted).isGreaterThan((int) (2 * mandates));
        assertThat(conflicts).isPositive();
    }

    private static void run(Draw draw, Desk desk) {
        for (String message : desk.messages(Code.REBALANCE_SKIPPED)) {
            Matcher names = CONFLICT.matcher(message);
            assertThat(names.find()).as(message).isTrue();
            List<String> named = draw.limits.keySet().stream()
                    .filter(names.group(1)::contains)
                    .map(draw.limits::get)
                    .toList();
            assertThat(draw.january(named).weights()).as("under only %s", named).isEmpty();
        }
        desk.send(draw.days, "2024-02-01", "2024-03-05");
        if (!draw.frozen.isEmpty()) {
            desk.restrict(draw.frozen, Restriction.NO_TRADE);
        }
        desk.restart().send(draw.days, "2024-03-06", "2024-04-30");

        assertThat(desk.messages(Code.REBALANCE_SKIPPED))
                .allMatch(CONFLICT.asPredicate())
                .hasSize(4 - desk.weights().size());
        for (Rebalance rebalance : desk.weights()) {
            draw.check(
                    rebalance,
                    desk.advice(Code.TURNOVER_LIMIT_RAISED).stream()
                            .anyMatch(notice -> notice.date().equals(rebalance.asOf())));
        }
        desk.weights().stream().skip(3).forEach(last -> desk.assertMadeAgain(last.id()));
    }
}
