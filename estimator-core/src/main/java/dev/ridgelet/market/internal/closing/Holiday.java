package dev.ridgelet.market.internal.closing;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * How much of a close's {@code nextTradeDate} to believe. One that skips many weekdays is more often a typing mistake
 * than a holiday, and believing it would end a period early.
 *
 * @param completeThrough the date through which the market counts as complete
 * @param isDoubted whether that is less than the close claims
 */
record Holiday(LocalDate completeThrough, boolean isDoubted) {
    /** The limit is how many trading weekdays the holiday may take out of the close's week, or out of any month */
    static Holiday of(MarketClock clock, LocalDate closed, Optional<LocalDate> nextTradeDate, int mostDays) {
        LocalDate claimed = clock.completedBy(closed, nextTradeDate);
        if (nextTradeDate.isEmpty() || !claimed.isAfter(clock.completeThrough())) {
            return new Holiday(claimed, false);
        }
        List<LocalDate> skipped = closed.plusDays(1)
                .datesUntil(nextTradeDate.get())
                .filter(clock::canTradeOn)
                .toList();
        Map<YearMonth, Long> byMonth =
                skipped.stream().collect(Collectors.groupingBy(YearMonth::from, Collectors.counting()));
        long inWeek = skipped.stream()
                .filter(date -> !date.isAfter(closed.with(DayOfWeek.SUNDAY)))
                .count();
        if (inWeek <= mostDays && byMonth.values().stream().allMatch(days -> days <= mostDays)) {
            return new Holiday(claimed, false);
        }
        // A long holiday may still start so late in a month that the month is over.
        YearMonth month = YearMonth.from(closed);
        boolean endsMonth = byMonth.getOrDefault(month, 0L) <= mostDays && !claimed.isBefore(month.atEndOfMonth());
        return new Holiday(endsMonth ? month.atEndOfMonth() : clock.completedBy(closed, Optional.empty()), true);
    }
}
