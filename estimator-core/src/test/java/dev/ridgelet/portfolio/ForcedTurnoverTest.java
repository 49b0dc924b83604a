package dev.ridgelet.portfolio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Advisory;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForcedTurnoverTest {
    private static List<PortfolioEvent> run(Days us, String estimator, Limits limits) {
        return Backtest.run(
                Mandate.of("p", List.of("US"))
                        .withEstimator(Estimators.named(estimator))
                        .withWindow(10)
                        .withLimits(limits),
                Map.of("US", us.returns()));
    }

    @Test
    void reinvestingAnExitRaisesTheLimitByJustThatMuchAndOnlyOnce() {
        Days us = new Days("US", 30, "2024-01-01", "2024-05-03");
        Limits limits = Limits.NONE.withLongOnly().withMaxTurnover(0.02);
        Position largest = Collections.max(
                Days.only(Rebalance.class, run(us, "ridgelet2", limits)).get(0).positions(),
                Comparator.comparingDouble(Position::weight));
        us.between("2024-02-12", "2024-05-03")
                .forEach(day -> day.remove(largest.instrument().name()));

        List<PortfolioEvent> events = run(us, "ridgelet2", limits);

        List<Rebalance> rebalances = Days.only(Rebalance.class, events);
        double exit = rebalances.get(1).positions().stream()
                .filter(position -> position.instrument().equals(largest.instrument()))
                .mapToDouble(Position::previousWeight)
                .sum();
        assertThat(exit).isGreaterThan(0.1);
        assertThat(rebalances.stream().mapToDouble(Rebalance::turnover).toArray())
                .containsExactly(new double[] {1, 2 * exit, 0.02, 0.02}, within(1e-8));
        assertThat(Days.advice(Advisory.Code.TURNOVER_LIMIT_RAISED, events))
                .singleElement()
                .extracting(Advisory::message)
                .asString()
                .contains("from 2.0% to " + Phrases.percent(exit));
    }

    @Test
    void limitsThatNoTurnoverCouldMeetStillSkipAndAreNamedAlone() {
        Days us = new Days("US", 10, "2024-01-01", "2024-03-05");
        us.between("2024-02-12", "2024-03-05").forEach(day -> day.remove("US03"));

        assertThat(Days.advice(
                        Advisory.Code.REBALANCE_SKIPPED,
                        run(us, "ridgelet2", Limits.NONE.withMaxWeight(0.1).withMaxTurnover(0.02))))
                .singleElement()
                .extracting(Advisory::message)
                .asString()
                .contains("this limit: max-weight");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ridgelet1", "ridgelet2", "linear-shrinkage"})
    void randomDelistingsAndDriftNeverFreezeAPortfolio(String estimator) {
        for (int seed = 0; seed < 12; seed++) {
            Random random = new Random(seed);
            Days us = new Days("US", 40 + seed, "2024-01-01", "2024-12-05");
            for (int month = 2; month < 12; month++) {
                String name = "US%02d".formatted(random.nextInt(40));
                us.between("2024-%02d-10".formatted(month), "2024-12-05").forEach(day -> day.remove(name));
            }
            Limits limits = (seed % 2 == 0 ? Limits.NONE.withLongOnly() : Limits.NONE.withMaxGross(1.4))
                    .withMaxWeight(0.06)
                    .withMaxTurnover(0.005);

            List<PortfolioEvent> events = run(us, estimator, limits);

            assertThat(Days.only(Rebalance.class, events)).as("seed %d", seed).hasSize(11);
            assertThat(Days.advice(Advisory.Code.TURNOVER_LIMIT_RAISED, events)).hasSizeGreaterThan(5);
        }
    }
}
