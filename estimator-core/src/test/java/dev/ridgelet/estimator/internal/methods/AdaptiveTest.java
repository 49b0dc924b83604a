package dev.ridgelet.estimator.internal.methods;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AdaptiveTest {
    @Test
    void gapCountsAsZeroInsideASumAndEndsNone() {
        double[][] sums = Adaptive.overlapping(new double[][] {{2}, {Double.NaN}, {4}, {6}, {8}}, 4);

        assertThat(Stream.of(sums).map(day -> day[0])).containsExactly(1.0, Double.NaN, 3.0, 6.0, 9.0);
    }
}
