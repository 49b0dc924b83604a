package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import java.time.LocalDate;
import java.util.Optional;

/**
 * One step of a market's feed, after days have been closed.
 *
 * <p>Not for new use: it is public for Ridgelet's own service.
 *
 * @param day a newly closed or corrected date, if there is one
 * @param completeThrough the date up to which no more trading days are expected. It never falls.
 */
@Internal
public record MarketUpdate(Optional<ClosedDay> day, LocalDate completeThrough) {}
