package dev.ridgelet.market.internal.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeekendTest {
    /** The days are those of March 2024, whose 1st is a Friday. */
    @ParameterizedTest
    @CsvSource({"4, 1, 3", "4, 2, 3", "4, 3, 3", "4, 7, 7", "2, 8, 8", "2, 9, 10", "3, 8, 9"})
    void restLastsUntilAWeekdayOrAWeekendDayThatHasTraded(int tradedOn, int after, int restsThrough) {
        LocalDate march = LocalDate.of(2024, 3, 1);
        Weekend weekend = Weekend.USUAL.tradedOn(march.withDayOfMonth(tradedOn)).tradedOn(march);

        assertThat(weekend.restAfter(march.withDayOfMonth(after))).isEqualTo(march.withDayOfMonth(restsThrough));
    }
}
