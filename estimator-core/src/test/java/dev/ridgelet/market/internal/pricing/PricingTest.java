package dev.ridgelet.market.internal.pricing;

import static dev.ridgelet.portfolio.Desk.position;
import static dev.ridgelet.portfolio.Desk.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.market.Advisory.Code;
import dev.ridgelet.market.InstrumentAction.Kind;
import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Desk;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PricingTest {
    private static final String START = "2024-01-01";
    private static final String EQUAL = "window=10 estimator=equal-weight";

    private final Days days = new Days("US", 20, "2024-01-02", "2024-04-03");
    private final Days prices = days.asPrices();

    /** The equally weighted return of a date, with another return for US05. */
    private double meanWith(String date, double move) {
        return (sum(days.on(date)) - days.on(date).get("US05") + move) / 20;
    }

    @Test
    void feedOfReturnsGoesOverToPricesWithoutAGap() {
        new Desk("window=10")
                .send(days, START, "2024-02-21")
                .sendRows(prices, "2024-02-21")
                .send(prices, "2024-02-22", "2024-04-03")
                .assertWeightsCloseTo(new Desk("window=10").send(days));
    }

    @Test
    void holdingTakesTheMoveAcrossALongHaltAndEstimationDoesNot() {
        prices.drop("US05", "2024-02-02", "2024-02-21");
        double move = 0.4
                        * prices.on("2024-02-22").get("US05")
                        / prices.on("2024-02-01").get("US05")
                - 1;
        Desk calm = new Desk(EQUAL + " lead-coverage=0.1").send(prices);

        Desk desk = new Desk(EQUAL + " lead-coverage=0.1").send(prices.scale("US05", "2024-02-22", 0.4));

        assertThat(desk.riskOn("2024-02-22").modelReturn()).isCloseTo(meanWith("2024-02-22", move), within(1e-12));
        assertThat(desk.messages(Code.HALT_ENDED)).singleElement().asString().contains("US05", "2024-02-22");
        assertThat(desk.weights().get(1).forecastVolatility())
                .isCloseTo(calm.weights().get(1).forecastVolatility(), within(1e-12));
    }

    @Test
    void delistingBooksItsLastReturnAndTheNameStartsAfresh() {
        Desk desk = new Desk(EQUAL + " lead-coverage=0.5")
                .act("2024-02-29", "US05", Kind.DELISTING, -0.55)
                .send(prices.drop("US05", "2024-02-29", "2024-03-25"));

        assertThat(desk.riskOn("2024-02-29").modelReturn()).isCloseTo(meanWith("2024-02-29", -0.55), within(1e-12));
        assertThat(position(desk.weightsAsOf("2024-02-29"), "US05"))
                .matches(position -> position.weight() == 0 && position.previousWeight() > 0);
        assertThat(desk.advice(Code.HALT_ENDED)).isEmpty();
        assertThat(desk.messages(Code.NEWLY_LISTED)).singleElement().asString().contains("US05");
    }

    @Test
    void crashInPricesCountsButAChangeOfUnitWaits() {
        days.on("2024-02-29").keySet().forEach(name -> prices.scale(name, "2024-02-12", 0.6));
        Map<String, Double> right = Map.copyOf(prices.on("2024-02-29"));
        prices.on("2024-02-29").replaceAll((name, close) -> 100 * close);

        Desk desk = new Desk("window=10").send(prices, START, "2024-02-29");

        assertThat(desk.riskOn("2024-02-12").heldReturn()).isCloseTo(-0.4, within(0.03));
        assertThat(desk.messages(Code.IMPLAUSIBLE_DAY))
                .singleElement()
                .asString()
                .contains("20 of 20 prices", "2024-02-29");
        assertThat(desk.asOfDates()).containsExactly("2024-01-31");

        prices.on("2024-02-29").putAll(right);
        assertThat(desk.sendRows(prices, "2024-02-29").asOfDates()).endsWith("2024-02-29");
    }
}
