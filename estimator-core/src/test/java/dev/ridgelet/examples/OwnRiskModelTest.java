package dev.ridgelet.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.simulation.SimulatedMarket;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OwnRiskModelTest {

    @Test
    void exampleFavoursTheInstrumentsThatTheModelCallsQuiet() {
        SimulatedMarket market = SimulatedMarket.of(300, 1);
        double[][] returns = Stream.generate(market::nextDay).limit(22).toArray(double[][]::new);
        double[][] loadings = {DoubleStream.generate(() -> 0.01).limit(300).toArray()};
        double[] variances =
                IntStream.range(0, 300).mapToDouble(i -> i < 150 ? 1e-4 : 1e-2).toArray();

        double[] weights = OwnRiskModel.estimate(returns, loadings, variances).weights();

        assertThat(Arrays.stream(weights).map(Math::abs).sum()).isCloseTo(1.6, within(1e-9));
        assertThat(Arrays.stream(weights, 0, 150).sum()).isGreaterThan(0.6);
    }
}
