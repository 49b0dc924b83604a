package dev.ridgelet.portfolio;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.estimator.Estimate;
import dev.ridgelet.estimator.EstimationException;
import dev.ridgelet.estimator.PrincipalComponents;
import dev.ridgelet.estimator.ReturnWindow;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.DayReturns;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A rebalance with all its inputs gathered. It shares nothing with its portfolio, so {@link #decide} may run on any
 * thread, take as long as it needs, and be repeated after a crash with the same result.
 */
public final class DueRebalance implements Step {
    private final Mandate mandate;
    private final LocalDate periodEnd;
    private final List<TradingDay> history;
    private final List<TradingDay> window;
    private final Universe candidates;
    private final Profiles profiles;
    private final Map<Instrument, Double> held;

    DueRebalance(
            Mandate mandate,
            PortfolioCalendar calendar,
            LocalDate periodEnd,
            LocalDate asOf,
            Profiles known,
            Map<Instrument, Double> held) {
        this.mandate = mandate;
        this.periodEnd = periodEnd;
        this.held = held;
        int depth = Math.max(mandate.window(), Math.min(mandate.estimator().historyDays(), Bounds.WINDOW_DAYS));
        history = calendar.days(calendar.lead().lastTradingDays(asOf, depth));
        window = history.subList(Math.max(0, history.size() - mandate.window()), history.size());
        Map<String, List<String>> names = new LinkedHashMap<>();
        for (String market : mandate.markets()) {
            names.put(
                    market,
                    DayReturns.instrumentsOf(
                            window.stream().map(day -> day.of(market)).toList()));
        }
        candidates = new Universe(names);
        profiles = isTooLarge() ? known : known.updated(calendar, windowStart(), asOf, candidates);
    }

    /** The last trading day of the period. */
    public LocalDate asOf() {
        return window.get(window.size() - 1).date();
    }

    /** The first trading day of the window. */
    public LocalDate windowStart() {
        return window.get(0).date();
    }

    /** The last calendar day of the period. */
    public LocalDate periodEnd() {
        return periodEnd;
    }

    /** The decision to give no weights, for a reason that only the caller can know. */
    public Decision withhold(String reason) {
        return skip(Advisory.Code.REBALANCE_SKIPPED, reason);
    }

    /** Runs the estimator. If it fails there are no weights, and the decision says why. */
    public Decision decide() {
        if (window.size() < mandate.window()) {
            return skip(
                    held.isEmpty() ? Advisory.Code.WARMING_UP : Advisory.Code.REBALANCE_SKIPPED,
                    "the window needs " + mandate.window() + " trading days and has " + window.size());
        }
        try {
            Rebalance rebalance = rebalance();
            return new Decision(
                    Optional.of(rebalance),
                    RebalanceReview.of(
                            rebalance, mandate, ForcedExits.of(held, rebalance.exclusions()), unmatched(rebalance)));
        } catch (EstimationException e) {
            return skip(Advisory.Code.REBALANCE_SKIPPED, String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            // One portfolio's estimator, which may be a user's own, must not stop the others.
            return skip(Advisory.Code.REBALANCE_SKIPPED, mandate.estimator().name() + " failed with " + e);
        }
    }

    private Rebalance rebalance() {
        if (isTooLarge()) {
            throw new EstimationException("the window has " + Phrases.count(candidates.size(), "instrument")
                    + ", and the limit is " + Bounds.INSTRUMENTS_PER_PORTFOLIO);
        }
        Map<Instrument, Exclusion> exclusions = mandate.eligibility()
                .exclusions(candidates.instruments(), candidates.returnsOn(window), window, mandate.lead(), profiles);
        Universe eligible = candidates.without(exclusions.keySet());
        if (eligible.size() < 2) {
            throw new EstimationException(
                    "only " + eligible.size() + " of " + Phrases.count(candidates.size(), "instrument")
                            + " can be held, and 2 are needed" + RebalanceReview.tally(exclusions));
        }
        // A holding that has vanished from the window altogether needs a reason too.
        Set<Instrument> seen = new HashSet<>(candidates.instruments());
        held.keySet().stream()
                .filter(instrument -> !seen.contains(instrument))
                .forEach(instrument -> exclusions.put(
                        instrument,
                        mandate.markets().contains(instrument.market())
                                        && !mandate.eligibility().isListedOut(instrument)
                                ? Exclusion.STOPPED_REPORTING
                                : Exclusion.BY_LIST));
        ForcedExits exits = ForcedExits.of(held, exclusions);
        if (exits.share() > mandate.get(PortfolioSettings.MAX_EXIT)) {
            throw new EstimationException(
                    exits + ", and max-exit allows " + Phrases.percent(mandate.get(PortfolioSettings.MAX_EXIT)));
        }
        ReturnWindow returns = ReturnWindow.lastDaysOf(eligible.returnsOn(history), window.size());
        Estimate estimate = mandate.isLimited()
                ? mandate.estimator().estimate(returns, mandate.limits().on(eligible.instruments(), profiles, held))
                : mandate.estimator().estimate(returns);
        return new Rebalance(asOf(), eligible, estimate, positions(eligible, returns, estimate.weights()), exclusions);
    }

    private List<Position> positions(Universe eligible, ReturnWindow returns, double[] weights) {
        if (weights.length != eligible.size()) {
            throw new EstimationException(
                    "the estimator gave " + weights.length + " weights for " + eligible.size() + " instruments");
        }
        double[] riskShares = PrincipalComponents.of(returns).riskShares(weights);
        Map<Instrument, Double> leaving = new LinkedHashMap<>(held);
        List<Position> positions = new ArrayList<>();
        for (int i = 0; i < weights.length; i++) {
            Instrument instrument = eligible.instruments().get(i);
            positions.add(new Position(
                    instrument,
                    profiles.sector(instrument),
                    weights[i],
                    requireNonNullElse(leaving.remove(instrument), 0.0),
                    riskShares[i]));
        }
        leaving.forEach((instrument, weight) ->
                positions.add(new Position(instrument, profiles.sector(instrument), 0, weight, 0)));
        return positions;
    }

    /** The settings that have nothing to act on: most likely misspelt, or the feed gives no sectors. */
    private List<String> unmatched(Rebalance rebalance) {
        List<String> settings = new ArrayList<>(mandate.limits()
                .unmatched(candidates.instruments(), rebalance.exclusions().keySet(), profiles));
        settings.addAll(mandate.eligibility().unmatched(candidates.instruments()));
        return settings;
    }

    private boolean isTooLarge() {
        return candidates.size() > Bounds.INSTRUMENTS_PER_PORTFOLIO;
    }

    private Decision skip(Advisory.Code code, String reason) {
        String message = "No rebalance as of " + asOf() + ": " + reason + "."
                + (held.isEmpty() ? "" : " Earlier weights stand.");
        return new Decision(Optional.empty(), List.of(new Advisory(code, asOf(), message)));
    }

    Profiles profiles() {
        return profiles;
    }
}
