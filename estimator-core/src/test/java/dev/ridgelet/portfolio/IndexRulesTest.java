package dev.ridgelet.portfolio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.market.Advisory.Code;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.portfolio.internal.limits.Rule;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IndexRulesTest {
    private static final String FUND = "estimator=adaptive-factor window=10 parent=idx long-only=true ";
    private static final String START = "2024-01-01";

    private final Days days = new Days("US", 20, START, "2024-06-14");

    private static <T> Map<String, T> each(int count, IntFunction<T> value) {
        return IntStream.range(0, count).boxed().collect(Collectors.toMap("US%02d"::formatted, value::apply));
    }

    private static Desk desk(String settings) {
        return new Desk(settings)
                .fact(START, "idx", each(16, i -> 1.0 + i))
                .fact(START, "sector", each(20, i -> "S" + i % 4));
    }

    private static String reason(Desk desk, String id, String instrument) {
        return Desk.done(desk.job(controls -> controls.explain(id, Optional.of(instrument))))
                .table()
                .get(1)
                .get(4)
                .toString();
    }

    @Test
    void memberThatLeavesEarnsUntilItIsSoldAndANewOneBringsItsHistory() {
        Desk desk = new Desk("estimator=equal-weight window=10 parent=Member")
                .fact(START, "member", each(20, i -> i < 4 ? 1 : 0))
                .fact("2024-02-26", "member", each(20, i -> i > 0 && i < 5 ? 1 : 0))
                .send(days);

        assertThat(Desk.held(desk.weightsAsOf("2024-01-31"))).containsOnlyKeys("US00", "US01", "US02", "US03");
        assertThat(Desk.held(desk.weightsAsOf("2024-02-29"))).containsOnlyKeys("US01", "US02", "US03", "US04");
        assertThat(desk.weightsAsOf("2024-02-29").exclusions())
                .containsEntry(new Instrument("US", "US00"), Exclusion.NOT_IN_PARENT);
        assertThat(desk.riskOn("2024-02-28").modelReturn())
                .isCloseTo(Desk.sum(each(4, i -> days.on("2024-02-28").get("US0" + i))) / 4, within(1e-15));
        assertThat(desk.advice(Code.MASS_EXIT)).isEmpty();
    }

    @Test
    void parentIsScaledOverAllThatItListsAndSaysWhatHasNoReturns() {
        Map<String, Double> parent = new HashMap<>(each(10, i -> 3.0));
        parent.put("ELSEWHERE", 10.0);
        Map<String, String> sectors = new HashMap<>(each(10, i -> i < 5 ? "A" : "B"));
        sectors.put("ELSEWHERE", "A");
        Desk desk = new Desk(FUND + "max-parent-multiple=2 group-bounds=sector,around-parent:0")
                .fact(START, "idx", parent)
                .fact(START, "sector", sectors)
                .send(days);
        Map<String, Double> held = Desk.held(desk.lastWeights());

        assertThat(Collections.max(held.values())).isCloseTo(2 * 3 / 40.0, within(1e-12));
        assertThat(Desk.sum(each(5, i -> held.getOrDefault("US0" + i, 0.0)))).isCloseTo(25 / 40.0, within(1e-9));
        assertThat(desk.messages(Code.MEMBER_WITHOUT_RETURNS).get(0))
                .startsWith("25")
                .contains("ELSEWHERE");
        assertThat(desk.lastWeights().solution().active().orElseThrow().share())
                .isCloseTo(
                        (0.25 + Desk.sum(each(10, i -> Math.abs(held.getOrDefault("US0" + i, 0.0) - 0.075)))) / 2,
                        within(1e-12));
        desk.assertMadeAgain(desk.lastWeights().id());
    }

    @Test
    void oneListThatTwoMarketsAreGivenCountsOnce() {
        Map<String, Double> both = Map.of("US00", 2.0, "US01", 2.0, "EU00", 4.0, "ELSEWHERE", 2.0);
        Desk desk = new Desk(FUND + "markets=US,EU")
                .fact(START, "idx", both)
                .feed("EU", closer -> closer.acceptFact(Fact.of("idx", Desk.date(START), both, false)))
                .send(days)
                .send(new Days("EU", 5, START, "2024-06-14"));

        assertThat(desk.lastWeights().solution().active().orElseThrow().parent().weights())
                .hasSize(4)
                .containsEntry(new Instrument("EU", "EU00"), 0.4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
  parent=other | the parent other of US is not known yet
  parent=sector | must be numbers of at least 0
  group-bounds=issuer,max:0.5 | group-bounds needs the fact issuer
  exposure-bounds=sector,max:3 | needs the fact sector as a number
  max-weight=0.1 max-holdings=9 max-parent-multiple=9 min-holding=0.01 | together: max-holdings, max-weight.
  max-weight=0.3 min-holding=0.4 group-bounds=sector,max:0.9 | together: max-weight, min-holding.
  max-weight=0.5 min-holding=0.01 group-bounds=sector,min:0.3 | together: group-bounds.sector.S0, group-bounds.sector.S1, group-bounds.sector.S2, group-bounds.sector.S3.
  max-weight=0.07 max-parent-multiple=1.2 max-turnover=0.1 group-bounds=sector,max:0.9 | together: max-parent-multiple, max-weight.
  exposure-bounds=idx,min:17 max-weight=1 min-holding=0.02 | together: exposure-bounds.idx, long-only.
  """)
    void withoutWeightsTheNoticeNamesTheCauseAndNoMore(String settings, String words) {
        Desk desk = desk(FUND + settings).send(days, START, "2024-01-31");

        assertThat(desk.weights()).isEmpty();
        assertThat(desk.messages(Code.REBALANCE_SKIPPED))
                .singleElement()
                .asString()
                .contains(words);
    }

    @Test
    void instrumentWithoutTheFactCountsAsTheParentsMean() {
        Desk desk = desk(FUND + "max-weight=0.1 exposure-bounds=carbon,max-parent-multiple:0.7")
                .fact(START, "carbon", each(15, i -> 1e3 * i))
                .send(days);
        double mean = Desk.sum(each(15, i -> 1e3 * i * (1 + i))) / 120;
        Map<String, Double> held = Desk.held(desk.lastWeights());

        assertThat(Desk.sum(each(16, i -> held.getOrDefault("US%02d".formatted(i), 0.0) * (i < 15 ? 1e3 * i : mean))))
                .isCloseTo(0.7 * mean, within(1e-5));
        assertThat(desk.messages(Code.UNMATCHED_LIMIT))
                .contains("Without a carbon, so counted at the parent's mean: US15.");
    }

    @Test
    void onlyIssuersWithSeveralClassesCostARow() {
        Desk desk = desk(FUND + "group-bounds=issuer,max:0.08")
                .fact(START, "issuer", each(20, i -> Math.max(i, 1)))
                .send(days);
        Map<String, Double> held = Desk.held(desk.lastWeights());

        assertThat(desk.book().rules())
                .filteredOn(rule -> rule.kind() == Rule.Kind.NET)
                .extracting(Rule::name)
                .containsExactly("group-bounds.issuer.1");
        assertThat(held.getOrDefault("US00", 0.0) + held.getOrDefault("US01", 0.0))
                .isLessThan(0.08 + 1e-9);
        assertThat(Collections.max(held.values())).isEqualTo(0.08);
    }

    @Test
    void correctedParentIsTakenByRebalanceAndEachIsExplainedWithItsOwn() {
        Desk desk = desk(FUND + "max-parent-multiple=2").send(days, START, "2024-01-31");
        String first = desk.lastWeights().id();
        String second = desk.fact(START, "idx", each(18, i -> i == 3 ? 0 : 1)).rebalance();

        assertThat(Desk.held(desk.lastWeights())).doesNotContainKey("US03");
        assertThat(Collections.max(Desk.held(desk.lastWeights()).values())).isCloseTo(2.0 / 17, within(1e-12));
        assertThat(List.of(reason(desk, first, "US17"), reason(desk, second, "US03")))
                .containsOnly("excluded (not in parent)");
        assertThat(List.of(reason(desk, first, "US03"), reason(desk, second, "US17")))
                .noneMatch(words -> words.startsWith("excluded"));
        List.of(first, second).forEach(desk.restart()::assertMadeAgain);
    }

    @Test
    void explainNamesEachRuleThatHoldsAnInstrumentBack() {
        Desk desk = desk(FUND
                        + "max-parent-multiple=2.5 min-holding=0.05 max-holdings=8 group-bounds=sector,around-parent:0.01")
                .send(days);
        String reasons = each(16, i -> reason(desk, desk.lastWeights().id(), "US%02d".formatted(i)))
                .values()
                .toString();

        assertThat(reasons)
                .contains(
                        "at a bound (max-parent-multiple)",
                        "at a bound (min-holding)",
                        "at a bound (max-holdings)",
                        "under a shared limit (group-bounds.sector.S");
    }

    @Test
    void onlyTheListedMonthsEndInARebalance() {
        Desk desk = desk(FUND + "months=2,5").send(days);

        assertThat(desk.asOfDates()).containsExactly("2024-02-29", "2024-05-31");
        assertThat(desk.portfolio().timeline().nextPeriodEnd()).contains(Desk.date("2025-02-28"));
        assertThat(desk.advice(Code.EMPTY_PERIOD)).isEmpty();
        assertThatThrownBy(() -> new Desk("schedule=weekly months=2")).hasMessageContaining("monthly schedule");
        assertThatThrownBy(() -> new Desk("group-bounds=sector,around-parent:0.1"))
                .hasMessageContaining("parent must name");
    }

    /** What a fixed number of shares earns on a day. */
    private double earned(Rebalance bought, LocalDate day) {
        ToDoubleFunction<Boolean> value = withDay -> bought.positions().stream()
                .mapToDouble(position -> days.byDate().subMap(bought.asOf(), false, day, withDay).values().stream()
                        .mapToDouble(
                                returns -> 1 + returns.get(position.instrument().name()))
                        .reduce(position.weight(), (a, b) -> a * b))
                .sum();
        return value.applyAsDouble(true) / value.applyAsDouble(false) - 1;
    }

    @ParameterizedTest
    @CsvSource({"monthly, 3", "weekly, 7", "daily, 1"})
    void oldBookEarnsUntilTheSharesOfTheRebalancesCloseAreFilled(String schedule, int lag) {
        Desk desk = desk(FUND + "cost-bps=10 trade-lag-days=" + lag + " schedule=" + schedule)
                .send(days);
        Function<Rebalance, Integer> age =
                weights -> days.byDate().headMap(weights.asOf(), true).size();

        assertThat(desk.risks())
                .hasSize(days.byDate().size() - age.apply(desk.weights().get(0)) - lag)
                .allSatisfy(day -> {
                    int filledBy = days.byDate().headMap(day.date(), false).size() - lag;
                    Rebalance held = desk.weights().stream()
                            .filter(weights -> age.apply(weights) <= filledBy)
                            .reduce((earlier, later) -> later)
                            .orElseThrow();
                    assertThat(day.heldReturn()).isCloseTo(earned(held, day.date()), within(1e-14));
                    assertThat(day.cost())
                            .isCloseTo(age.apply(held) == filledBy ? 1e-3 * held.turnover() : 0, within(1e-15));
                });
        desk.assertWeightsCloseTo(desk(FUND + "schedule=" + schedule).send(days));
    }

    @Test
    void restartsARenameAndACorrectionWithinTheLagLeaveNoTrace() {
        String settings = FUND + "max-weight=0.1 trade-lag-days=5";
        Desk clean = desk(settings).send(days);
        Map<String, Double> right = Map.of("US02", days.on("2024-03-04").get("US02"));
        days.on("2024-03-04").put("US02", 0.2);
        days.rename("US07", "2024-03-05", "US07X");
        Desk desk = desk(settings)
                .rename("2024-03-05", "US07", "US07X")
                .send(days, START, "2024-03-05")
                .restart()
                .send(days, "2024-03-06", "2024-03-12")
                .sendRows("2024-03-04", right)
                .restart()
                .send(days, "2024-03-13", "2024-03-28");

        assertThat(desk.riskOn("2024-03-28").heldReturn())
                .isCloseTo(clean.riskOn("2024-03-28").heldReturn(), within(1e-15));
        assertThat(desk.riskOn("2024-03-28").volatility())
                .isCloseTo(clean.riskOn("2024-03-28").volatility(), within(1e-12));
        assertThat(desk.riskOn("2024-03-28").drawdown())
                .isCloseTo(clean.riskOn("2024-03-28").drawdown(), within(1e-12));
    }

    @Test
    void weightsThatAreMadeAgainBeforeTheirFillStartFromTheSameBook() {
        Desk desk = desk(FUND + "max-turnover=0.05 trade-lag-days=4").send(days, START, "2024-02-29");
        Rebalance first = desk.lastWeights();
        desk.rebalance();

        assertThat(desk.lastWeights().positions()).isEqualTo(first.positions());
    }

    @Test
    void reportFromWithinTheLagCannotShowTheFills() {
        Desk desk = desk(FUND + "book=reported trade-lag-days=4").send(days, START, "2024-01-25");
        desk.report("2024-01-25", 1000, Map.of());
        desk.send(days, "2024-01-26", "2024-02-05").report("2024-02-05", 1000, Map.of());

        assertThat(desk.send(days, "2024-02-06", "2024-02-29").messages(Code.REBALANCE_SKIPPED))
                .singleElement()
                .asString()
                .contains("cannot show what was traded");
    }
}
