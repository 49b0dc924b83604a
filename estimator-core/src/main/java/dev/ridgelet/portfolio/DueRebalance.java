package dev.ridgelet.portfolio;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.estimator.Constraints;
import dev.ridgelet.estimator.Estimate;
import dev.ridgelet.estimator.EstimationException;
import dev.ridgelet.estimator.PrincipalComponents;
import dev.ridgelet.estimator.ReturnWindow;
import dev.ridgelet.internal.Internal;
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
import java.util.function.BiConsumer;

/**
 * A rebalance with all its inputs gathered. It shares nothing with its portfolio, so {@link #decide} may run on any
 * thread, take as long as it needs, and be repeated after a crash with the same result.
 *
 * <p>Not for new use: it is public for Ridgelet's own service.
 */
@Internal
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

    /** Runs the estimator. If it fails there are no weights, and the decision says why. A surprise goes to the platform's log. */
    public Decision decide() {
        return decide((message, failure) ->
                System.getLogger(DueRebalance.class.getName()).log(System.Logger.Level.ERROR, message, failure));
    }

    /**
     * The same, with a log of the caller's. No exception is thrown, since one portfolio must not stop the others.
     *
     * @param log gets each unexpected exception, with the sentence that the decision has for it
     */
    public Decision decide(BiConsumer<String, Throwable> log) {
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
            return withhold(String.valueOf(e.getMessage()));
        } catch (EstimatorCrash e) {
            return crashed(mandate.estimator().name(), requireNonNull(e.getCause()), log);
        } catch (RuntimeException e) {
            return crashed("Ridgelet's own code, not the estimator,", e, log);
        }
    }

    private Decision crashed(String culprit, Throwable failure, BiConsumer<String, Throwable> log) {
        Decision decision = withhold(culprit + " failed with " + failure + ". The log has the stack trace");
        log.accept(mandate.id() + ": " + decision.advisories().get(0).message(), failure);
        return decision;
    }

    /** Marks an exception as the estimator's, which may be a user's own. */
    private static final class EstimatorCrash extends RuntimeException {
        EstimatorCrash(RuntimeException cause) {
            super(cause);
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
        List<Instrument> instruments = eligible.instruments();
        ReturnWindow returns = ReturnWindow.lastDaysOf(eligible.returnsOn(history), window.size())
                .withNames(instruments.stream().map(Instrument::name).toList())
                .withMarkets(instruments.stream().map(Instrument::market).toList())
                .withHoldings(instruments.stream()
                        .mapToDouble(instrument -> held.getOrDefault(instrument, 0.0))
                        .toArray());
        Estimate estimate = checkedEstimate(returns, mandate.limits().on(instruments, profiles, held));
        return new Rebalance(asOf(), eligible, estimate, positions(eligible, returns, estimate.weights()), exclusions);
    }

    private Estimate checkedEstimate(ReturnWindow returns, Constraints limits) {
        Estimate estimate;
        try {
            estimate = requireNonNull(
                    mandate.isLimited()
                            ? mandate.estimator().estimate(returns, limits)
                            : mandate.estimator().estimate(returns),
                    "the estimate is null");
        } catch (EstimationException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new EstimatorCrash(e);
        }
        double[] weights = estimate.weights();
        if (weights.length != returns.instruments()) {
            throw new EstimationException(
                    "the estimator gave " + weights.length + " weights for " + returns.instruments() + " instruments");
        }
        List<String> broken = limits.brokenBy(weights);
        if (!broken.isEmpty()) {
            throw new EstimationException(
                    "the weights of " + mandate.estimator().name() + " break " + Phrases.list(broken));
        }
        return estimate;
    }

    private List<Position> positions(Universe eligible, ReturnWindow returns, double[] weights) {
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
