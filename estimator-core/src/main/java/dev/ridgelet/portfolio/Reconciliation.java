package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Internal;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/**
 * How a reported book compares with its target.
 *
 * @param distance the sum of absolute differences of their drifted weights; empty before the first weights
 * @param cash as a share of the book
 * @param largestGaps the instruments that differ most, the largest first
 */
@Internal
public record Reconciliation(
        String reportId, LocalDate reportDate, Optional<Double> distance, double cash, List<Gap> largestGaps) {

    /** One instrument's weight in each book. */
    public record Gap(Instrument instrument, double held, double target) {}
}
