package dev.ridgelet.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.estimator.Constraints;
import dev.ridgelet.estimator.Diagnostics;
import dev.ridgelet.estimator.Estimate;
import dev.ridgelet.estimator.Estimator;
import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.estimator.ReturnWindow;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.portfolio.Backtest;
import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Limits;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.Rebalance;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/** Estimators written outside the library's packages, so with its public API alone. */
class OwnEstimatorTest {
    private final Days us = new Days("US", 9, "2023-06-01", "2024-03-05");
    private final Days japan = new Days("JP", 6, "2023-06-01", "2024-03-05");

    private List<PortfolioEvent> run(Mandate mandate) {
        return Backtest.run(mandate, Map.of("US", us.returns(), "JP", japan.returns()));
    }

    private List<Rebalance> rebalances(Mandate mandate) {
        return Days.only(Rebalance.class, run(mandate));
    }

    private static double[] weights(Rebalance rebalance) {
        return rebalance.positions().stream().mapToDouble(Position::weight).toArray();
    }

    @Test
    void exampleReadsTheHistoryThatItAsksFor() {
        // Long before the last window of 22 days, and within the last 126.
        us.between("2023-10-02", "2023-10-31").forEach(day -> day.put("US03", 0.2));
        us.on("2023-11-15").remove("US04");

        List<Rebalance> all = rebalances(Mandate.of("p", List.of("US")).withEstimator(new InverseVariance()));

        assertThat(weights(all.get(3))[3]).isGreaterThan(0.03);
        assertThat(weights(all.get(all.size() - 1))[3]).isLessThan(0.02);
        assertThat(weights(all.get(all.size() - 1))[4]).isGreaterThan(0.03);
    }

    /** Minimises Σwᵢ², as equal-weight does, with a solver of its own. */
    private static class NearestToEqual implements Estimator {
        final List<ReturnWindow> seen = new ArrayList<>();

        @Override
        public String name() {
            return "own";
        }

        @Override
        public boolean takesConstraints() {
            return true;
        }

        @Override
        public Estimate estimate(ReturnWindow window) {
            return estimate(window, Constraints.on(window.instruments()).build());
        }

        @Override
        public Estimate estimate(ReturnWindow window, Constraints limits) {
            seen.add(window);
            System.setProperty("shut.up.ojAlgo", "true");
            ExpressionsBasedModel model = new ExpressionsBasedModel();
            List<Variable> w = IntStream.range(0, limits.instruments())
                    .mapToObj(i -> model.addVariable()
                            .lower(Math.max(-9, limits.lower(i)))
                            .upper(Math.min(9, limits.upper(i))))
                    .toList();
            Expression objective = model.addExpression().weight(1);
            Expression budget = model.addExpression().level(1);
            w.forEach(weight -> {
                objective.set(weight, weight, 1);
                budget.set(weight, 1);
            });
            for (Constraints.NetLimit limit : limits.netLimits()) {
                Expression net =
                        model.addExpression().lower(Math.max(-9, limit.min())).upper(Math.min(9, limit.max()));
                limit.members().forEach(i -> net.set(w.get(i), 1));
            }
            for (Constraints.DistanceLimit limit : limits.distanceLimits()) {
                Expression total = model.addExpression().upper(limit.max());
                for (int i = 0; i < w.size(); i++) {
                    Variable distance = model.addVariable().lower(0);
                    total.set(distance, 1);
                    model.addExpression()
                            .lower(-limit.from().get(i))
                            .set(distance, 1)
                            .set(w.get(i), -1);
                    model.addExpression()
                            .lower(limit.from().get(i))
                            .set(distance, 1)
                            .set(w.get(i), 1);
                }
            }
            Optimisation.Result result = model.minimise();
            return Estimate.of(
                            IntStream.range(0, w.size())
                                    .mapToDouble(result::doubleValue)
                                    .toArray(),
                            1e-4,
                            Diagnostics.NONE)
                    .withBindingConstraints(List.of("z", "a", "z"));
        }
    }

    @Test
    void ownSolverReadsEveryKindOfLimitAndReachesTheBuiltInWeights() {
        Mandate mandate = Mandate.of("p", List.of("US", "JP"))
                .withLimits(Limits.NONE
                        .withMaxWeight(0.09)
                        .withInstrument("US01", -0.2, -0.01)
                        .withInstrument("JP:JP02", 0.12, 0.5)
                        .withMarket("JP", 0.5, Double.POSITIVE_INFINITY)
                        .withMaxGross(1.5)
                        .withMaxTurnover(0.06));
        List<Rebalance> builtIn = rebalances(mandate.withEstimator(Estimators.named("equal-weight")));

        List<Rebalance> own = rebalances(mandate.withEstimator(new NearestToEqual()));

        assertThat(builtIn.stream().flatMap(rebalance -> rebalance.bindingLimits().stream()))
                .contains("max-turnover", "market-bounds.JP", "instrument-bounds.US01");
        assertThat(own)
                .hasSizeGreaterThan(5)
                .zipSatisfy(
                        builtIn,
                        (ours, theirs) -> assertThat(weights(ours)).containsExactly(weights(theirs), within(1e-6)));
        assertThat(own.get(0).bindingLimits()).containsExactly("a", "z");
    }

    @Test
    void windowHasTheNamesMarketsAndDriftedHoldingsOfTheEligibleInstruments() {
        us.on("2023-07-28").remove("US00");
        NearestToEqual estimator = new NearestToEqual();

        Rebalance july = rebalances(Mandate.of("p", List.of("US", "JP")).withEstimator(estimator))
                .get(1);

        List<Position> eligible = july.positions().subList(0, 14);
        assertThat(estimator.seen.get(0).holdings()).containsOnly(0.0);
        assertThat(estimator.seen.get(1).names())
                .startsWith("US01")
                .endsWith("JP05")
                .hasSize(14);
        assertThat(estimator.seen.get(1).markets())
                .isEqualTo(eligible.stream()
                        .map(position -> position.instrument().market())
                        .toList());
        assertThat(estimator.seen.get(1).holdings())
                .doesNotContain(0.0)
                .containsExactly(
                        eligible.stream().mapToDouble(Position::previousWeight).toArray());
    }

    @Test
    void weightsThatIgnoreTheLimitsAreNeverPublished() {
        Estimator careless = new NearestToEqual() {
            @Override
            public Estimate estimate(ReturnWindow window, Constraints limits) {
                return super.estimate(
                        window, Constraints.on(window.instruments()).build());
            }
        };

        List<PortfolioEvent> events = run(Mandate.of("p", List.of("US", "JP"))
                .withEstimator(careless)
                .withLimits(Limits.NONE
                        .withInstrument("US01", 0, 0.01)
                        .withMarket("JP", 0.5, 1)
                        .withMaxGross(2)));

        assertThat(Days.only(Rebalance.class, events)).isEmpty();
        assertThat(Days.advice(Advisory.Code.REBALANCE_SKIPPED, events).get(0).message())
                .endsWith("the weights of own break instrument-bounds.US01, market-bounds.JP.");
    }
}
