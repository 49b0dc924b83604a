package dev.ridgelet.portfolio.internal.controls;

import static dev.ridgelet.portfolio.Desk.date;
import static dev.ridgelet.portfolio.Desk.done;
import static dev.ridgelet.portfolio.Desk.position;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.ridgelet.market.Advisory.Code;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.InstrumentAction.Kind;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Desk;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.book.Report;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TradingBookTest {
    private static final String SETTINGS = "window=10 book=reported estimator=equal-weight long-only=true";
    private static final String START = "2024-02-01";
    private static final String EVE = "2024-02-28";
    private static final String END = "2024-02-29";
    private static final String NEXT = "2024-03-01";

    private final Days returns = new Days("US", 8, START, "2024-08-30");
    private final Days prices = returns.asPrices();
    private final Desk desk = new Desk(SETTINGS);

    private Report.Stake stake(String name, double quantity, String date) {
        return stake(name, quantity, prices.on(date).get(name));
    }

    private static Report.Stake stake(String name, double quantity, double price) {
        return new Report.Stake(Instrument.bare(name), quantity, price);
    }

    private TradingBook.Line line(String name) {
        return desk.book().lines().stream()
                .filter(line -> line.instrument().name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private String report(String date, double cash, Double flow, Report.Stake... stakes) {
        return done(desk.report(date, cash, Optional.ofNullable(flow), stakes)).message();
    }

    private double reserve() {
        return desk.portfolio().books().reserve().amount();
    }

    @Test
    void feedsCloseCountsAndAReportThatDiffersIsNamedWithBothPrices() {
        prices.on(END).put("US00", 81.0);
        report(END, 19_000, null, stake("US00", 1000, 100));
        Rebalance weights = desk.send(prices, "2024-01-01", END).lastWeights();

        assertThat(position(weights, "US00").previousWeight()).isEqualTo(0.81);
        assertThat(desk.messages(Code.SUSPECT_REPORT))
                .singleElement()
                .asString()
                .contains("US00 (the report says 100, and the feed 81 on 2024-02-29)");
        assertThat(desk.book().doubtAboutPrices()).isPresent();
        report(END, 19_000, null, stake("US00", 1000, 88));
        assertThat(desk.book().doubtAboutPrices()).as("under 10%").isEmpty();
    }

    @Test
    void returnsMoveTheReportsPricesAndADividendBecomesCash() {
        report(EVE, 0, null, stake("US00", 100, 50));
        desk.act(END, "US00", Kind.SPLIT, 2).act(END, "US00", Kind.DIVIDEND, 1).send(returns, START, END);

        assertThat(line("US00").quantity()).isEqualTo(200);
        assertThat(line("US00").price().orElseThrow().value())
                .isCloseTo(25 * (1 + returns.on(END).get("US00")) - 1, within(1e-12));
        assertThat(desk.book().shares().orElseThrow().cash()).isEqualTo(200);
        assertThat(line("US01").price()).isEmpty();
    }

    @Test
    void closeThatItsOwnReturnContradictsLeavesTheValueAloneUntilTheSplitIsSent() {
        report(EVE, 0, null, stake("US00", 100, EVE));
        double worth = 100 * prices.on(END).get("US00");
        desk.send(prices.scale("US00", END, 0.5), "2024-01-01", EVE)
                .sendRows(returns, END)
                .send(prices, END, END);

        assertThat(desk.book().shares().orElseThrow().value()).isCloseTo(worth, within(1e-8));
        assertThat(desk.book().doubtAboutPrices().orElseThrow()).contains("closes and returns disagree: US00");
        desk.act(END, "US00", Kind.SPLIT, 2);
        assertThat(desk.book().doubtAboutPrices()).isEmpty();
        assertThat(line("US00").quantity()).isEqualTo(200);
    }

    @Test
    void heldSuspectMoveChangesNoValueAndBarsTrading() {
        desk.restart(SETTINGS + " suspect-moves=hold");
        report(EVE, 0, null, stake("US00", 100, EVE));
        desk.send(prices.scale("US00", END, 0.01), "2024-01-01", END)
                .report(END, 0, Optional.empty(), stake("US00", 100, EVE), stake("US01", 1, END));

        assertThat(line("US00"))
                .matches(TradingBook.Line::isSuspect)
                .extracting(TradingBook.Line::restriction)
                .isEqualTo(Optional.of(Restriction.NO_TRADE));
        assertThat(line("US00").price().orElseThrow().value())
                .isEqualTo(prices.on(EVE).get("US00"));
        assertThat(desk.book().doubtAboutPrices()).isEmpty();
    }

    @Test
    void actionCountsFromTheTradeDateOnAndNotOnceItIsWithdrawn() {
        report(END, 0, null, stake("US00", 100, END), stake("US01", 100, END));
        desk.send(prices, "2024-01-01", END).act(NEXT, "US00", Kind.SPLIT, 3).act("2024-03-04", "US01", Kind.SPLIT, 3);

        assertThat(List.of(line("US00").quantity(), line("US01").quantity())).containsExactly(300.0, 100.0);
        assertThat(desk.book().actions().get("US"))
                .extracting(Adjustment::instrument)
                .containsExactly("US00", "US01");
        desk.feed(
                "US", closer -> closer.acceptAction(new InstrumentAction(date(NEXT), "US00", Kind.SPLIT, 0, "", true)));
        assertThat(line("US00").quantity()).isEqualTo(100);
    }

    @ParameterizedTest
    @CsvSource({"US00, 2024-02-29", "NEW, 2024-02-29", "US00, 2024-03-01", "NEW, 2024-03-01"})
    void eitherNameRestrictsAndReportsAnInstrumentBeforeAndAfterItsRename(String name, String closed) {
        report(END, 0, null, stake("US00", 100, END), stake("US01", 100, END));
        desk.rename(NEXT, "US00", "NEW")
                .send(prices.rename("US00", NEXT, "NEW"), "2024-01-01", closed)
                .restrict(name, Restriction.EXIT);
        report(NEXT, 0, null, stake(name, 100, prices.on(NEXT).get("NEW")), stake("US01", 100, NEXT));

        assertThat(line("NEW"))
                .extracting(TradingBook.Line::quantity, TradingBook.Line::restriction)
                .containsExactly(100.0, Optional.of(Restriction.EXIT));
        desk.send(prices, NEXT, NEXT).rebalance();
        assertThat(position(desk.lastWeights(), "NEW").weight()).isZero();
        done(desk.command(controls -> controls.lift(name)));
        assertThat(line("NEW").restriction()).isEmpty();
    }

    @Test
    void reserveIsLeftOutOfTheWeightsAndEndsOnceHoweverOftenItsPaymentIsReported() {
        desk.send(prices, "2024-01-01", EVE);
        report(EVE, 1000, null);
        assertThat(desk.command(controls -> controls.reserve(1000)).message()).contains("must be less than the book");
        done(desk.command(controls -> controls.reserve(600)));
        report(END, 600, null, stake("US00", 400 / prices.on(END).get("US00"), END));

        assertThat(position(desk.send(prices, END, END).restart().lastWeights(), "US00")
                        .previousWeight())
                .isCloseTo(1, within(1e-12));
        for (Double flow : Arrays.asList(-400.0, -400.0, null)) {
            assertThat(report(NEXT, 600, flow)).contains("The reserve is 200.00.");
        }
        report(NEXT, 900, -100.0);
        assertThat(reserve()).as("after a correction").isEqualTo(500);
        report("2024-03-04", 100, -800.0);
        assertThat(reserve()).isZero();
    }

    @Test
    void jumpWithoutAFlowIsANoticeAndStopsAReserveFromBeingRaisedTwice() {
        desk.send(prices, "2024-01-01", EVE);
        report("2024-02-26", 1000, null);
        report("2024-02-27", 1500, 500.0);
        assertThat(desk.advice(Code.UNEXPLAINED_VALUE)).isEmpty();
        done(desk.command(controls -> controls.reserve(300)));
        report(EVE, 1200, null);
        report(END, 1200, null);

        assertThat(desk.messages(Code.UNEXPLAINED_VALUE))
                .singleElement()
                .asString()
                .contains("300.00 less", "--flow");
        assertThat(desk.restart().book().doubtAboutReport().orElseThrow()).contains("may have been paid out", EVE);
        report(EVE, 1200, -300.0);
        assertThat(desk.book().doubtAboutReport().orElseThrow()).contains("one of 2024-02-28 was sent after it");
        report(END, 1200, null);
        assertThat(desk.book().doubtAboutReport()).isEmpty();
        assertThat(reserve()).isZero();
    }

    @Test
    void performanceIsRestatedHoweverOldTheCorrection() {
        report(EVE, 0, null, stake("US00", 100, 10));
        desk.send(returns).sendRows(NEXT, Map.of("US00", 0.2));
        returns.on(NEXT).put("US00", 0.2);
        List<List<Object>> rows = done(desk.command(Controls::performance)).table();
        double growth = returns.from(END).stream()
                .mapToDouble(day -> 1 + day.get("US00"))
                .reduce(1, (a, b) -> a * b);

        assertThat(rows.get(0)).startsWith("date", "value", "return");
        assertThat(rows.get(3).get(0)).isEqualTo(NEXT);
        assertThat((double) rows.get(3).get(2)).isCloseTo(0.2, within(1e-12));
        assertThat((double) rows.get(rows.size() - 1).get(1)).isCloseTo(1000 * growth, within(1e-9));
    }

    @Test
    void modelsPerformanceIsRestatedToo() {
        Desk corrected = new Desk("window=10").send(returns).sendRows("2024-06-04", Map.of("US00", 0.2));
        List<List<Object>> rows = done(corrected.command(Controls::performance)).table();
        double weight = position(corrected.weightsAsOf("2024-05-31"), "US00").weight();

        assertThat(rows)
                .filteredOn(row -> row.get(0).equals("2024-06-04"))
                .singleElement()
                .satisfies(row -> assertThat((double) row.get(2)
                                - corrected.riskOn("2024-06-04").heldReturn())
                        .isCloseTo(weight * (0.2 - returns.on("2024-06-04").get("US00")), withinPercentage(10)));
    }

    @Test
    void reportThatIsOlderThanTheStoredDaysIsCarriedOnFromTheSettledBook() {
        Days years = new Days("US", 3, "2015-01-01", "2022-06-30");
        report("2015-01-02", 0, null, stake("US00", 100, 10));
        desk.send(years, "2015-01-01", "2022-06-29");
        desk.portfolio().timeline().lead().trim(date("2022-06-29"));
        desk.send(years, "2022-06-30", "2022-06-30");
        double growth = years.from("2015-01-05").stream()
                .mapToDouble(day -> 1 + day.get("US00"))
                .reduce(1, (a, b) -> a * b);

        assertThat(desk.portfolio().timeline().lead().firstDate()).isAfter("2016-01-01");
        assertThat(desk.book().shares().orElseThrow().value()).isCloseTo(1000 * growth, withinPercentage(1e-8));
    }

    @Test
    void reportMayUseTheBrokersSpellingWhichDoesNotOutliveARename() {
        Desk spelt = new Desk("window=10 book=reported")
                .send(new Days("US", 10, "2024-01-02", "2024-03-05"), "2024-01-01", "2024-02-16")
                .feed(
                        "US",
                        closer -> closer.acceptFact(
                                Fact.of("broker-symbol", Fact.UNDATED, Map.of("US01", "US 1", "US02", "US 2"), false)));

        Desk.done(spelt.rename("2024-02-19", "US02", "NEW")
                .report("2024-02-16", 0, Map.of("US 1", 500.0, "US 2", 500.0)));

        assertThat(spelt.book().lines())
                .extracting(line -> line.instrument().name() + "=" + line.brokerSymbol())
                .containsExactly("US01=US 1", "NEW=");
    }

    @Test
    void onlyAHoldingThatTheFeedDoesNotKnowMayBeWorthless() {
        Desk fed = new Desk("window=10 book=reported").send(new Days("US", 10, "2024-01-02", "2024-02-16"));

        assertThat(fed.report("2024-02-16", 100, Optional.empty(), new Report.Stake(Instrument.bare("US01"), 5, 0))
                        .isDone())
                .isFalse();
        Desk.done(fed.report("2024-02-16", 100, Optional.empty(), new Report.Stake(Instrument.bare("GONE"), 5, 0)));
        assertThat(fed.book().shares().orElseThrow().value()).isEqualTo(100);
        assertThat(fed.book().doubtAboutPrices()).isEmpty();
    }
}
