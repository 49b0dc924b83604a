package dev.ridgelet.portfolio;

import dev.ridgelet.estimator.Diagnostics;
import dev.ridgelet.estimator.Estimate;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** New target weights, as of a trading day's close. They earn returns from the next trading day. Immutable. */
public final class Rebalance implements PortfolioEvent {
    private final LocalDate asOf;
    private final Universe universe;
    private final Estimate estimate;
    private final List<Position> positions;
    private final Map<Instrument, Exclusion> exclusions;

    Rebalance(
            LocalDate asOf,
            Universe universe,
            Estimate estimate,
            List<Position> positions,
            Map<Instrument, Exclusion> exclusions) {
        this.asOf = asOf;
        this.universe = universe;
        this.estimate = estimate;
        this.positions = List.copyOf(positions);
        this.exclusions = Collections.unmodifiableMap(exclusions);
    }

    public LocalDate asOf() {
        return asOf;
    }

    /** Every eligible instrument, then every former holding that leaves. */
    public List<Position> positions() {
        return positions;
    }

    /** N: how many instruments were eligible. */
    public int universeSize() {
        return universe.size();
    }

    /** The instruments that were left out, with the reason for each. */
    public Map<Instrument, Exclusion> exclusions() {
        return exclusions;
    }

    public Diagnostics diagnostics() {
        return estimate.diagnostics();
    }

    /** The limits that shaped the weights, by their names in the configuration. */
    public List<String> bindingLimits() {
        return estimate.bindingConstraints();
    }

    /** From cross-validation, annualised. */
    public double forecastVolatility() {
        return Math.sqrt(RiskTracker.DAYS_A_YEAR * estimate.forecastVariance());
    }

    /** The sum of absolute weights. */
    public double gross() {
        return sum(position -> Math.abs(position.weight()));
    }

    /** The sum of weights. */
    public double net() {
        return sum(Position::weight);
    }

    /** The sum of absolute trades: buys and sells both count. */
    public double turnover() {
        return sum(position -> Math.abs(position.trade()));
    }

    /** The largest absolute weight. */
    public double largestWeight() {
        return positions.stream()
                .mapToDouble(position -> Math.abs(position.weight()))
                .max()
                .orElseThrow();
    }

    /** Gross squared over the sum of squared weights: N for equal weights, 1 for a single position. */
    public double effectivePositions() {
        double gross = gross();
        return gross * gross / sum(position -> position.weight() * position.weight());
    }

    private double sum(ToDoubleFunction<Position> term) {
        double sum = 0;
        for (Position position : positions) {
            sum += term.applyAsDouble(position);
        }
        return sum;
    }

    Holdings toHoldings() {
        return Holdings.of(asOf, universe, estimate.weights());
    }

    double forecastVariance() {
        return estimate.forecastVariance();
    }
}
