package dev.ridgelet.market.internal.closing;

import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.Weekend;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;
import java.util.Optional;

/**
 * How far a market's feed has got.
 *
 * @param closedThrough returns up to this date are corrections; {@link MarketHistory#NEVER} at first
 * @param completeThrough no trading day is expected up to this date, which may lie past a weekend or a holiday
 */
public record MarketClock(LocalDate closedThrough, LocalDate completeThrough, Weekend weekend) {

    /** The clock of a market that has closed nothing. */
    public static final MarketClock START = new MarketClock(MarketHistory.NEVER, MarketHistory.NEVER, Weekend.USUAL);

    /** Longer than any exchange's holiday. */
    static final int FORTNIGHT = 14;

    boolean canTradeOn(LocalDate date) {
        return weekend.allowsTradingOn(date);
    }

    MarketClock tradedOn(LocalDate date) {
        return new MarketClock(closedThrough, completeThrough, weekend.tradedOn(date));
    }

    MarketClock advanced(LocalDate closed, LocalDate complete) {
        return new MarketClock(later(closedThrough, closed), later(completeThrough, complete), weekend);
    }

    /** The date through which a close makes the market complete. */
    LocalDate completedBy(LocalDate closed, Optional<LocalDate> nextTradeDate) {
        if (nextTradeDate.isPresent()) {
            // The cap confines the harm of a mistyped date to the current month.
            LocalDate cap = later(closed.with(TemporalAdjusters.lastDayOfMonth()), closed.plusDays(FORTNIGHT));
            LocalDate promised = nextTradeDate.get().minusDays(1);
            return promised.isAfter(cap) ? cap : promised;
        }
        return weekend.restAfter(closed);
    }

    private static LocalDate later(LocalDate a, LocalDate b) {
        return a.isAfter(b) ? a : b;
    }

    boolean hasStarted() {
        return !closedThrough.equals(MarketHistory.NEVER);
    }

    public static boolean isFarAfter(LocalDate earlier, LocalDate date) {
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
