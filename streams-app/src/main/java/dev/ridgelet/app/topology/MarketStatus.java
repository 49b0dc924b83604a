package dev.ridgelet.app.topology;

import dev.ridgelet.events.CommandAnswer;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/**
 * Where one market's feed stands.
 *
 * @param nextExpected the next date for which the feed should send returns
 * @param lastHeard when a usable record last came, or when this instance began to wait for the first
 * @param doubtfulDates those that the feed has closed although they are not whole, and for which the market waits
 * @param commands the latest answers, oldest first
 */
public record MarketStatus(
        String market,
        Optional<LocalDate> lastTradingDay,
        Optional<LocalDate> nextExpected,
        List<LocalDate> unclosedDates,
        Instant lastHeard,
        List<LocalDate> doubtfulDates,
        List<CommandAnswer> commands) {
    public int openDates() {
        return unclosedDates.size();
    }
}
