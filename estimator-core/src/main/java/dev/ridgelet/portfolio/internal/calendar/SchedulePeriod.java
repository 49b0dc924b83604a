package dev.ridgelet.portfolio.internal.calendar;

import dev.ridgelet.portfolio.Schedule;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.IsoFields;

/** The calendar days that end in one rebalance. Both dates are included. */
public record SchedulePeriod(LocalDate start, LocalDate end) {
    /** The one that holds a date. */
    public static SchedulePeriod of(Schedule schedule, LocalDate date) {
        return switch (schedule) {
            case DAILY -> new SchedulePeriod(date, date);
            case WEEKLY -> new SchedulePeriod(date.with(DayOfWeek.MONDAY), date.with(DayOfWeek.SUNDAY));
            case MONTHLY -> ofMonths(date.withDayOfMonth(1), 1);
            case QUARTERLY -> ofMonths(date.with(IsoFields.DAY_OF_QUARTER, 1), 3);
        };
    }

    private static SchedulePeriod ofMonths(LocalDate start, int months) {
        return new SchedulePeriod(start, start.plusMonths(months).minusDays(1));
    }
}
