package dev.ridgelet.app.results;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RiskDifferenceTest {
    /** Two correlated series whose volatility comes in runs. The first is so many times as volatile. */
    private static RiskDifference of(long seed, int days, double times) {
        Random random = new Random(new Random(seed).nextLong());
        double[] own = new double[days];
        double[] base = new double[days];
        double level = 0;
        for (int t = 0; t < days; t++) {
            level = 0.95 * level + 0.1 * random.nextGaussian();
            double common = random.nextGaussian();
            own[t] = 0.005 * times * Math.exp(level) * (common + 0.5 * random.nextGaussian());
            base[t] = 0.005 * Math.exp(level) * (common + 0.5 * random.nextGaussian());
        }
        return RiskDifference.of(own, base, 252).orElseThrow();
    }

    @Test
    void intervalHoldsATrueDifferenceOf0AboutNineteenTimesInTwenty() {
        assertThat(IntStream.range(0, 200)
                        .mapToObj(seed -> of(seed, 2000, 1))
                        .filter(found -> found.low() < 0 && found.high() > 0)
                        .count())
                .isBetween(178L, 198L);
    }

    @Test
    void realGainIsToldFromNoiseTheSameWayEachTime() {
        RiskDifference found = of(1, 2000, 0.9);

        assertThat(new double[] {found.low(), found.estimate(), found.high(), 0})
                .isSorted();
        assertThat(of(1, 2000, 0.9)).isEqualTo(found);
        assertThat(RiskDifference.of(new double[39], new double[39], 252)).isEmpty();
    }
}
