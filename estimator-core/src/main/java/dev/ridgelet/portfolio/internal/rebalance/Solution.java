package dev.ridgelet.portfolio.internal.rebalance;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.estimator.Estimate;
import dev.ridgelet.internal.CurrencyCodes;
import dev.ridgelet.portfolio.Exclusion;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.internal.book.Holdings;
import dev.ridgelet.portfolio.internal.names.Universe;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a {@link Rebalance} has found, whatever id it is given.
 *
 * @param eligible how many instruments were
 * @param book the instruments that get a target: those that are eligible, and any that are kept
 */
public record Solution(
        LocalDate asOf,
        Map<String, String> settings,
        int eligible,
        Universe book,
        Estimate estimate,
        double forecastVariance,
        int daysAYear,
        List<Position> positions,
        Map<Instrument, Exclusion> exclusions,
        Optional<String> reportId,
        Map<Instrument, String> currencies,
        Optional<ActiveWeights> active) {
    /** The code of its major unit; empty if none is stated. */
    public String currencyOf(Position position) {
        return currencies.isEmpty() ? "" : CurrencyCodes.major(currencies.getOrDefault(position.instrument(), ""));
    }

    public Holdings toHoldings() {
        if (book.size() == eligible) {
            double[] target = new double[eligible];
            Arrays.setAll(target, i -> positions.get(i).weight());
            return Holdings.of(asOf, book, target);
        }
        Map<Instrument, Double> weights = new HashMap<>();
        positions.forEach(position -> weights.put(position.instrument(), position.weight()));
        return Holdings.of(
                asOf,
                book,
                book.instruments().stream()
                        .mapToDouble(instrument -> requireNonNull(weights.get(instrument)))
                        .toArray());
    }
}
