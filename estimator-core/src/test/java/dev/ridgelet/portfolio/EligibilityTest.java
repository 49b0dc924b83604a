package dev.ridgelet.portfolio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.market.InstrumentReturn;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EligibilityTest {
    private final Days us = new Days("US", 9, "2024-01-01", "2024-02-02");

    private Map<String, Exclusion> exclusions(Eligibility rules, Map<LocalDate, List<InstrumentReturn>> returns) {
        List<PortfolioEvent> events = Backtest.run(
                Mandate.of("p", List.of("US")).withWindow(10).withEligibility(rules), Map.of("US", returns));
        Map<String, Exclusion> byName = new HashMap<>();
        Days.only(Rebalance.class, events)
                .get(0)
                .exclusions()
                .forEach((instrument, reason) -> byName.put(instrument.name(), reason));
        return byName;
    }

    /** The pattern is the window's ten days: x for a return, 0 for exactly zero, and a dash for none. */
    @ParameterizedTest
    @CsvSource({
        "xxxxxxxxxx, 1, 9, ",
        "xxxx-xxxxx, 1, 9, GAPS",
        "xxxx-xxxxx, 0.9, 9, ",
        "xxx--xxxxx, 0.9, 9, GAPS",
        "xx-x-x-xxx, 0.7, 9, ",
        "--xxxxxxxx, 1, 9, NEWLY_LISTED",
        "xxxxxxxxx-, 1, 9, STOPPED_REPORTING",
        "xxxxxxxx--, 0.5, 2, ",
        "xxxxxxx---, 0.5, 2, STOPPED_REPORTING",
        "00000xxxxx, 1, 9, ",
        "000000xxxx, 1, 9, STALE",
        "--00000xxx, 0.5, 9, STALE"
    })
    void instrumentIsJudgedByItsDaysInTheWindow(
            String pattern, double coverage, int maxSilentDays, Exclusion expected) {
        Iterator<Integer> marks = pattern.chars().iterator();
        for (Map<String, Double> day : us.between("2024-01-18", "2024-01-31")) {
            int mark = marks.next();
            day.compute("US03", (name, value) -> mark == 'x' ? value : mark == '0' ? Double.valueOf(0) : null);
        }

        assertThat(exclusions(
                        Eligibility.DEFAULT.withLeadCoverage(coverage).withMaxSilentDays(maxSilentDays), us.returns()))
                .isEqualTo(expected == null ? Map.of() : Map.of("US03", expected));
    }

    @Test
    void excludeWinsOverIncludeAndAQualifiedNameMeansOneMarket() {
        Eligibility rules = Eligibility.DEFAULT
                .withIncluded(List.of("US00", "US:US01", "US02", "JP:US03", "US04", "US05", "US06", "US07", "US08"))
                .withExcluded(List.of("US02"));

        assertThat(exclusions(rules, us.returns()))
                .isEqualTo(Map.of("US02", Exclusion.BY_LIST, "US03", Exclusion.BY_LIST));
    }

    @Test
    void largestGoesByTheLatestKnownSizeAndBreaksTiesByName() {
        NavigableMap<LocalDate, List<InstrumentReturn>> returns = us.returns();
        returns.compute(
                returns.firstKey(),
                (date, rows) -> rows.stream()
                        .map(row -> new InstrumentReturn(
                                row.instrument(),
                                row.value(),
                                row.instrument().equals("US00")
                                        ? Double.NaN
                                        : row.instrument().equals("US08") ? 2 : 1,
                                ""))
                        .toList());

        assertThat(exclusions(Eligibility.DEFAULT.withLargest(6), returns))
                .isEqualTo(Map.of(
                        "US00", Exclusion.NO_MARKET_CAP, "US06", Exclusion.NOT_LARGEST, "US07", Exclusion.NOT_LARGEST));
    }
}
