package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import java.time.LocalDate;
import java.util.Optional;

/**
 * An operator's withdrawal of a date, as a history must apply it.
 *
 * <p>Not for new use: it is public for Ridgelet's own service.
 *
 * @param day the version that empties the date, if it had been closed with returns
 * @param completeThrough the market's clock afterwards, which may be earlier than before
 */
@Internal
public record Retraction(Optional<ClosedDay> day, LocalDate completeThrough) {}
