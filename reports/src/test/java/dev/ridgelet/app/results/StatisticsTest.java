package dev.ridgelet.app.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatisticsTest {

    /** The expected values are from SciPy's chi-squared distribution. */
    @ParameterizedTest
    @CsvSource({"1000, 10, 1", "1000, 19, 0.0109555", "250, 0, 0.0249815"})
    void kupiecsTestMatchesAnIndependentCalculation(int days, int breaches, double pValue) {
        assertThat(Statistics.kupiec(days, breaches, 0.01)).isCloseTo(pValue, within(1e-6));
    }

    @Test
    void sharpeAndSortinoAreAnnualRatiosOfTheMean() {
        double[] returns = {0.03, -0.01, 0.03, -0.01};

        assertThat(Statistics.sharpe(returns, 252))
                .isCloseTo(0.01 / (0.02 * Math.sqrt(4.0 / 3)) * Math.sqrt(252), within(1e-12));
        assertThat(Statistics.sortino(returns, 252))
                .isCloseTo(0.01 / Math.sqrt(0.0002 / 4) * Math.sqrt(252), within(1e-12));
        assertThat(Statistics.sortino(new double[] {0.01, 0.02}, 252)).isNaN();
    }

    @Test
    void newsThatReachesTwoMarketsADayApartShowsInFullOverFiveDays() {
        double[] news = new Random(1).doubles(20_000, -0.01, 0.01).toArray();
        double[] halves = IntStream.range(1, news.length)
                .mapToDouble(t -> (news[t] + news[t - 1]) / 2)
                .toArray();
        double whole = Statistics.deviation(news);

        assertThat(Statistics.deviation(halves) / whole).isCloseTo(Math.sqrt(0.5), within(0.01));
        assertThat(Statistics.deviation(Statistics.overFiveDays(halves)) / whole)
                .isCloseTo(Math.sqrt(0.9), within(0.02));
    }
}
