package dev.ridgelet.market.internal.history;

import java.time.DayOfWeek;
import java.time.LocalDate;

/**
 * The days of the week on which a market does not trade. Saturday and Sunday are, until it has had a trading day on one.
 * Holidays are not known: only the feed can rule a weekday out.
 */
public record Weekend(boolean tradesSaturdays, boolean tradesSundays) {
    public static final Weekend USUAL = new Weekend(false, false);

    /** Trading days. */
    public static final int USUAL_YEAR = 252;

    /** 365 for a market that has traded on more days of a span than six a week could give. */
    public static int daysAYear(long tradingDays, long calendarDays) {
        return calendarDays >= 7 && tradingDays > calendarDays - calendarDays / 7 ? 365 : USUAL_YEAR;
    }

    public boolean allowsTradingOn(LocalDate date) {
        return switch (date.getDayOfWeek()) {
            case SATURDAY -> tradesSaturdays;
            case SUNDAY -> tradesSundays;
            default -> true;
        };
    }

    /** What is left of it once the market has traded on a date. */
    public Weekend tradedOn(LocalDate date) {
        return new Weekend(
                tradesSaturdays || date.getDayOfWeek() == DayOfWeek.SATURDAY,
                tradesSundays || date.getDayOfWeek() == DayOfWeek.SUNDAY);
    }

    /** The last day before the next one, after this date, that allows trading: for a Friday, usually the Sunday. */
    public LocalDate restAfter(LocalDate date) {
        return allowsTradingOn(date.plusDays(1)) ? date : restAfter(date.plusDays(1));
    }
}
