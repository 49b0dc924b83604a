package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;
import java.util.Optional;

/**
 * How far a market's feed has got.
 *
 * <p>Not for new use: it is public for Ridgelet's own service.
 *
 * @param closedThrough returns up to this date are corrections; {@link MarketHistory#NEVER} at first
 * @param completeThrough no trading day is expected up to this date, which may lie past a weekend or a holiday
 * @param tradesSaturdays whether the market has ever had a trading day on a Saturday
 * @param tradesSundays the same for Sundays
 */
@Internal
public record MarketClock(
        LocalDate closedThrough, LocalDate completeThrough, boolean tradesSaturdays, boolean tradesSundays) {

    /** The clock of a market that has closed nothing. */
    public static final MarketClock START = new MarketClock(MarketHistory.NEVER, MarketHistory.NEVER, false, false);

    /** Longer than any exchange's holiday. */
    static final int FORTNIGHT = 14;

    /** Whether the market can trade on this date. Holidays are not known: only the feed can rule a weekday out. */
    boolean canTradeOn(LocalDate date) {
        return switch (date.getDayOfWeek()) {
            case SATURDAY -> tradesSaturdays;
            case SUNDAY -> tradesSundays;
            default -> true;
        };
    }

    MarketClock tradedOn(LocalDate date) {
        return new MarketClock(
                closedThrough,
                completeThrough,
                tradesSaturdays || date.getDayOfWeek() == DayOfWeek.SATURDAY,
                tradesSundays || date.getDayOfWeek() == DayOfWeek.SUNDAY);
    }

    MarketClock advanced(LocalDate closed, LocalDate complete) {
        return new MarketClock(
                later(closedThrough, closed), later(completeThrough, complete), tradesSaturdays, tradesSundays);
    }

    /** The date through which a close makes the market complete. */
    LocalDate completedBy(LocalDate closed, Optional<LocalDate> nextTradeDate) {
        if (nextTradeDate.isPresent()) {
            // The cap confines the harm of a mistyped date to the current month.
            LocalDate cap = later(closed.with(TemporalAdjusters.lastDayOfMonth()), closed.plusDays(FORTNIGHT));
            LocalDate promised = nextTradeDate.get().minusDays(1);
            return promised.isAfter(cap) ? cap : promised;
        }
        LocalDate complete = closed;
        while (!canTradeOn(complete.plusDays(1))) {
            complete = complete.plusDays(1);
        }
        return complete;
    }

    private static LocalDate later(LocalDate a, LocalDate b) {
        return a.isAfter(b) ? a : b;
    }

    boolean hasStarted() {
        return !closedThrough.equals(MarketHistory.NEVER);
    }

    static boolean isFarAfter(LocalDate earlier, LocalDate date) {
        return date.isAfter(earlier.plusDays(FORTNIGHT));
    }

    /** Whether the market can trade on more than this many days strictly between two dates. */
    boolean hasMoreWeekdaysBetween(LocalDate after, LocalDate before, int most) {
        return before.toEpochDay() - after.toEpochDay() > most + 1
                && after.plusDays(1)
                        .datesUntil(before)
                        .filter(this::canTradeOn)
                        .skip(most)
                        .findAny()
                        .isPresent();
    }
}
