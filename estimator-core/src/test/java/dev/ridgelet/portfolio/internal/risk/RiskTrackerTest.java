package dev.ridgelet.portfolio.internal.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RiskTrackerTest {

    @Test
    void volatilityStartsFromTheForecastAndThenAveragesSquaredReturns() {
        RiskTracker risk = new RiskTracker();
        risk.restart(1e-4);

        risk.observe(-0.02);

        assertThat(risk.volatility(252)).isCloseTo(Math.sqrt(252 * 1.18e-4), within(1e-15));
        assertThat(risk.tail().valueAtRisk()).isCloseTo(2.326348 * Math.sqrt(1.18e-4), within(1e-8));
        assertThat(risk.tail().expectedShortfall()).isCloseTo(2.665214 * Math.sqrt(1.18e-4), within(1e-8));
    }

    @Test
    void drawdownIsMeasuredFromThePeak() {
        RiskTracker risk = new RiskTracker();

        DoubleStream.of(0.1, -0.5, 0.2).forEach(risk::observe);

        assertThat(risk.drawdown()).isCloseTo(0.4, within(1e-15));
    }

    @Test
    void drawdownStartsAfreshAfterTheBookIsWipedOut() {
        RiskTracker risk = new RiskTracker();
        risk.observe(-3);
        assertThat(risk.drawdown()).isOne();

        risk.observe(-0.25);

        assertThat(risk.drawdown()).isEqualTo(0.25);
    }

    @Test
    void tailComesFromTheLastThousandStandardisedReturns() {
        RiskTracker risk = new RiskTracker();
        // 100 huge losses that must age out, then −1000, −999, ... −1 standard deviations.
        DoubleStream.concat(
                        DoubleStream.generate(() -> -1e6).limit(100),
                        IntStream.range(-1000, 0).asDoubleStream())
                .forEach(z -> {
                    risk.restart(1e-16);
                    risk.observe(z * 1e-8);
                });
        risk.restart(1);

        assertThat(risk.tail().valueAtRisk()).isCloseTo(990.99, within(1e-9));
        assertThat(risk.tail().expectedShortfall()).isCloseTo(995.5, within(1e-9));
    }
}
