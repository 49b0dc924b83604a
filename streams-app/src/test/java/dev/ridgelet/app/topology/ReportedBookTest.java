package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.Positions;
import dev.ridgelet.events.ReportedPosition;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportedBookTest {
    private static final String YAML =
            "portfolios: {us: {markets: [US], window: 10, book: reported, long-only: true, max-turnover: 0.2}}";

    private final Tape tape = Tape.weekdays("US", 20, "2024-01-02", "2024-09-30");

    /** Each instrument's value, at a price of 10. */
    static Positions book(String date, double cash, Map<String, Double> values) {
        return new Positions(
                "us",
                date(date),
                cash,
                values.entrySet().stream()
                        .map(value -> new ReportedPosition(value.getKey(), null, value.getValue() / 10, 10.0))
                        .toList(),
                "desk");
    }

    private static Positions half(String date) {
        return book(date, 50, Map.of("US00", 450.0, "US01", 500.0));
    }

    private Map<String, Double> grown(Map<String, Double> values, String after, String through) {
        Map<String, Double> grown = new HashMap<>(values);
        tape.days
                .subMap(date(after), false, date(through), true)
                .values()
                .forEach(day -> grown.replaceAll((name, value) -> value * (1 + day.getOrDefault(name, 0.0))));
        return grown;
    }

    private static double sum(Map<String, Double> values) {
        return values.values().stream().mapToDouble(value -> value).sum();
    }

    private static String lastSkip(Rig rig) {
        List<Notice> skips = rig.output().notices("REBALANCE_SKIPPED");
        return skips.get(skips.size() - 1).getMessage();
    }

    @Test
    void firstRebalanceStartsFromTheLatestReportUpToItsDayDriftedAndWithinTheLimit() {
        Rig rig = new Rig(YAML);
        rig.report(book("2024-01-10", 1000, Map.of()));
        String used = rig.report(half("2024-01-24")).getCommandId();
        rig.report(book("2024-02-01", 1000, Map.of()));

        TargetWeights weights =
                rig.send(tape.events("2024-01-02", "2024-02-05")).output().lastWeights();

        Map<String, Double> grown = grown(Map.of("US00", 450.0, "US01", 500.0), "2024-01-24", "2024-01-31");
        assertThat(weights.getReportId()).isEqualTo(used).isEqualTo("2024-01-24@0:1");
        assertThat(weights.getPositions())
                .allSatisfy(position -> assertThat(position.getPreviousWeight())
                        .isCloseTo(
                                grown.getOrDefault(position.getInstrument(), 0.0) / (50 + sum(grown)), within(1e-12)));
        assertThat(sum(Output.held(weights))).as("the cash is invested").isCloseTo(1, within(1e-9));
        assertThat(weights.getPositions().stream()
                        .mapToDouble(position -> Math.abs(position.getTrade()))
                        .sum())
                .isCloseTo(0.2, within(1e-9));
        assertThat(rig.restart().obey("explain", "rebalanceId", "us/2024-01-31").getMessage())
                .contains("same bit for bit", used);
    }

    @Test
    void holdingOutsideTheUniverseIsSoldUnlessRestrictedAndIsNoMassExit() {
        Rig rig = new Rig(YAML).send(tape.events("2024-01-02", "2024-01-30"));
        assertThat(rig.report(book("2024-01-30", 0, Map.of("US00", 400.0, "ETF", 500.0, "PRIVATE", 100.0)))
                        .getMessage())
                .contains("no recent returns for ETF, PRIVATE");
        rig.obey("restrict", "instrument", "PRIVATE", "rule", "no-trade");

        Output output = rig.send(tape.events("2024-01-31", "2024-01-31")).output();

        assertThat(Output.position(output.lastWeights(), "ETF"))
                .extracting(TargetPosition::getWeight, TargetPosition::getExclusion)
                .containsExactly(0.0, "NOT_IN_FEED");
        assertThat(Output.position(output.lastWeights(), "PRIVATE"))
                .matches(kept -> kept.getTrade() == 0 && kept.getWeight() > 0.09);
        assertThat(output.notices("MASS_EXIT")).isEmpty();
        assertThat(output.notices("TURNOVER_LIMIT_RAISED")).hasSize(1);
        rig.obey("explain", "rebalanceId", "us/2024-01-31");
    }

    @Test
    void missingOldOrUnfilledReportSkipsUntilPositionsAndRebalancePutItRight() {
        Rig rig = new Rig(YAML.replace("book:", "max-report-age-days: 40, book:"))
                .send(tape.events("2024-01-02", "2024-01-31"));
        assertThat(lastSkip(rig)).contains("no report of positions", "ridgelet positions", "ridgelet rebalance");
        assertThat(rig.output().all(DailyRisk.class)).isEmpty();

        rig.report(half("2023-12-21"));
        assertThat(rig.ask("rebalance").getMessage()).contains("of 2023-12-21, is older than the 40 days");
        rig.report(half("2024-01-31"));
        assertThat(rig.obey("rebalance").getRebalanceId()).isEqualTo("us/2024-01-31");
        assertThat(rig.board.portfolios().get(0).skipped()).isFalse();

        assertThat(rig.ask("rebalance").getMessage()).contains("cannot show what was traded for us/2024-01-31");
        rig.report(half("2024-01-31"));
        assertThat(rig.obey("rebalance").getRebalanceId()).isEqualTo("us/2024-01-31/2");

        rig.report(half("2024-01-31"));
        assertThat(lastSkip(rig.send(tape.events("2024-02-01", "2024-02-29"))))
                .as("sent after the weights, but from before their fills")
                .contains("2024-02-29", "cannot show");
        rig.report(half("2024-02-01"));
        assertThat(rig.obey("rebalance").getRebalanceId()).isEqualTo("us/2024-02-29");
    }

    @Test
    void dailyRiskIsThatOfTheReportedBookAndBackfillIsNotInItsDrawdown() {
        tape.on("2024-01-10").replaceAll((name, value) -> value - 0.1);
        Rig rig = new Rig(YAML.replace(", max-turnover: 0.2", "")).send(tape.events("2024-01-02", "2024-01-30"));
        rig.report(book("2024-01-30", 1000, Map.of()));
        Map<String, Double> target = Output.held(
                rig.send(tape.events("2024-01-31", "2024-01-31")).output().lastWeights());
        Output model = Rig.run(
                YAML.replace(", max-turnover: 0.2", "").replace("book: reported, ", ""),
                tape.events("2024-01-02", "2024-02-09"));
        Map<String, Double> filled = grown(target, "2024-01-31", "2024-02-01");

        rig.report(book("2024-02-01", sum(filled), filled));
        rig.report(book("2024-02-06", 0, grown(target, "2024-01-31", "2024-02-06")));
        Output output = rig.send(tape.events("2024-02-01", "2024-02-09")).output();

        assertThat(output.riskOn("2024-01-31"))
                .extracting(DailyRisk::getVolatility, DailyRisk::getDrawdown, DailyRisk::getTargetDistance)
                .containsExactly(0.0, 0.0, null);
        DailyRisk halfInvested = output.riskOn("2024-02-01");
        assertThat(List.of(halfInvested.getHeldReturn(), halfInvested.getDrawdown()))
                .containsOnly(0.0);
        assertThat(halfInvested.getGross()).isCloseTo(0.5, within(1e-12));
        assertThat(halfInvested.getTargetDistance()).isCloseTo(0.5, within(1e-12));
        assertThat(halfInvested.getValueAtRisk())
                .isCloseTo(model.riskOn("2024-02-01").getValueAtRisk() / 2, within(1e-12));
        assertThat(output.riskOn("2024-02-02").getHeldReturn())
                .isCloseTo(model.riskOn("2024-02-02").getHeldReturn() / 2, within(1e-12));
        assertThat(output.riskOn("2024-02-09"))
                .usingRecursiveComparison()
                .ignoringFields("drawdown", "reportId", "targetDistance")
                .withComparatorForType((a, b) -> Math.abs(a - b) < 1e-12 ? 0 : 1, Double.class)
                .isEqualTo(model.riskOn("2024-02-09"));
        assertThat(output.riskOn("2024-02-09").getTargetDistance()).isLessThan(1e-12);
        assertThat(output.riskOn("2024-02-09").getReportId()).startsWith("2024-02-06");
    }

    @Test
    void changingToReportedLeavesTheModelsHistoryBehind() {
        tape.on("2024-02-07").replaceAll((name, value) -> value - 0.1);
        Rig rig = new Rig(YAML.replace("reported", "model")).send(tape.events("2024-01-02", "2024-02-14"));
        assertThat(rig.report(half("2024-02-14")).getMessage()).contains("book: model");
        assertThat(rig.output().riskOn("2024-02-14").getDrawdown()).isGreaterThan(0.03);

        rig.restart(YAML).output();
        assertThat(rig.board.portfolios().get(0).lastDay()).isEmpty();
        assertThat(rig.report(half("2024-02-14")).getMessage())
                .contains("2 positions and 50.00 in cash", "worth 1,000.00", "from the target, most of all");

        DailyRisk day =
                rig.send(tape.events("2024-02-15", "2024-02-15")).output().riskOn("2024-02-15");
        assertThat(day.getDrawdown()).isCloseTo(Math.max(0, -day.getHeldReturn()), within(1e-15));
    }

    @Test
    void lateReportsCorrectionsRetractionsAndRestartsEndWhereACleanRunDoes() {
        List<String> dates = List.of("2024-01-24", "2024-02-05", "2024-03-12", "2024-04-20", "2024-08-01");
        Rig clean = new Rig(YAML);
        dates.forEach(date -> clean.report(half(date)));
        Output expected = clean.send(tape.events()).output();

        Rig rig = new Rig(YAML);
        rig.report(half(dates.get(0)));
        rig.send(tape.events("2024-01-02", "2024-02-09")).report(book(dates.get(1), 5, Map.of("US07", 1.0)));
        rig.report(half(dates.get(1)));
        rig.send(tape.events("2024-02-12", "2024-03-08"))
                .send(List.of(new DailyReturn("US", date("2024-03-06"), "US00", -0.9, null, null)));
        rig.send(tape.events("2024-03-11", "2024-03-14")).report(half(dates.get(2)));
        rig.restart().send(tape.singles(date("2024-03-06"))).obey("retract", "market", "US", "date", "2024-03-14");
        rig.send(tape.events("2024-03-14", "2024-04-25")).report(half(dates.get(3)));
        rig.restart().send(tape.events("2024-04-26", "2024-08-20")).report(half(dates.get(4)));
        Output output = rig.send(tape.events("2024-08-21", "2024-09-30")).output();

        assertThat(output.ids()).isEqualTo(expected.ids()).hasSize(5);
        assertThat(output.riskOn("2024-09-30"))
                .usingRecursiveComparison()
                .ignoringFields("reportId")
                .isEqualTo(expected.riskOn("2024-09-30"));
        double peak = 1;
        for (DailyRisk day : expected.all(DailyRisk.class)) {
            peak = Math.min(1, peak * (1 + day.getHeldReturn()));
            assertThat(day.getDrawdown()).isCloseTo(1 - peak, within(1e-12));
        }
        assertThat(rig.dump())
                .filteredOn(line -> line.contains("\treport/"))
                .as("older reports are settled")
                .hasSize(2);
        assertThat(rig.report(half("2024-05-01")).getMessage()).contains("settled through");
    }

    @Test
    void reportThatComesDuringTheEstimateOrBeforeAnApprovalIsNotPassedOver() {
        Rig rig = new Rig(YAML.replace("book:", "approval: required, book:"));
        rig.report(half("2024-01-24"));
        rig.send(tape.events("2024-01-02", "2024-01-30")).output();

        Output output = rig.send(tape.events("2024-01-31", "2024-01-31"))
                .deliver()
                .sendReport(half("2024-01-31"))
                .output();

        assertThat(output.proposals)
                .singleElement()
                .extracting(TargetWeights::getReportId)
                .asString()
                .startsWith("2024-01-31");
        rig.report(book("2024-01-31", 0, Map.of("US05", 1.0)));
        assertThat(rig.ask("approve", "rebalanceId", "us/2024-01-31").getMessage())
                .contains("overtaken");
    }

    @Test
    void silentHoldingGetsOneNoticeHoweverOftenItIsReported() {
        tape.days.tailMap(date("2024-01-17")).values().forEach(day -> day.remove("US01"));
        Rig rig = new Rig(YAML);
        tape.days.headMap(date("2024-01-26")).keySet().forEach(date -> rig.report(half(date.toString())));

        assertThat(rig.send(tape.events("2024-01-02", "2024-01-26")).output().notices("HOLDING_WITHOUT_RETURN"))
                .extracting(Notice::getDate)
                .containsExactly(date("2024-01-17"));
    }

    @Test
    void nameFindsItsMarketUnlessTwoHaveIt() {
        Tape japan = Tape.weekdays("JP", 4, "2024-01-02", "2024-01-31");
        japan.days.values().forEach(day -> day.put("US00", day.get("JP00") / 2));
        Rig rig = new Rig(YAML.replace("[US]", "[US, JP]")).send(tape.events("2024-01-02", "2024-01-30"));
        assertThat(rig.report(book("2024-01-30", 0, Map.of("JP01", 1.0))).getMessage())
                .as("JP is not fed yet")
                .contains("Give its market");
        rig.send(japan.events());

        assertThat(rig.report(half("2024-01-30")).getMessage()).contains("'US00' could be in any of US, JP");
        rig.report(book("2024-01-30", 0, Map.of("JP01", 1.0)));

        assertThat(Output.position(
                        rig.send(tape.events("2024-01-31", "2024-01-31"))
                                .output()
                                .lastWeights(),
                        "JP01"))
                .extracting(TargetPosition::getMarket, TargetPosition::getPreviousWeight)
                .containsExactly("JP", 1.0);
        assertThat(rig.output().all(DeadLetter.class))
                .extracting(DeadLetter::getReason, DeadLetter::getOffset)
                .containsExactly(tuple("BAD_REPORT", 0L), tuple("BAD_REPORT", 1L));
    }

    @Test
    void portfolioThatIsStillJoiningKeepsItsReport() {
        Rig rig = new Rig("portfolios: {other: {markets: [US]}}").send(tape.events("2024-01-02", "2024-02-02"));
        rig.output();
        rig.restart(YAML).moveShard();

        assertThat(rig.report(half("2024-01-31")).getDone()).isTrue();
        assertThat(rig.restart().output().lastWeights().getReportId()).startsWith("2024-01-31");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "'cash':5 | 'cash':null | cash must be a number",
                "'cash':5 | 'cash':-25 | worth -5.0 in all",
                "'cash':5 | 'cash':1e999 | must be positive",
                "'cash':5 | 'cash':-19.999 | a thousandth of the gross",
                "'price':10 | 'price':0 | 'A' has a price of 0.0",
                "'quantity':2 | 'quantity':'2' | quantity must be a number",
                "'quantity':2 | 'quantity':NaN | has a quantity of NaN",
                "}] | },{'instrument':'A','quantity':1,'price':1}] | listed twice",
                "}] | },{'instrument':'A','market':'US','quantity':1,'price':1}] | with and without its market",
                "'A' | ' ' | is blank",
                "2024-01-31 | 2026-01-18 | date must be from 1800-01-01 to 2026-01-17",
                "'us' | 'typo' | There is no portfolio 'typo'. The service has us",
                "'us' | 'a/b' | cannot be the name of a portfolio"
            })
    void badReportIsADeadLetterAndChangesNothing(String good, String bad, String detail) {
        String json =
                "{'portfolio':'us','date':'2024-01-31','cash':5,'positions':[{'instrument':'A','quantity':2,'price':10}]}";
        Rig rig = new Rig(YAML);

        assertThat(rig.sendReport(json.replace(good, bad).replace('\'', '"').getBytes(UTF_8))
                        .output()
                        .all(DeadLetter.class))
                .singleElement()
                .satisfies(letter -> {
                    assertThat(letter.getReason()).isEqualTo("BAD_REPORT");
                    assertThat(letter.getDetail()).contains(detail);
                });
        assertThat(rig.board.portfolios().get(0).reconciliation()).isEmpty();
        rig.sendReport(json.replace('\'', '"').getBytes(UTF_8)).output();
        assertThat(rig.board.portfolios().get(0).reconciliation().orElseThrow().cash())
                .isCloseTo(0.2, within(1e-15));
    }

    @Test
    void reportOfTheWeekendAfterTheWeightsCannotShowTheirFills() {
        Rig rig = new Rig(YAML);
        rig.report(half("2024-05-31"));
        rig.send(tape.events("2024-05-01", "2024-05-31")).report(half("2024-06-01"));

        assertThat(lastSkip(rig.send(tape.events("2024-06-03", "2024-06-28"))))
                .contains("of 2024-06-01, cannot show what was traded for us/2024-05-31");
    }

    private static Positions priced(String date, double quantity, double price) {
        return new Positions(
                "us",
                date(date),
                0.0,
                List.of(
                        new ReportedPosition("US00", null, quantity, price),
                        new ReportedPosition("US01", null, 100.0, 10.0)),
                "");
    }

    @Remedy("SUSPECT_REPORT")
    @Test
    void priceThatTheFeedAndTheLastReportSpeakAgainstIsNamedAndCanBeMended() {
        Rig rig = new Rig(YAML).send(tape.events("2024-01-02", "2024-01-30"));
        rig.report(priced("2024-01-29", 100, 10));
        assertThat(rig.report(priced("2024-01-30", 200, 5)).getMessage())
                .as("a split")
                .doesNotContain("far from");
        assertThat(rig.report(priced("2024-01-31", 200, 500)).getMessage())
                .contains("far from those of 2024-01-30", "US00 500.00 against 5.00");

        assertThat(rig.send(tape.events("2024-01-31", "2024-01-31")).output().notices("SUSPECT_REPORT"))
                .hasSize(1);
        rig.report(priced("2024-01-31", 200, 5));
        assertThat(rig.obey("rebalance").getMessage()).doesNotContain("far from");

        tape.on("2024-02-29").put("US00", -0.5);
        rig.send(tape.events("2024-02-01", "2024-02-29"))
                .report(priced(
                        "2024-02-29",
                        200,
                        5
                                * grown(Map.of("US00", 1.0), "2024-01-31", "2024-02-29")
                                        .get("US00")));
        rig.obey("rebalance");
        assertThat(rig.output().notices("SUSPECT_REPORT"))
                .as("a real crash is none")
                .hasSize(1);
    }

    @Test
    void hurdleAndBorrowingAreThoseOfTheReportedBookFromTheFirstRebalanceOn() {
        Rig rig = new Rig(
                "portfolios: {us: {markets: [US], window: 10, book: reported, estimator: adaptive-factor, trade-hurdle: 100, borrow-bps: 252}}");
        rig.report(book("2024-01-31", 0, Map.of("US00", 130.0, "US01", -30.0)));

        Output output = rig.send(tape.events("2024-01-02", "2024-02-01")).output();

        assertThat(Output.held(output.lastWeights())).containsOnlyKeys("US00", "US01");
        assertThat(output.riskOn("2024-02-01").getCost()).isCloseTo(0.3e-4, within(1e-15));
    }
}
