package dev.ridgelet.portfolio.internal.limits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.ridgelet.estimator.Constraints;
import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.portfolio.Eligibility;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Limits;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.internal.names.Names;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LimitsTest {
    private static final double NONE = Double.POSITIVE_INFINITY;
    private static final List<Instrument> ELIGIBLE =
            List.of(new Instrument("US", "A"), new Instrument("US", "B"), new Instrument("JP", "A"));

    private static Constraints on(Limits limits, Map<Instrument, Double> held) {
        return new SolverRules(ELIGIBLE, held, Restrictions.NONE, Map.of()).of(limits, Facts.NONE);
    }

    private static List<String> bounds(Limits limits) {
        Constraints constraints = on(limits, Map.of());
        return IntStream.range(0, 3)
                .mapToObj(i -> new Range(constraints.lower(i), constraints.upper(i)).toString())
                .toList();
    }

    @Test
    void instrumentsOwnBoundReplacesThePortfoliosSideBySide() {
        Limits limits = Limits.NONE
                .withMaxWeight(0.4)
                .withMinWeight(-0.1)
                .withInstrument("A", -0.3, 0.6)
                .withInstrument("JP:A", -NONE, 0.2);

        assertThat(bounds(Limits.NONE)).containsOnly(":");
        assertThat(bounds(limits)).containsExactly("-0.3:0.6", "-0.1:0.4", "-0.3:0.2");
        assertThat(bounds(limits.withLongOnly())).containsExactly("0.0:0.6", "0.0:0.4", "0.0:0.2");
    }

    @Test
    void turnoverIsMeasuredFromTheEligibleHoldingsAndSparesAnEmptyBook() {
        Limits limits = Limits.NONE.withMaxTurnover(0.3).withMarket("US", 0.2, NONE);
        Constraints held = on(limits, Map.of(ELIGIBLE.get(1), 0.7, new Instrument("US", "GONE"), 0.3));

        assertThat(on(limits, Map.of()).distanceLimits()).isEmpty();
        assertThat(held.distanceLimits())
                .containsExactly(new Constraints.DistanceLimit("max-turnover", List.of(0.0, 0.7, 0.0), 0.3));
        assertThat(held.netLimits())
                .containsExactly(new Constraints.NetLimit("market-bounds.US", List.of(0, 1), 0.2, NONE));
        assertThat(held.brokenBy(new double[] {0.3, 0.7, 0})).isEmpty();
        assertThat(held.brokenBy(new double[] {0, 0.1, 0.9})).containsExactly("market-bounds.US", "max-turnover");
    }

    static Stream<Arguments> badValues() {
        return Stream.of(
                bad(
                        "max-weight must be above 0 and at most 1 (0.05 is 5%); found 5.0",
                        m -> m.withLimits(Limits.NONE.withMaxWeight(5))),
                bad("max-gross must be at least 1", m -> m.withLimits(Limits.NONE.withMaxGross(Double.NaN))),
                bad("at most its max; found {X=1.0:0.0}", m -> m.withLimits(Limits.NONE.withSector("X", 1, 0))),
                bad("market-bounds names 'JP'", m -> m.withLimits(Limits.NONE.withMarket("JP", 0, 1))),
                bad(
                        "takes no limits; found long-only",
                        m -> m.withLimits(Limits.NONE.withLongOnly()).withEstimator(Estimators.named("ridgeless"))),
                bad("window must be from 10 to 1260; found 9", m -> m.withWindow(9)),
                bad(
                        "include must name at least 2",
                        m -> m.withEligibility(Eligibility.DEFAULT.withIncluded(List.of("A")))));
    }

    private static Arguments bad(String message, UnaryOperator<Mandate> change) {
        return arguments(message, change);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("badValues")
    void programsBadValueIsRefusedByTheSettingsName(String message, UnaryOperator<Mandate> change) {
        assertThatThrownBy(() -> change.apply(Mandate.of("p", List.of("US"))))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    @Test
    void mandatesAreCheckedForWhatTheyNeedAndForRunawayLeverage() {
        Mandate plain = Mandate.of("plain", List.of("US"));
        Mandate slow = Mandate.of("slow", List.of("US"))
                .withLimits(Limits.NONE.withMaxTurnover(0.5).withSector("X", 0, 1))
                .withEligibility(Eligibility.DEFAULT.withExcluded(List.of("A", "US:B", "JP:A")));

        assertThat(MandateCheck.needs(List.of(plain, slow))).isEqualTo(Map.of("sector", "sector-bounds"));
        assertThat(MandateCheck.runawayLeverage(List.of(plain, slow)).orElseThrow())
                .endsWith("(slow)");
        assertThat(MandateCheck.runawayLeverage(
                        List.of(slow.withLimits(slow.limits().withMaxGross(2)))))
                .isEmpty();
        assertThat(MandateCheck.unknownNames(List.of(slow), new Names(ELIGIBLE.subList(0, 2))))
                .containsExactly("JP:A");
    }
}
