package dev.ridgelet.portfolio.internal.rebalance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.estimator.Estimator;
import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.estimator.internal.methods.Benchmarks;
import dev.ridgelet.estimator.internal.methods.Fit;
import dev.ridgelet.estimator.internal.methods.Sample;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.internal.feed.MarketInMemory;
import dev.ridgelet.market.internal.feed.OrderlyFeed;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Rows;
import dev.ridgelet.market.internal.table.Table;
import dev.ridgelet.portfolio.Decision;
import dev.ridgelet.portfolio.Limits;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.internal.engine.Portfolio;
import dev.ridgelet.portfolio.internal.engine.Portfolio.Step;
import dev.ridgelet.simulation.SimulatedMarket;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sharing a risk model must change nothing but the time taken. */
class SharedWindowsTest {
    private static final List<LocalDate> DAYS = LocalDate.of(2023, 1, 2)
            .datesUntil(LocalDate.of(2023, 4, 4))
            .filter(date -> date.getDayOfWeek().getValue() <= 5)
            .toList();

    /** One return in the first window is moved by the nudge. */
    private static MarketHistory market(double nudge) {
        SimulatedMarket simulated = SimulatedMarket.of(40, 1);
        List<List<InstrumentReturn>> days = DAYS.stream()
                .map(date -> {
                    double[] returns = simulated.nextDay();
                    returns[3] += date.equals(DAYS.get(9)) ? nudge : 0;
                    return IntStream.range(0, returns.length)
                            .mapToObj(i -> InstrumentReturn.of("S" + i, returns[i]))
                            .toList();
                })
                .toList();
        MarketInMemory market = new MarketInMemory(SettingValues.DEFAULTS, advisory -> {}, (refusal, date) -> {
            throw new AssertionError(refusal);
        });
        OrderlyFeed feed = new OrderlyFeed(
                new OrderlyFeed.Days() {
                    @Override
                    public List<LocalDate> dates() {
                        return DAYS;
                    }

                    @Override
                    public int count(int day) {
                        return 40;
                    }

                    @Override
                    public List<Table> batches(int day) {
                        return List.of(Rows.toTable(Column.RETURN, days.get(day)));
                    }
                },
                LocalDate.MIN,
                LocalDate.MAX);
        feed.sendAll(market, List.of(feed));
        return market.history();
    }

    private static List<Object> results(Mandate mandate, MarketHistory market, SharedWindows windows) {
        Portfolio portfolio = Portfolio.fromStart(mandate, name -> market);
        List<Object> results = new ArrayList<>();
        for (Step step = portfolio.step(); !(step instanceof Step.Waiting); step = portfolio.step()) {
            if (step instanceof Step.Due reached) {
                DueRebalance due = reached.rebalance();
                due.prepare(windows);
                Decision decision = due.decide(windows);
                decision.rebalance()
                        .ifPresent(rebalance -> results.add(List.of(
                                rebalance.positions(), rebalance.solution().forecastVariance())));
                portfolio.settle(due, decision);
            }
        }
        return results;
    }

    @ParameterizedTest
    @ValueSource(longs = {100_000, 100_000_000})
    void everyPortfolioGetsWhatItWouldAloneBitForBit(long room) {
        SharedWindows windows = new SharedWindows(room);
        Mandate plain = Mandate.of("p", List.of("US"));
        for (MarketHistory market : List.of(market(0), market(1e-9))) {
            for (Estimator estimator : List.of(
                    Estimators.ridgelet2(),
                    Estimators.withTau(Estimators.ridgelet2(), 2),
                    Estimators.named("ridgelet2-long"),
                    Estimators.named("adaptive-factor"),
                    Estimators.named("linear-shrinkage"))) {
                Mandate own = plain.withEstimator(estimator);
                for (Mandate mandate : List.of(
                        own,
                        own.withWindow(15),
                        own.withLimits(Limits.NONE.withMaxWeight(0.2)),
                        own.withLimits(Limits.NONE.withMaxWeight(0.3).withMaxTurnover(0.5)))) {
                    assertThat(results(mandate, market, windows))
                            .hasSize(3)
                            .isEqualTo(results(mandate, market, new SharedWindows(0)));
                }
            }
        }
    }

    @Test
    void sharedSampleIsFittedOnceForEachMethod() {
        double[][] returns =
                IntStream.range(0, 12).mapToObj(t -> new double[] {t, 1}).toArray(double[][]::new);
        Sample sample = new Sample(returns, returns).shared();
        AtomicInteger made = new AtomicInteger();
        for (String key : List.of("one", "one", "other")) {
            sample.fit(
                            key,
                            window -> Fit.of(window, days -> {
                                made.incrementAndGet();
                                return Benchmarks.equalWeight(days);
                            }))
                    .makeFolds();
        }

        assertThat(made).as("a whole and five folds for each of two methods").hasValue(12);
    }
}
