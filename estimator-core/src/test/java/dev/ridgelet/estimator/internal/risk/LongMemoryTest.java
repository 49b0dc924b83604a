package dev.ridgelet.estimator.internal.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.simulation.SimulatedMarket;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LongMemoryTest {
    /** With the whole history as its window, a model has no days to share, and is made from its residuals alone. */
    @ParameterizedTest
    @ValueSource(ints = {60, 504, 520})
    void foldThatSharesTheEarlierDaysEqualsOneMadeAlone(int days) {
        double[][] history = Stream.generate(SimulatedMarket.of(30, days)::nextDay)
                .limit(days)
                .toArray(double[][]::new);
        IntStream.range(0, 20).forEach(t -> history[t][4] = Double.NaN);
        history[days - 3][9] = Double.NaN;
        double[][] training = IntStream.range(0, days)
                .filter(t -> t < days - 18 || t >= days - 13)
                .mapToObj(t -> history[t])
                .toArray(double[][]::new);
        double[] v = Vectors.of(30, i -> 1e4 * Math.cos(i));

        assertThat(new LongMemory(history, 22).without(4, 9).whole().times(v))
                .containsExactly(
                        new LongMemory(training, training.length)
                                .without(0, 0)
                                .whole()
                                .times(v),
                        within(1e-11));
    }
}
