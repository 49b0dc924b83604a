package dev.ridgelet.portfolio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.estimator.ReturnWindow;
import dev.ridgelet.market.Advisory;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The settings for a portfolio that has limits and pays to trade. */
class MandatesTest {
    private static final Mandate PAPER = Mandate.of("p", List.of("US")).withWindow(10);
    private static final Limits LONG_ONLY = Limits.NONE.withLongOnly().withMaxWeight(0.1);

    private final Days us = new Days("US", 40, "2024-01-01", "2024-09-04");

    private List<PortfolioEvent> run(Mandate mandate) {
        return Backtest.run(mandate, Map.of("US", us.returns()));
    }

    private double turnover(Mandate mandate) {
        return Days.only(Rebalance.class, run(mandate)).stream()
                .skip(1)
                .mapToDouble(Rebalance::turnover)
                .sum();
    }

    @Test
    void higherHurdleTradesLessAndLeavesTheFirstRebalanceAlone() {
        DoubleFunction<Mandate> hurdled = hurdle ->
                PAPER.withEstimator(Estimators.named("adaptive-factor")).withLimits(LONG_ONLY.withTradeHurdle(hurdle));

        assertThat(DoubleStream.of(2, 0.2, 0)
                        .map(hurdle -> turnover(hurdled.apply(hurdle)))
                        .toArray())
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(Days.only(Rebalance.class, run(hurdled.apply(2))).get(0).positions())
                .isEqualTo(
                        Days.only(Rebalance.class, run(hurdled.apply(0))).get(0).positions());
    }

    @Test
    void hurdleNeedsALargerTauAndTauARidgelet() {
        assertThatThrownBy(() -> PAPER.withLimits(LONG_ONLY.withTradeHurdle(0.1)))
                .hasMessageContainingAll("trade-hurdle", "paper's tau", "adaptive-factor");
        assertThatThrownBy(() -> PAPER.withTau(2).withEstimator(Estimators.named("equal-weight")))
                .hasMessageContaining("tau is only for ridgelet2, ridgelet1");
        assertThat(turnover(PAPER.withTau(2).withLimits(LONG_ONLY.withTradeHurdle(0.5))))
                .isLessThan(turnover(PAPER.withLimits(LONG_ONLY)));
        assertThat(PAPER.withTau(2).settings()).containsEntry("tau", "2.0");
        assertThat(PAPER.settings()).doesNotContainKey("tau");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ridgelet1", "ridgelet2", "ridgelet2-soft", "ridgelet2-long"})
    void largerTauGivesUpTheWindowsZeroVariance(String name) {
        ReturnWindow window = ReturnWindow.of(us.between("2024-01-01", "2024-01-19").stream()
                .map(day -> day.values().stream().mapToDouble(value -> value).toArray())
                .toArray(double[][]::new));

        double[] variances = DoubleStream.of(1e-8, 1e-4, 1)
                .map(tau -> {
                    double[] weights = PAPER.withEstimator(Estimators.named(name))
                            .withTau(tau)
                            .estimator()
                            .weights(window);
                    return IntStream.range(0, window.days())
                            .mapToDouble(t -> Math.pow(
                                    IntStream.range(0, 40)
                                            .mapToDouble(i -> weights[i] * window.day(t)[i])
                                            .sum(),
                                    2))
                            .average()
                            .orElseThrow();
                })
                .toArray();

        assertThat(variances).isSorted();
        assertThat(variances[2]).isGreaterThan(1e4 * variances[0]);
    }

    @Test
    void limitsThatLeaveTheRiskModelNoSayAreMentionedOnce() {
        Function<Mandate, List<Advisory>> said = mandate -> Days.advice(Advisory.Code.NO_ZERO_VARIANCE, run(mandate));

        assertThat(said.apply(PAPER.withLimits(LONG_ONLY)))
                .singleElement()
                .extracting(Advisory::message)
                .asString()
                .contains("adaptive-factor", "trade-hurdle", "tau");
        assertThat(said.apply(PAPER.withLimits(Limits.NONE.withMaxWeight(0.3)))).isEmpty();
        assertThat(said.apply(PAPER.withTau(2).withLimits(LONG_ONLY))).isEmpty();
    }

    @Test
    void borrowingIsChargedEachDayOnTheShortsOfTheCloseBefore() {
        List<PortfolioEvent> events = run(PAPER.withBorrowBps(252));

        double gross = Double.NaN;
        for (PortfolioEvent event : events) {
            if (event instanceof Rebalance rebalance) {
                gross = rebalance.gross();
            } else if (event instanceof PortfolioEvent.Day day) {
                assertThat(day.cost()).isPositive().isCloseTo(1e-4 * (gross - 1) / 2, within(1e-15));
                gross = day.gross();
            }
        }
        assertThat(Days.only(
                        PortfolioEvent.Day.class, run(PAPER.withBorrowBps(252).withLimits(LONG_ONLY))))
                .isNotEmpty()
                .allMatch(day -> day.cost() == 0);
    }

    @Test
    void adaptiveFactorTakesAFollowerWithHolidaysAndGaps() {
        Days japan = new Days("JP", 10, "2024-01-01", "2024-09-04");
        japan.between("2024-05-01", "2024-05-06").clear();
        japan.between("2024-01-01", "2024-06-14").forEach(day -> day.remove("JP03"));

        List<Rebalance> rebalances = Days.only(
                Rebalance.class,
                Backtest.run(
                        Mandate.of("p", List.of("US", "JP"))
                                .withEstimator(Estimators.named("adaptive-factor"))
                                .withLimits(LONG_ONLY.withTradeHurdle(0.1)),
                        Map.of("US", us.returns(), "JP", japan.returns())));

        assertThat(rebalances).extracting(Rebalance::universeSize).containsExactly(49, 49, 49, 49, 49, 49, 50, 50);
        assertThat(rebalances)
                .allMatch(rebalance -> rebalance.forecastVolatility() > 0.02 && rebalance.forecastVolatility() < 0.5);
    }
}
