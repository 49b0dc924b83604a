package dev.ridgelet.market.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriceSeriesTest {
    private static final LocalDate START = LocalDate.of(2024, 1, 1);

    @ParameterizedTest
    @CsvSource({"1, 125, 0.25", "14, 50, -0.5", "15, 50, NaN", "1, 0, NaN", "1, -3, NaN", "1, NaN, NaN"})
    void returnRunsFromAPositivePriceAtMostTwoWeeksEarlier(int daysLater, double price, double expected) {
        PriceSeries series = new PriceSeries();

        assertThat(series.next(START, 100)).isNaN();
        assertThat(series.next(START.plusDays(daysLater), price)).isEqualTo(Double.valueOf(expected));
    }

    @Test
    void returnsCompoundToTheLastPriceWhateverIsMissingBetween() {
        Random random = new Random(1);
        PriceSeries series = new PriceSeries();
        series.next(START, 100);
        double value = 100;
        for (int day = 1; day < 1000; day++) {
            double change = series.next(
                    START.plusDays(day),
                    day % 10 > 0 && random.nextBoolean() ? Double.NaN : 50 + 100 * random.nextDouble());
            value *= Double.isNaN(change) ? 1 : 1 + change;
        }

        assertThat(value).isCloseTo(series.lastPrice(), within(1e-9));
    }
}
