package dev.ridgelet.market;

import java.time.LocalDate;
import java.util.Optional;

/**
 * One step of a market's feed, after days have been closed.
 *
 * @param day a newly closed or corrected date, if there is one
 * @param completeThrough the date up to which no more trading days are expected. It never falls.
 */
public record MarketUpdate(Optional<ClosedDay> day, LocalDate completeThrough) {}
