package dev.ridgelet.portfolio;

import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.MarketHistory;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Keeps a portfolio's place in its schedule in step with its lead market's clock, which a false holiday or a retraction can set back. */
record Periods(Mandate mandate, MarketHistory lead, PortfolioState state) {
    Optional<LocalDate> nextEnd() {
        LocalDate inPeriod = state.cursor.isAfter(state.settledThrough)
                ? state.cursor
                : lead.nextClose(state.cursor)
                        .map(MarketHistory.Close::date)
                        .orElse(lead.completeThrough().plusDays(1));
        return state.cursor.equals(MarketHistory.NEVER)
                ? Optional.empty()
                : Optional.of(mandate.schedule().periodEnd(inPeriod));
    }

    /** Once an announced holiday has proved false, only weekends and the days that really come can end a period within it. */
    LocalDate leadCompleteThrough(Optional<MarketHistory.Close> next) {
        LocalDate claimed = next.map(MarketHistory.Close::completeBefore).orElse(lead.completeThrough());
        if (claimed.isAfter(state.brokenPromise)) {
            return claimed;
        }
        LocalDate known = next.map(close -> close.date().minusDays(1)).orElse(state.cursor);
        LocalDate weekend = state.cursor.getDayOfWeek().compareTo(DayOfWeek.FRIDAY) >= 0
                ? state.cursor.with(DayOfWeek.SUNDAY)
                : state.cursor;
        return Collections.min(List.of(claimed, Collections.max(List.of(known, weekend))));
    }

    /** There is no notice of a daily portfolio's holiday, or of what a change of schedule leaves of a period. */
    Step passEmptyPeriod(LocalDate periodEnd) {
        boolean whole = mandate.schedule().periodStart(periodEnd).isAfter(state.settledThrough);
        state.settledThrough = periodEnd;
        return new Step.Moved(
                state.book.isEmpty() || mandate.schedule() == Schedule.DAILY || !whole
                        ? List.of()
                        : List.of(new PortfolioEvent.Advice(new Advisory(
                                Advisory.Code.EMPTY_PERIOD,
                                periodEnd,
                                mandate.lead() + " has no usable trading day from "
                                        + mandate.schedule().periodStart(periodEnd) + " to " + periodEnd
                                        + ", so there is no rebalance. Earlier weights stand."))));
    }

    void rewindIfAhead() {
        LocalDate complete = lead.completeThrough();
        if (state.cursor.isAfter(complete)) {
            state.cursor = lead.lastClose();
            state.book.rewindTo(state.cursor);
        }
        if (state.lastDecided.isAfter(complete)) {
            state.lastDecided = state.issuer.lastIssuedBy(complete);
        }
        if (state.settledThrough.isAfter(complete)) {
            reopenPeriodOf(complete.plusDays(1));
        }
    }

    void reopenPeriodOf(LocalDate date) {
        state.settledThrough = Collections.max(List.of(
                MarketHistory.NEVER, mandate.schedule().periodStart(date).minusDays(1)));
    }
}
