package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Internal;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How a reported book compares with its target.
 *
 * <p>Not for new use: it is public for Ridgelet's own service.
 *
 * @param distance the sum of absolute differences of their drifted weights; empty before the first weights
 * @param cash as a share of the book
 * @param largestGaps the instruments that differ most, the largest first
 */
@Internal
public record Reconciliation(
        String reportId, LocalDate reportDate, Optional<Double> distance, double cash, List<Gap> largestGaps) {
    private static final int MOST_GAPS = 10;

    /** One instrument's weight in each book. */
    public record Gap(Instrument instrument, double held, double target) {
        double size() {
            return Math.abs(held - target);
        }
    }

    static Reconciliation of(BookSnapshot report, ModelBook model) {
        Map<Instrument, Double> held = report.holdings().weights();
        Map<Instrument, Double> target = model.weights();
        List<Gap> gaps = Stream.concat(held.keySet().stream(), target.keySet().stream())
                .distinct()
                .map(instrument ->
                        new Gap(instrument, held.getOrDefault(instrument, 0.0), target.getOrDefault(instrument, 0.0)))
                .filter(gap -> !model.isEmpty() && gap.size() > 0)
                .sorted(Comparator.comparingDouble(gap -> -gap.size()))
                .toList();
        return new Reconciliation(
                report.reportId(),
                report.reportDate(),
                model.isEmpty()
                        ? Optional.empty()
                        : Optional.of(gaps.stream().mapToDouble(Gap::size).sum()),
                1 - held.values().stream().mapToDouble(weight -> weight).sum(),
                gaps.stream().limit(MOST_GAPS).toList());
    }
}
