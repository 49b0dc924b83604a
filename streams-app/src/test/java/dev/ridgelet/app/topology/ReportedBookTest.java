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
import dev.ridgelet.events.Positions;
import dev.ridgelet.events.ReportedPosition;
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
        assertThat(rig.output().riskOn("2024-01-31"))
                .extracting(DailyRisk::getReportId, DailyRisk::getTargetDistance)
                .containsExactly(used, null);
        assertThat(rig.output().riskOn("2024-02-05").getTargetDistance())
                .as("all in cash")
                .isCloseTo(1, within(1e-9));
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
                .as("each is kept, so that its days can be restated")
                .hasSize(dates.size());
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
                "'cash':5 | 'cash':1e999 | must be a finite amount",
                "'cash':5 | 'cash':5,'balances':{'yen':1} | a code such as JPY",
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
    void reportThatThePortfolioRefusesIsADeadLetterAtItsOffset() {
        Rig rig = new Rig(YAML.replace("[US]", "[US, JP]"));
        rig.report(half("2024-01-29"));
        rig.report(half("2024-01-30"));

        assertThat(rig.output().all(DeadLetter.class))
                .extracting(DeadLetter::getReason, DeadLetter::getOffset)
                .containsExactly(tuple("BAD_REPORT", 0L), tuple("BAD_REPORT", 1L));
    }
}
