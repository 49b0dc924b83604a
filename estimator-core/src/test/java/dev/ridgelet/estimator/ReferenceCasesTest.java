package dev.ridgelet.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ReferenceCasesTest {

    static Stream<Arguments> cases() {
        return ReferenceCase.NAMES.stream()
                .map(ReferenceCase::load)
                .flatMap(panel -> Estimators.names().stream()
                        .filter(panel.expected()::has)
                        .map(name -> arguments(panel, name)));
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("cases")
    void matchesTheReference(ReferenceCase panel, String estimator) {
        JsonNode expected = panel.expected().get(estimator);

        Estimate estimate = Estimators.named(estimator).estimate(panel.window());

        double[] weights = expected.get("weights")
                .valueStream()
                .mapToDouble(JsonNode::asDouble)
                .toArray();
        assertThat(estimate.weights()).containsExactly(weights, within(1e-9));
        if (expected.has("factors")) {
            double c1 = expected.get("c1").isNumber() ? expected.get("c1").asDouble() : Double.POSITIVE_INFINITY;
            assertThat(estimate.diagnostics().thresholding())
                    .contains(new Diagnostics.Thresholding(
                            expected.get("factors").asInt(),
                            c1,
                            expected.get("keptPairs").asInt()));
            assertThat(estimate.forecastVariance())
                    .isCloseTo(expected.get("forecastVariance").asDouble(), withinPercentage(1e-6));
        }
    }
}
