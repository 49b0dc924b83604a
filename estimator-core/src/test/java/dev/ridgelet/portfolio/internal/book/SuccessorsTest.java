package dev.ridgelet.portfolio.internal.book;

import static dev.ridgelet.portfolio.Desk.date;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.market.Advisory.Code;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.InstrumentAction.Kind;
import dev.ridgelet.market.internal.closing.DayCloser;
import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Desk;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Mergers and spin-offs in the model's book of ten equal weights, against sums that are done here in shares. */
class SuccessorsTest {
    private static final String SETTINGS = "window=10 estimator=equal-weight";
    private static final String EVE = "2024-02-19";
    private static final String EX = "2024-02-20";
    private static final String END = "2024-02-29";

    private final Days returns = new Days("US", 10, "2024-01-02", "2024-03-05");
    private final Days prices = returns.asPrices();

    /** What a book worth 1 bought at the end of January. */
    private final Map<String, Double> shares = new HashMap<>();

    @BeforeEach
    void buy() {
        prices.on("2024-01-31").forEach((name, close) -> shares.put(name, 0.1 / close));
    }

    private static Desk run(Days days, boolean isLate, InstrumentAction... actions) {
        Consumer<DayCloser> send = closer -> Stream.of(actions).forEach(closer::acceptAction);
        return new Desk(SETTINGS)
                .feed("US", isLate ? closer -> {} : send)
                .send(days, "2024-01-01", "2024-02-22")
                .restart()
                .feed("US", send)
                .send(days, "2024-02-23", "2024-03-05");
    }

    private void assertBook(Desk desk, double cash, boolean checksReturns) {
        Map<String, Double> closes = prices.on(END);
        double value = cash
                + shares.keySet().stream()
                        .mapToDouble(name -> shares.get(name) * closes.get(name))
                        .sum();
        shares.forEach((name, held) -> assertThat(
                        Desk.position(desk.weightsAsOf(END), name).previousWeight())
                .as(name)
                .isCloseTo(held * closes.get(name) / value, within(1e-12)));
        if (checksReturns) {
            assertThat(desk.risks().stream()
                            .filter(day -> !day.date().isAfter(date(END)))
                            .mapToDouble(day -> 1 + day.heldReturn())
                            .reduce(1, (a, b) -> a * b))
                    .isCloseTo(value, within(1e-12));
            assertThat(desk.advice(Code.SUSPECT_MOVE)).isEmpty();
            assertThat(desk.advice(Code.HOLDING_WITHOUT_RETURN)).isEmpty();
        }
        assertThat(desk.advice(Code.HOLDING_PASSED)).hasSize(1);
        desk.assertMadeAgain("us/" + END);
    }

    @ParameterizedTest
    @CsvSource({"0, false", "30, false", "30, true"})
    void holdingGoesOverToTheBuyer(double amount, boolean isLate) {
        double ratio =
                1.02 * (prices.on(EVE).get("US02") - amount) / prices.on(EX).get("US05");
        double bought = shares.remove("US02");
        shares.merge("US05", ratio * bought, Double::sum);

        Desk desk = run(
                prices.drop("US02", EX, "2024-03-05"),
                isLate,
                new InstrumentAction(date(EX), "US02", Kind.MERGER, ratio, "US05", false, amount));

        assertBook(desk, amount * bought, !isLate);
        assertThat(Desk.held(desk.weightsAsOf(END))).hasSize(9).doesNotContainKey("US02");
    }

    @Test
    void mergerForStockAloneNeedsNoPrices() {
        shares.merge(
                "US05",
                shares.remove("US02")
                        * prices.on(EVE).get("US02")
                        / prices.on(EVE).get("US05"),
                Double::sum);

        assertBook(
                run(
                        returns.drop("US02", EX, "2024-03-05"),
                        false,
                        new InstrumentAction(date(EX), "US02", Kind.MERGER, 3, "US05", false)),
                0,
                true);
    }

    @Test
    void twoSpinOffsAreInTheParentsReturnAndAreSoldForWantOfAHistory() {
        double parent = prices.on(EX).get("US02");
        prices.scale("US02", EX, 0.5);
        prices.from(EX).forEach(day -> {
            day.put("ONE", 1.2 * parent * day.get("US07") / prices.on(EX).get("US07"));
            day.put("TWO", 0.1 * parent * day.get("US08") / prices.on(EX).get("US08"));
        });
        shares.put("ONE", 0.25 * shares.get("US02"));
        shares.put("TWO", 2 * shares.get("US02"));

        Desk desk = run(
                prices,
                false,
                new InstrumentAction(date(EX), "US02", Kind.SPINOFF, 0.25, "ONE", false),
                new InstrumentAction(date(EX), "US02", Kind.SPINOFF, 2, "TWO", false));

        assertBook(desk, 0, true);
        assertThat(desk.riskOn(EX).heldReturn())
                .isCloseTo(new Desk(SETTINGS).send(returns).riskOn(EX).heldReturn(), within(1e-12));
        assertThat(Desk.held(desk.weightsAsOf(END))).hasSize(10).doesNotContainKeys("ONE", "TWO");
    }

    @Test
    void spinOffThatTheFeedDoesNotPriceIsTold() {
        Desk desk = run(
                prices.scale("US02", EX, 0.8),
                false,
                new InstrumentAction(date(EX), "US02", Kind.SPINOFF, 1, "ONE", false));

        assertThat(desk.messages(Code.SUSPECT_MOVE))
                .singleElement()
                .asString()
                .contains("spin-off of 1 ONE", "for want of a close");
    }
}
