package dev.ridgelet.portfolio;

import dev.ridgelet.estimator.Diagnostics;
import dev.ridgelet.internal.Internal;
import dev.ridgelet.portfolio.internal.rebalance.Solution;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/** New target weights, as of a trading day's close. They earn returns from the next trading day. Immutable. */
public final class Rebalance implements PortfolioEvent {
    private final Solution content;
    private final String id;
    private final Optional<String> supersedes;
    private final boolean isProposal;

    /** Not for new use. */
    @Internal
    public Rebalance(Solution content, String id, Optional<String> supersedes, boolean isProposal) {
        this.content = content;
        this.id = id;
        this.supersedes = supersedes;
        this.isProposal = isProposal;
    }

    /** Not for new use. */
    @Internal
    public Solution solution() {
        return content;
    }

    /** {@code PORTFOLIO/DATE}. A further rebalance as of the same date is {@code PORTFOLIO/DATE/2}, and so on. */
    public String id() {
        return id;
    }

    /** The id of the weights that these replace, if those are as of the same date or a later one that was retracted. */
    public Optional<String> supersedes() {
        return supersedes;
    }

    /** The report of positions that trades are measured from; empty if they are measured from the last weights, as in a backtest. */
    public Optional<String> reportId() {
        return content.reportId();
    }

    /** Whether these weights are only proposed, and wait for an operator's approval. Never in a backtest. */
    public boolean isProposal() {
        return isProposal;
    }

    /** The {@linkplain Mandate#settings settings} that the weights were made with, and any restrictions. */
    public Map<String, String> settings() {
        return Collections.unmodifiableMap(content.settings());
    }

    public LocalDate asOf() {
        return content.asOf();
    }

    /** Every eligible instrument, then every other holding: one that leaves, or one that may not be traded. */
    public List<Position> positions() {
        return content.positions();
    }

    /** N: how many instruments were eligible. */
    public int universeSize() {
        return content.eligible();
    }

    /** The instruments that were left out, with the reason for each. */
    public Map<Instrument, Exclusion> exclusions() {
        return content.exclusions();
    }

    public Diagnostics diagnostics() {
        return content.estimate().diagnostics();
    }

    /** The limits that shaped the weights, by their names in the configuration. */
    public List<String> bindingLimits() {
        return content.estimate().bindingConstraints();
    }

    /** From days that were held out, annualised. */
    public double forecastVolatility() {
        return Math.sqrt(content.daysAYear() * content.forecastVariance());
    }

    /** See {@link dev.ridgelet.estimator.Estimate#optimalityGap}. */
    public OptionalDouble optimalityGap() {
        return content.estimate().optimalityGap();
    }

    /** How many weights are not 0. */
    public int holdings() {
        return (int)
                positions().stream().filter(position -> position.weight() != 0).count();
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
        return positions().stream()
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
        for (Position position : positions()) {
            sum += term.applyAsDouble(position);
        }
        return sum;
    }
}
