package dev.ridgelet.portfolio;

import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Advisory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What a person should hear about a set of new weights. */
final class RebalanceReview {
    private static final double CONCENTRATED = 0.10;
    private static final double MASS_EXIT = 0.25;
    /** Well above the 2 to 5 that the estimators usually give on 500 stocks. */
    private static final double LEVERAGED = 8;
    /** Within this factor of N = T, theory gives at least five times the least possible variance. */
    private static final double NEAR = 1.25;

    private final Rebalance rebalance;
    private final List<Advisory> advisories = new ArrayList<>();

    private RebalanceReview(Rebalance rebalance) {
        this.rebalance = rebalance;
    }

    static List<Advisory> of(
            Rebalance rebalance,
            Mandate mandate,
            Allocation allocation,
            List<String> unmatchedLimits,
            List<String> frozenPrices) {
        RebalanceReview review = new RebalanceReview(rebalance);
        rebalance
                .diagnostics()
                .fallback()
                .ifPresent(reason -> review.add(
                        Advisory.Code.ESTIMATOR_FALLBACK,
                        mandate.estimator().name() + " did not apply: " + reason + "."));
        if (mandate.estimator().historyDays() == 0 || Estimators.takesTau(mandate.estimator())) {
            review.checkShape(rebalance.universeSize(), mandate.window());
        }
        review.checkConcentration();
        allocation
                .doubtAboutBook()
                .ifPresent(doubt -> review.add(
                        Advisory.Code.SUSPECT_REPORT, "The weights start from a report that may be wrong. " + doubt));
        if (rebalance.gross() > LEVERAGED) {
            review.add(
                    Advisory.Code.HIGH_LEVERAGE,
                    "Gross exposure is " + Phrases.percent(rebalance.gross())
                            + " of the book. Bound it with max-gross.");
        }
        review.addIfAny(
                Advisory.Code.UNMATCHED_LIMIT,
                "These settings have no instrument in the window to act on",
                unmatchedLimits);
        if (mandate.limits().boundsSectors()) {
            review.addIfAny(
                    Advisory.Code.UNMATCHED_LIMIT,
                    "Held without a sector, so outside every sector bound",
                    rebalance.positions().stream()
                            .filter(position ->
                                    position.weight() != 0 && position.sector().isEmpty())
                            .map(Position::instrument)
                            .toList());
        }
        allocation
                .raisedTurnover()
                .ifPresent(least -> review.add(
                        Advisory.Code.TURNOVER_LIMIT_RAISED,
                        "No weights meet the other limits within max-turnover, so it was raised for this rebalance from "
                                + Phrases.percent(mandate.get(PortfolioSettings.MAX_TURNOVER)) + " to "
                                + Phrases.percent(least) + ", the least that will do."));
        if (allocation.lostZeroVariance(rebalance)) {
            review.add(
                    Advisory.Code.NO_ZERO_VARIANCE,
                    "The limits allow no zero-variance portfolio, so "
                            + mandate.estimator().name() + " minimises the variance of only " + mandate.window()
                            + " days, and its risk model has no say. For less risk and far fewer trades, use the estimator adaptive-factor with trade-hurdle 0.1, or set a larger tau.");
        }
        ForcedExits exits = allocation.exits();
        if (exits.share() > MASS_EXIT) {
            review.add(
                    Advisory.Code.MASS_EXIT,
                    exits + ". Check the feed before trading; max-exit withholds such weights.");
        }
        review.addIfAny(
                Advisory.Code.FROZEN_PRICE,
                "Held, although the price has not moved lately and may be suspended. Restrict it, or set max-silent-days",
                frozenPrices);
        review.checkMembership();
        return List.copyOf(review.advisories);
    }

    /** " (3 stale, 1 gaps)", or nothing. */
    static String tally(Map<Instrument, Exclusion> exclusions) {
        Map<Exclusion, Integer> counts = new EnumMap<>(Exclusion.class);
        exclusions.values().forEach(reason -> counts.merge(reason, 1, Integer::sum));
        return counts.isEmpty()
                ? ""
                : counts.entrySet().stream()
                        .map(count -> count.getKey().words() + ": " + count.getValue())
                        .collect(Collectors.joining(", ", " (", ")"));
    }

    private void checkShape(int instruments, int days) {
        if (instruments <= NEAR * days && days <= NEAR * instruments) {
            add(
                    Advisory.Code.NEAR_INTERPOLATION,
                    instruments + " instruments is close to the window's " + days
                            + " days, where the risk of a minimum-variance estimate peaks. Change the window or widen the universe.");
        }
    }

    private void checkConcentration() {
        List<String> large = rebalance.positions().stream()
                .filter(position -> Math.abs(position.weight()) > CONCENTRATED)
                .sorted(Comparator.comparingDouble(position -> -Math.abs(position.weight())))
                .map(position -> position.instrument() + " " + Phrases.percent(position.weight()))
                .toList();
        addIfAny(Advisory.Code.CONCENTRATION, "Above 10% of the book", large);
    }

    private void checkMembership() {
        List<String> exits = new ArrayList<>();
        for (Position position : rebalance.positions()) {
            Exclusion reason = rebalance.exclusions().get(position.instrument());
            if (reason != null) {
                exits.add(position.instrument() + " (" + reason.words() + ")");
            }
        }
        addIfAny(Advisory.Code.POSITION_EXITED, "No longer eligible, and given a weight of 0", exits);
        addIfAny(
                Advisory.Code.NEWLY_LISTED,
                "Too few days of returns to be held yet",
                rebalance.exclusions().entrySet().stream()
                        .filter(exclusion -> exclusion.getValue() == Exclusion.NEWLY_LISTED)
                        .map(Map.Entry::getKey)
                        .toList());
    }

    private void addIfAny(Advisory.Code code, String heading, List<?> items) {
        if (!items.isEmpty()) {
            add(code, heading + ": " + Phrases.list(items) + ".");
        }
    }

    private void add(Advisory.Code code, String message) {
        advisories.add(new Advisory(code, rebalance.asOf(), message));
    }
}
