package dev.ridgelet.portfolio.internal.calendar;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.portfolio.Schedule;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduleTest {

    @ParameterizedTest
    @CsvSource({
        "DAILY, 2024-02-14, 2024-02-14",
        "WEEKLY, 2024-02-12, 2024-02-18",
        "MONTHLY, 2024-02-01, 2024-02-29",
        "QUARTERLY, 2024-01-01, 2024-03-31"
    })
    void periodHoldsItsOwnEnds(Schedule schedule, LocalDate start, LocalDate end) {
        for (LocalDate date : List.of(start, LocalDate.of(2024, 2, 14), end)) {
            assertThat(Timeline.SchedulePeriod.of(schedule, date)).isEqualTo(new Timeline.SchedulePeriod(start, end));
        }
    }
}
