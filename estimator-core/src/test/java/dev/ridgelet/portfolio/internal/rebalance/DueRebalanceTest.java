package dev.ridgelet.portfolio.internal.rebalance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.estimator.Diagnostics;
import dev.ridgelet.estimator.Estimate;
import dev.ridgelet.estimator.EstimationException;
import dev.ridgelet.estimator.Estimator;
import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.estimator.ReturnWindow;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Decision;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.internal.engine.Portfolio;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class DueRebalanceTest {
    private final MarketHistory history = new Days("US", 9, "2024-01-01", "2024-02-02")
            .sendTo(Days.emptyMarket(), "2024-01-01", "2024-02-02")
            .history();
    private final Map<String, Throwable> log = new HashMap<>();

    private String reasonFor(Function<ReturnWindow, Estimate> method) {
        Estimator estimator = new Estimator() {
            @Override
            public String name() {
                return "mine";
            }

            @Override
            public Estimate estimate(ReturnWindow window) {
                return method.apply(window);
            }
        };
        Decision decision = Portfolio.atLastDay(
                        Mandate.of("p", List.of("US")).withEstimator(estimator), market -> history)
                .orElseThrow()
                .decide(log::put, new SharedWindows(0));
        assertThat(decision.rebalance()).isEmpty();
        assertThat(decision.advisories()).extracting(Advisory::code).containsExactly(Advisory.Code.REBALANCE_SKIPPED);
        return decision.advisories().get(0).message();
    }

    @Test
    void estimatorsCrashIsLaidAtItsDoorAndLoggedWithItsStackTrace() {
        IllegalStateException crash = new IllegalStateException("no licence");

        String reason = reasonFor(window -> {
            throw crash;
        });

        assertThat(reason).contains("mine failed with java.lang.IllegalStateException: no licence");
        assertThat(log).containsExactly(Map.entry("p: " + reason, crash));
    }

    @Test
    @SuppressWarnings("NullOptional")
    void crashInTheReviewIsNotCalledTheEstimators() {
        // The review is the first to look inside the diagnostics.
        Diagnostics hollow = new Diagnostics(Optional.empty(), null);

        String reason = reasonFor(window -> Estimate.of(Estimators.ridgelet1().weights(window), 1e-4, hollow));

        assertThat(reason).contains("Ridgelet's own code").doesNotContain("mine");
        assertThat(log.get("p: " + reason))
                .isInstanceOf(NullPointerException.class)
                .hasStackTraceContaining("Review");
    }

    @Test
    void refusalsAreGivenInWordsAndNeedNoStackTrace() {
        assertThat(reasonFor(window -> {
                    throw new EstimationException("the moon is full");
                }))
                .isEqualTo("No rebalance as of 2024-02-02: the moon is full.");
        assertThat(reasonFor(window -> Estimate.of(new double[] {0.5, 0.5}, 0, Diagnostics.NONE)))
                .contains("2 weights for 9 instruments");
        assertThat(log).isEmpty();
    }
}
