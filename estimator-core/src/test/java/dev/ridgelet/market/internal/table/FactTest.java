package dev.ridgelet.market.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.time.LocalDate;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FactTest {
    private static final LocalDate DAY = LocalDate.of(2024, 3, 28);

    @ParameterizedTest
    @CsvSource({
        "Market Cap, market-cap",
        "marketCap, market-cap",
        "LOT_SIZE, lot-size",
        "' Sector ', sector",
        "ESG score, esg-score"
    })
    void nameIsTheSameHoweverItIsTyped(String written, String name) {
        assertThat(Fact.of(written, DAY, Map.of(), false).name()).isEqualTo(name);
    }

    @ParameterizedTest
    @CsvSource({
        "sector, Energy, ENERGY, true",
        "issuer, Alder Inc., 'alder inc ', true",
        "sector, 'Real Estate,', Real Estate, true",
        "sector, Health Care, HealthCare, false",
        "rating, A+, A, false",
        "rating, A-, A, false",
        "currency, GBp, GBP, false"
    })
    void caseAndEndPunctuationMakeNoOtherWordButInACode(String fact, String one, String other, boolean isSame) {
        assertThat(Fact.wordKey(fact, one).equals(Fact.wordKey(fact, other))).isEqualTo(isSame);
    }

    static Stream<Arguments> refusals() {
        return Stream.of(
                arguments(
                        "carbon",
                        Map.of("A", 1.0, "B", "high"),
                        "'high' for 'B', and its values must be all finite numbers or all words"),
                arguments("carbon", Map.of("A", Double.NaN), "'NaN' for 'A'"),
                arguments("sector", Map.of("A", 45.0), "must be words"),
                arguments("market-cap", Map.of("A", 0.0), "must be numbers above 0"),
                arguments("lot-size", Map.of("A", "100"), "must be numbers above 0"),
                arguments("sector", Map.of("A", "x".repeat(65)), "longer than 64 bytes"),
                arguments("sector", Map.of(" ", "Energy"), "whose name is blank"),
                arguments("a\u0007", Map.of(), "has a name that has a control character"));
    }

    @ParameterizedTest(name = "{2}")
    @MethodSource("refusals")
    void oneBadValueRefusesTheWholeFact(String name, Map<String, Object> values, String message) {
        assertThatThrownBy(() -> Fact.of(name, DAY, values, false))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    @Test
    void valuesAreSortedAndAnEmptyWordIsNone() {
        assertThat(Fact.of("country", DAY, Map.of("B", "NA", "C", "", "A", "JP"), false)
                        .toMap())
                .containsExactly(Map.entry("A", "JP"), Map.entry("B", "NA"));
    }
}
