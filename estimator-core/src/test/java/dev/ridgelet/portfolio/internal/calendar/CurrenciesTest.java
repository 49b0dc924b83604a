package dev.ridgelet.portfolio.internal.calendar;

import static dev.ridgelet.portfolio.Desk.date;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.internal.Cash;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.Advisory.Code;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Desk;
import dev.ridgelet.portfolio.Exclusion;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.PortfolioEvent.Day;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.internal.book.Report;
import dev.ridgelet.portfolio.internal.controls.Controls;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CurrenciesTest {
    private static final String PLAIN = "markets=US,JP window=15";
    private static final String WORLD = PLAIN + " currency=USD market-currencies=JP=JPY";
    private static final String START = "2024-01-02";
    private static final String END = "2024-04-03";

    private final Days us = new Days("US", 12, START, END);
    private final Days jp = new Days("JP", 12, START, END);
    private final Days rates = Days.rates(START, END, "USDJPY", "GBPUSD");

    private Desk run(String settings) {
        return new Desk(settings).send(us).send(jp).send(rates);
    }

    private double yen(LocalDate date) {
        return 1 / rates.byDate().floorEntry(date).getValue().get("USDJPY");
    }

    /** Tokyo's returns as a dollar investor's custodian would state them. */
    private Days inDollars() {
        Days dollars = new Days("JP", 12, START, END);
        dollars.byDate().keySet().retainAll(jp.byDate().keySet());
        dollars.byDate()
                .forEach((date, day) -> day.replaceAll((name, value) -> (1 + value)
                                * yen(date)
                                / yen(requireNonNullElse(jp.byDate().lowerKey(date), date.minusDays(1)))
                        - 1));
        return dollars;
    }

    private static List<Double> weights(Rebalance rebalance) {
        return rebalance.positions().stream().map(Position::weight).toList();
    }

    @Test
    void holidayIsAGapForEstimationAndEarnsTheCurrencysMoveForAHolding() {
        jp.byDate().remove(date("2024-02-23"));
        rates.byDate().remove(date("2024-02-14"));
        Desk converted = run(WORLD);
        Desk given = new Desk(PLAIN).send(us).send(inDollars());

        assertThat(converted.weights())
                .hasSize(3)
                .zipSatisfy(
                        given.weights(),
                        (one, other) -> assertThat(weights(one))
                                .zipSatisfy(
                                        weights(other), (a, b) -> assertThat(a).isCloseTo(b, within(1e-7))));
        double inJapan = converted.weightsAsOf("2024-01-31").positions().stream()
                .filter(one -> one.instrument().market().equals("JP"))
                .mapToDouble(Position::weight)
                .sum();
        assertThat(converted.riskOn("2024-02-23").modelReturn()
                        - given.riskOn("2024-02-23").modelReturn())
                .isCloseTo(inJapan * (yen(date("2024-02-23")) / yen(date("2024-02-22")) - 1), within(1e-9));
        assertThat(converted.advice(Code.HOLDING_WITHOUT_RETURN)).isEmpty();
        assertThat(Desk.position(converted.lastWeights(), "JP03").previousWeight())
                .isCloseTo(Desk.position(given.lastWeights(), "JP03").previousWeight(), within(1e-7));
    }

    @Test
    void priceThatNeverMovesIsStaleWhateverItsCurrencyDoes() {
        jp.scale("JP03", START, 0);

        assertThat(run(WORLD).lastWeights().exclusions()).containsEntry(new Instrument("JP", "JP03"), Exclusion.STALE);
    }

    @Test
    void portfolioWaitsForRatesOnlyIfItNeedsThem() {
        Desk home = new Desk("window=15 currency=USD").send(us, START, "2024-02-05");
        assertThat(home.asOfDates()).containsExactly("2024-01-31");

        home.feed(
                        "US",
                        closer -> closer.acceptFact(
                                Fact.of("currency", date("2024-02-06"), Map.of("US03", "GBX"), false)))
                .send(us);
        assertThat(home.risks()).last().extracting(Day::date).isEqualTo(date("2024-02-05"));
        assertThat(home.job(Controls::preview).message()).contains("waiting for FX");

        Rebalance last = home.send(rates).lastWeights();
        assertThat(last.solution().currencyOf(Desk.position(last, "US03"))).isEqualTo("GBP");
        assertThat(weights(last))
                .isNotEqualTo(weights(new Desk("window=15").send(us).lastWeights()));
    }

    @Test
    void staleRateSkipsTheRebalanceUntilItIsSent() {
        Desk clean = run(WORLD);
        Days holed = Days.rates(START, END, "USDJPY", "GBPUSD").drop("USDJPY", "2024-02-15", "2024-02-27");

        Desk desk =
                new Desk(WORLD).send(holed, "2024-01-01", "2024-02-29").send(jp).send(us, START, "2024-02-29");

        assertThat(desk.messages(Code.REBALANCE_SKIPPED))
                .singleElement()
                .asString()
                .contains("is in JPY", "up to 2024-02-27");
        assertThat(desk.advice(Code.STALE_RATE))
                .first()
                .extracting(Advisory::date)
                .isEqualTo(date("2024-02-22"));
        assertThat(desk.risks().stream()
                        .mapToDouble(day -> Math.log1p(day.heldReturn()))
                        .sum())
                .as("the move is taken when the rate is back")
                .isCloseTo(
                        clean.risks().stream()
                                .filter(day -> day.date().getMonthValue() == 2)
                                .mapToDouble(day -> Math.log1p(day.heldReturn()))
                                .sum(),
                        within(1e-12));

        desk.send(rates, "2024-02-15", "2024-02-29").rebalance();
        desk.send(rates).send(us).assertWeightsCloseTo(clean);
    }

    @Test
    void rateTheWrongWayRoundIsHeld() {
        rates.on("2024-02-20").computeIfPresent("USDJPY", (pair, rate) -> 1 / rate);
        Desk desk = run(WORLD);
        rates.on("2024-02-20").put("USDJPY", rates.on("2024-02-19").get("USDJPY"));

        assertThat(desk.messages(Code.SUSPECT_MOVE)).first().asString().contains("USDJPY", "wrong way round");
        desk.assertWeightsCloseTo(run(WORLD));
    }

    @Test
    void explainUsesTheRatesAndCurrenciesOfItsTime() {
        Desk desk = run(WORLD);
        desk.sendRows(rates.scale("USDJPY", "2024-02-20", 1.01), "2024-02-20");

        desk.restart(WORLD + " market-currencies=JP=GBP").assertMadeAgain("us/2024-02-29");
    }

    @Test
    void portfolioWithoutACurrencyKeepsItsResultsAndSaysSo() {
        Desk desk = run(PLAIN + " market-currencies=JP=JPY,US=USD");

        assertThat(desk.published()).isEqualTo(run(PLAIN).published());
        assertThat(desk.messages(Code.MIXED_CURRENCIES)).hasSize(3).allMatch(message -> message.contains("(JPY, USD)"));
    }

    @Test
    void goldenWeekHoldsUpNeitherAPreviewNorARebalance() {
        jp.byDate().subMap(date("2024-02-26"), date("2024-03-05")).clear();
        Desk desk = new Desk(WORLD + " window=22")
                .send(rates)
                .send(jp, START, "2024-02-23")
                .send(us, START, "2024-02-27");

        Desk.done(desk.job(Controls::preview));
        assertThat(desk.send(us, START, "2024-03-01").asOfDates()).contains("2024-02-29");
        assertThat(desk.book().nextTradingDay("JP")).isEqualTo(date("2024-03-05"));
        assertThat(desk.advice(Code.LONG_HOLIDAY)).isEmpty();
    }

    private static Report.Stake stake(String name, double price, String currency) {
        return new Report.Stake(Instrument.bare(name), 100, price, currency);
    }

    @Test
    void reportIsValuedAtTheRatesOfEachDay() {
        Desk desk = new Desk(WORLD + " book=reported market-currencies=JP=GBX")
                .send(rates, "2024-01-01", "2024-01-30")
                .send(jp, START, "2024-01-30")
                .send(us, START, "2024-01-30");

        Desk.done(desk.command(controls -> desk.portfolio()
                .take(
                        "r",
                        date("2024-01-30"),
                        List.of(stake("US01", 50, ""), stake("JP01", 2, "GBP")),
                        Cash.of(Map.of("", 10.0, "JPY", 7000.0)),
                        Optional.empty())));
        desk.send(rates, START, "2024-01-31").send(jp, START, "2024-01-31").send(us, START, "2024-01-31");

        double value = 10
                + 7000 * yen(date("2024-01-31"))
                + 5000 * (1 + us.on("2024-01-31").get("US01"))
                + 200
                        * (1 + jp.on("2024-01-31").get("JP01"))
                        * rates.on("2024-01-31").get("GBPUSD");
        assertThat(desk.book().shares().orElseThrow().value()).isCloseTo(value, within(1e-8));
        assertThat(Desk.position(desk.lastWeights(), "US01").previousWeight())
                .isCloseTo(5000 * (1 + us.on("2024-01-31").get("US01")) / value, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({
        "JP=JPY, USD, USD, but JP:JP01 is in JPY",
        "JP=CHF, USD, CHF, no rate for CHF in USD",
        "JP=JPY, , JPY, several currencies"
    })
    void reportThatCannotBeValuedIsRefused(String market, String own, String stated, String why) {
        Desk desk = run(PLAIN + " book=reported market-currencies=" + market + (own == null ? "" : " currency=" + own));

        Outcome outcome = desk.report(END, 0, Optional.empty(), stake("US01", 50, "USD"), stake("JP01", 2, stated));

        assertThat(outcome.isDone()).isFalse();
        assertThat(outcome.message()).contains(why);
    }

    @Test
    void factThatLeavesAHoldingOutDoesNotRevalueIt() {
        Desk desk = new Desk("window=15 currency=USD book=reported")
                .feed("US", closer -> closer.acceptFact(Fact.of("currency", date(START), Map.of("US01", "JPY"), false)))
                .send(rates)
                .send(us, START, "2024-01-30");
        Desk.done(desk.report("2024-01-30", 0, Optional.empty(), stake("US01", 5000, ""), stake("US02", 50, "")));

        desk.feed(
                        "US",
                        closer -> closer.acceptFact(
                                Fact.of("currency", date("2024-01-31"), Map.of("US05", "JPY"), false)))
                .send(us, START, "2024-01-31");

        assertThat(desk.book().shares().orElseThrow().value()).isBetween(8000.0, 12_000.0);
        assertThat(desk.book().doubtAboutPrices().orElseThrow()).contains("US01 is held in JPY, and now priced in USD");
        assertThat(desk.messages(Code.REBALANCE_SKIPPED))
                .singleElement()
                .asString()
                .contains("US01 is held in JPY");
        desk.feed(
                        "US",
                        closer -> closer.acceptFact(
                                Fact.of("currency", date("2024-01-31"), Map.of("US01", "JPY"), false)))
                .rebalance();
    }

    @Test
    void reportFromBeforeThePortfolioHadACurrencyKeepsItsValue() {
        Desk desk = run(PLAIN + " book=reported");
        Desk.done(desk.report(END, 500, Optional.empty(), stake("JP01", 20, "")));

        assertThat(desk.restart(WORLD + " book=reported")
                        .book()
                        .shares()
                        .orElseThrow()
                        .value())
                .isCloseTo(2500, within(1e-9));
    }
}
