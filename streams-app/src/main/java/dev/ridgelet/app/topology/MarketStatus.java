package dev.ridgelet.app.topology;

import java.time.Instant;
import java.time.LocalDate;
import java.util.Optional;

/**
 * Where one market's feed stands.
 *
 * @param nextExpected the next date for which the feed should send returns
 * @param lastHeard when a usable record last came, or when this instance began to wait for the first
 */
public record MarketStatus(
        String market,
        Optional<LocalDate> lastTradingDay,
        Optional<LocalDate> nextExpected,
        int openDates,
        Instant lastHeard) {}
