package dev.ridgelet.portfolio;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.IsoFields;

/** How often a portfolio rebalances: at the close of each period's last trading day. */
public enum Schedule {
    DAILY,
    /** Weeks run from Monday to Sunday. */
    WEEKLY,
    MONTHLY,
    QUARTERLY;

    /** The first calendar day of the period that holds {@code date}. */
    LocalDate periodStart(LocalDate date) {
        return switch (this) {
            case DAILY -> date;
            case WEEKLY -> date.with(DayOfWeek.MONDAY);
            case MONTHLY -> date.withDayOfMonth(1);
            case QUARTERLY -> date.with(IsoFields.DAY_OF_QUARTER, 1);
        };
    }

    /** The last calendar day of the period that holds {@code date}. */
    LocalDate periodEnd(LocalDate date) {
        LocalDate start = periodStart(date);
        return switch (this) {
            case DAILY -> date;
            case WEEKLY -> start.plusDays(6);
            case MONTHLY -> start.plusMonths(1).minusDays(1);
            case QUARTERLY -> start.plusMonths(3).minusDays(1);
        };
    }
}
