package dev.ridgelet.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class AdaptiveFactorTest {
    private static final Estimator ADAPTIVE = Estimators.named("adaptive-factor");

    static List<String> cases() {
        return ReferenceCase.NAMES;
    }

    /** The expected weights are from an independent implementation in dense NumPy. */
    @ParameterizedTest
    @MethodSource("cases")
    void matchesTheReference(String name) throws IOException {
        JsonNode expected = new ObjectMapper()
                .readTree(
                        Path.of("src/test/resources/cases/adaptive-factor.json").toFile())
                .get(name);

        assertThat(ADAPTIVE.weights(ReferenceCase.load(name).window()))
                .containsExactly(
                        expected.valueStream().mapToDouble(JsonNode::asDouble).toArray(), within(1e-9));
    }

    @Test
    void forecastIsWhatTheWeightsOfAMonthAgoHaveSinceEarned() {
        double[][] history = Panels.simulated(200, 60, 1);
        double[] earlier = ADAPTIVE.weights(ReturnWindow.lastDaysOf(Arrays.copyOf(history, 178), 22));

        assertThat(ADAPTIVE.estimate(ReturnWindow.lastDaysOf(history, 22)).forecastVariance())
                .isCloseTo(
                        IntStream.range(178, 200)
                                .mapToDouble(t -> Math.pow(Vectors.dot(history[t], earlier), 2))
                                .average()
                                .orElseThrow(),
                        withinPercentage(1e-8));
    }

    @Test
    void newListingTakesNoOutsizePartInTheWeightsOrTheForecast() {
        double[][] history = Panels.simulated(300, 50, 2);
        Estimate whole = ADAPTIVE.estimate(ReturnWindow.lastDaysOf(history, 22));
        IntStream.range(0, 277).forEach(t -> history[t][7] = Double.NaN);

        Estimate listed = ADAPTIVE.estimate(ReturnWindow.lastDaysOf(history, 22));

        assertThat(listed.weights()[7]).isCloseTo(whole.weights()[7], within(0.1));
        assertThat(listed.forecastVariance()).isCloseTo(whole.forecastVariance(), withinPercentage(25));
    }

    @ParameterizedTest
    @CsvSource({"10, 2", "10, 300", "800, 3", "130, 41"})
    void worksFromTheShortestHistoryAndWithFewerInstrumentsThanFactors(int days, int instruments) {
        Estimate estimate = ADAPTIVE.estimate(ReturnWindow.lastDaysOf(Panels.simulated(days, instruments, 3), 10));

        assertThat(estimate.forecastVariance()).isBetween(1e-7, 1e-2);
        assertThat(Vectors.largest(estimate.weights())).isLessThan(2);
    }

    @Test
    void onlyTheLastThreeYearsCount() {
        double[][] history = Panels.simulated(900, 20, 4);

        assertThat(ADAPTIVE.weights(ReturnWindow.lastDaysOf(history, 22)))
                .isEqualTo(ADAPTIVE.weights(ReturnWindow.lastDaysOf(Arrays.copyOfRange(history, 900 - 756, 900), 22)));
    }
}
