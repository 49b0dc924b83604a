package dev.ridgelet.portfolio.internal.book;

import static dev.ridgelet.portfolio.Desk.date;
import static dev.ridgelet.portfolio.Desk.done;
import static dev.ridgelet.portfolio.Desk.held;
import static dev.ridgelet.portfolio.Desk.position;
import static dev.ridgelet.portfolio.Desk.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.Advisory.Code;
import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Desk;
import dev.ridgelet.portfolio.Exclusion;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.PortfolioEvent.Day;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.controls.Controls;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BookkeeperTest {
    private static final String REPORTED = "window=10 book=reported long-only=true max-turnover=0.2";
    private static final String START = "2024-01-02";
    private static final Map<String, Double> TWO = Map.of("US00", 450.0, "US01", 500.0);

    private final Days days = new Days("US", 20, START, "2024-07-05");
    private final Desk desk = new Desk(REPORTED);

    /** Both dates are included. */
    private static Map<String, Double> grown(Map<String, Double> values, Days days, String from, String to) {
        Map<String, Double> grown = new HashMap<>(values);
        days.between(from, to).forEach(day -> grown.replaceAll((name, value) -> value * (1 + day.get(name))));
        return grown;
    }

    private String lastSkip() {
        List<String> skips = desk.messages(Code.REBALANCE_SKIPPED);
        return skips.get(skips.size() - 1);
    }

    @Test
    void returnsTradesAndCostsFollowFromDriftedWeights() {
        Days summer = new Days("US", 30, "2023-05-01", "2023-08-04");
        Desk model = new Desk("window=10 cost-bps=10").send(summer);
        Map<String, Double> may = held(model.weightsAsOf("2023-05-31"));
        Map<String, Double> values = grown(may, summer, "2023-06-01", "2023-06-30");
        Rebalance june = model.weightsAsOf("2023-06-30");
        List<Day> risks = model.risks();

        assertThat(june.positions())
                .allSatisfy(p -> assertThat(p.previousWeight())
                        .isCloseTo(values.get(p.instrument().name()) / sum(values), within(1e-13)));
        assertThat(risks.stream()
                        .limit(22)
                        .mapToDouble(day -> 1 + day.heldReturn())
                        .reduce(1, (a, b) -> a * b))
                .isCloseTo(sum(values), within(1e-13));
        assertThat(risks.get(21).modelReturn())
                .isCloseTo(
                        may.keySet().stream()
                                .mapToDouble(name ->
                                        may.get(name) * summer.on("2023-06-30").get(name))
                                .sum(),
                        within(1e-15));
        assertThat(risks.get(22).cost()).isCloseTo(0.001 * june.turnover(), within(1e-15));
        assertThat(risks.get(23).cost()).isZero();
    }

    @Test
    void holdingOutsideTheUniverseIsSoldUnlessRestrictedAndIsNoMassExit() {
        desk.send(days, START, "2024-01-30");
        assertThat(desk.report("2024-01-30", 0, Map.of("US00", 400.0, "ETF", 500.0, "PRIVATE", 100.0))
                        .message())
                .contains("no recent returns for ETF, PRIVATE");

        Rebalance weights = desk.restrict("PRIVATE", Restriction.NO_TRADE)
                .send(days, "2024-01-31", "2024-01-31")
                .lastWeights();

        assertThat(position(weights, "ETF").weight()).isZero();
        assertThat(weights.exclusions()).containsEntry(new Instrument("US", "ETF"), Exclusion.NOT_IN_FEED);
        assertThat(position(weights, "PRIVATE")).matches(kept -> kept.trade() == 0 && kept.weight() > 0.09);
        assertThat(desk.advice(Code.MASS_EXIT)).isEmpty();
        assertThat(desk.advice(Code.TURNOVER_LIMIT_RAISED)).hasSize(1);
        desk.assertMadeAgain("us/2024-01-31");
    }

    @Test
    void missingOldOrUnfilledReportSkipsUntilPositionsAndRebalancePutItRight() {
        desk.restart(REPORTED + " max-report-age-days=40").send(days, START, "2024-01-31");
        assertThat(lastSkip()).contains("no report of positions", "ridgelet positions", "ridgelet rebalance");
        assertThat(desk.risks()).isEmpty();

        desk.report("2023-12-21", 50, TWO);
        assertThat(desk.job(Controls::rebalance).message()).contains("of 2023-12-21, is older than the 40 days");

        desk.report("2024-01-31", 50, TWO);
        assertThat(desk.rebalance()).isEqualTo("us/2024-01-31");
        assertThat(desk.job(Controls::rebalance).message()).contains("cannot show what was traded for us/2024-01-31");

        desk.report("2024-01-31", 50, TWO);
        assertThat(desk.rebalance()).isEqualTo("us/2024-01-31/2");

        desk.report("2024-01-31", 50, TWO);
        desk.send(days, "2024-02-01", "2024-02-29");
        assertThat(lastSkip())
                .as("sent after the weights, but from before their fills")
                .contains("2024-02-29", "cannot show");

        desk.report("2024-02-01", 50, TWO);
        assertThat(desk.rebalance()).isEqualTo("us/2024-02-29");
    }

    @Test
    void reportOfTheWeekendAfterTheWeightsCannotShowTheirFills() {
        desk.report("2024-05-31", 50, TWO);
        desk.send(days, "2024-05-01", "2024-05-31").report("2024-06-01", 50, TWO);
        desk.send(days, "2024-06-03", "2024-06-28");

        assertThat(lastSkip()).contains("of 2024-06-01, cannot show what was traded for us/2024-05-31");
    }

    @Test
    void dailyRiskIsThatOfTheReportedBookAndBackfillIsNotInItsDrawdown() {
        days.on("2024-01-10").replaceAll((name, value) -> value - 0.1);
        Desk model = new Desk("window=10 long-only=true").send(days, START, "2024-02-09");
        desk.restart("window=10 long-only=true book=reported")
                .send(days, START, "2024-01-30")
                .report("2024-01-30", 1000, Map.of());
        Map<String, Double> target =
                held(desk.send(days, "2024-01-31", "2024-01-31").lastWeights());
        Map<String, Double> filled = grown(target, days, "2024-02-01", "2024-02-01");

        desk.report("2024-02-01", sum(filled), filled);
        desk.report("2024-02-06", 0, grown(target, days, "2024-02-01", "2024-02-06"));
        desk.send(days, "2024-02-01", "2024-02-09");

        assertThat(desk.riskOn("2024-01-31"))
                .extracting(Day::volatility, Day::drawdown)
                .containsOnly(0.0);
        assertThat(desk.reconciliationOn("2024-01-31").distance()).isEmpty();
        Day halfInvested = desk.riskOn("2024-02-01");
        assertThat(halfInvested).extracting(Day::heldReturn, Day::drawdown).containsOnly(0.0);
        assertThat(halfInvested.gross()).isCloseTo(0.5, within(1e-12));
        assertThat(desk.reconciliationOn("2024-02-01").distance().orElseThrow()).isCloseTo(0.5, within(1e-12));
        assertThat(halfInvested.valueAtRisk())
                .isCloseTo(model.riskOn("2024-02-01").valueAtRisk() / 2, within(1e-12));
        assertThat(desk.riskOn("2024-02-02").heldReturn())
                .isCloseTo(model.riskOn("2024-02-02").heldReturn() / 2, within(1e-12));
        assertThat(desk.riskOn("2024-02-09"))
                .usingRecursiveComparison()
                .ignoringFields("drawdown")
                .withComparatorForType((a, b) -> Math.abs(a - b) < 1e-12 ? 0 : 1, Double.class)
                .isEqualTo(model.riskOn("2024-02-09"));
        assertThat(desk.reconciliationOn("2024-02-09").distance().orElseThrow()).isLessThan(1e-12);
        assertThat(desk.reconciliationOn("2024-02-09").reportId()).startsWith("2024-02-06");
    }

    @Test
    void silentHoldingGetsOneNoticeHoweverOftenItIsReported() {
        days.drop("US01", "2024-01-17", "2024-01-26");
        days.byDate().headMap(date("2024-01-26")).keySet().forEach(date -> desk.report(date.toString(), 50, TWO));

        assertThat(desk.send(days, START, "2024-01-26").advice(Code.HOLDING_WITHOUT_RETURN))
                .extracting(Advisory::date)
                .containsExactly(date("2024-01-17"));
    }

    @Test
    void nameFindsItsMarketUnlessTwoHaveIt() {
        Days japan = new Days("JP", 4, START, "2024-01-31");
        japan.from(START).forEach(day -> day.put("US00", day.get("JP00") / 2));
        desk.restart(REPORTED + " markets=US,JP").send(days, START, "2024-01-30");

        Outcome unfed = desk.report("2024-01-30", 0, Map.of("JP01", 1.0));
        Outcome ambiguous = desk.send(japan).report("2024-01-30", 50, TWO);
        done(desk.report("2024-01-30", 0, Map.of("JP01", 1.0)));

        assertThat(List.of(unfed, ambiguous)).noneMatch(Outcome::isDone);
        assertThat(unfed.message()).contains("Give its market");
        assertThat(ambiguous.message()).contains("'US00' could be in any of US, JP");
        assertThat(position(desk.send(days, "2024-01-31", "2024-01-31").lastWeights(), "JP01"))
                .extracting(Position::instrument, Position::previousWeight)
                .containsExactly(new Instrument("JP", "JP01"), 1.0);
    }

    @Test
    void hurdleAndBorrowingAreThoseOfTheReportedBookFromTheFirstRebalanceOn() {
        desk.restart("window=10 book=reported estimator=adaptive-factor trade-hurdle=100 borrow-bps=252")
                .report("2024-01-31", 0, Map.of("US00", 130.0, "US01", -30.0));

        assertThat(held(desk.send(days, START, "2024-02-01").lastWeights())).containsOnlyKeys("US00", "US01");
        assertThat(desk.riskOn("2024-02-01").cost()).isCloseTo(0.3e-4, within(1e-15));
    }
}
