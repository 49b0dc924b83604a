package dev.ridgelet.portfolio;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.estimator.EstimationException;
import dev.ridgelet.internal.Internal;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.DayReturns;
import dev.ridgelet.market.MarketView;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A rebalance with all its inputs gathered. It shares nothing with its portfolio, so {@link #decide} may run on any
 * thread, take as long as it needs, and be repeated after a crash with the same result.
 *
 * <p>Not for new use: it is public for Ridgelet's own service.
 */
@Internal
public final class DueRebalance implements Step {
    private static final int FROZEN_DAYS = 3;

    private final Mandate mandate;
    private final RebalanceInputs inputs;
    private final PortfolioCalendar calendar;
    private final LocalDate periodEnd;
    private final List<TradingDay> history;
    private final List<TradingDay> window;
    private final Universe candidates;
    private final Optional<String> obstacle;

    /** Takes any reason, known beforehand, why there can be no weights. */
    DueRebalance(RebalanceInputs known, PortfolioCalendar calendar, LocalDate periodEnd, Optional<String> obstacle) {
        this.mandate = known.mandate();
        this.calendar = calendar;
        this.periodEnd = periodEnd;
        this.obstacle = obstacle;
        LocalDate asOf = known.asOf();
        int depth = Math.max(mandate.window(), Math.min(mandate.estimator().historyDays(), Bounds.WINDOW_DAYS));
        history = calendar.estimable(asOf, depth);
        window = history.subList(Math.max(0, history.size() - mandate.window()), history.size());
        Map<String, List<String>> names = new LinkedHashMap<>();
        for (String market : mandate.markets()) {
            names.put(
                    market,
                    DayReturns.instrumentsOf(
                            window.stream().map(day -> day.of(market)).toList()));
        }
        candidates = new Universe(names);
        inputs = isTooLarge()
                ? known
                : known.withProfiles(known.profiles()
                        .updated(
                                calendar,
                                windowStart(),
                                asOf,
                                candidates,
                                known.restrictions().under(Restriction.NO_TRADE)));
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
        return decide(new SharedWindows(0));
    }

    /** The same decision, with any risk model that another portfolio has made already. */
    public Decision decide(SharedWindows windows) {
        return decide(
                (message, failure) ->
                        System.getLogger(DueRebalance.class.getName()).log(System.Logger.Level.ERROR, message, failure),
                windows);
    }

    /**
     * The same, with a log of the caller's. No exception is thrown, since one portfolio must not stop the others.
     *
     * @param log gets each unexpected exception, with the sentence that the decision has for it
     */
    public Decision decide(BiConsumer<String, Throwable> log, SharedWindows windows) {
        if (window.size() < mandate.window()) {
            return skip(
                    inputs.held().isEmpty() ? Advisory.Code.WARMING_UP : Advisory.Code.REBALANCE_SKIPPED,
                    "the window needs " + mandate.window() + " trading days and has " + window.size());
        }
        if (obstacle.isPresent()) {
            return withhold(obstacle.get());
        }
        try {
            Allocation allocation = allocation(windows);
            Rebalance rebalance = allocation.solve();
            return new Decision(
                    Optional.of(rebalance),
                    RebalanceReview.of(rebalance, mandate, allocation, unmatched(rebalance), frozenPrices(rebalance)));
        } catch (EstimationException e) {
            return withhold(String.valueOf(e.getMessage()));
        } catch (Allocation.EstimatorCrash e) {
            return crashed(mandate.estimator().name(), requireNonNull(e.getCause()), log);
        } catch (RuntimeException e) {
            return crashed("Ridgelet's own code, not the estimator,", e, log);
        }
    }

    /** About how much room {@link #prepare} takes. */
    public long preparedBytes() {
        return SharedWindows.bytesOf(candidates.size(), history.size());
    }

    /** Makes the risk model ahead of time, for any portfolio that will decide on the same window. */
    public void prepare(SharedWindows windows) {
        try {
            if (window.size() == mandate.window()) {
                allocation(windows).prepare();
            }
        } catch (RuntimeException e) {
            // Whoever decides will meet it again, and say so.
        }
    }

    private Decision crashed(String culprit, Throwable failure, BiConsumer<String, Throwable> log) {
        Decision decision = withhold(culprit + " failed with " + failure + ". The log has the stack trace");
        log.accept(mandate.id() + ": " + decision.advisories().get(0).message(), failure);
        return decision;
    }

    Allocation allocation(SharedWindows windows) {
        if (isTooLarge()) {
            throw new EstimationException("the window has " + Phrases.count(candidates.size(), "instrument")
                    + ", and the limit is " + Bounds.INSTRUMENTS_PER_PORTFOLIO);
        }
        return new Allocation(inputs, candidates, history, window, windows);
    }

    /** The positions whose latest returns are all exactly 0, as when a feed repeats the last price of a suspended stock. */
    private List<String> frozenPrices(Rebalance rebalance) {
        double[] last = candidates.returnsOn(window.get(window.size() - 1));
        Set<Instrument> still = IntStream.range(0, last.length)
                .filter(i -> !(Math.abs(last[i]) > 0))
                .mapToObj(candidates.instruments()::get)
                .collect(Collectors.toSet());
        List<String> frozen = new ArrayList<>();
        for (Position position : rebalance.positions()) {
            if (position.weight() != 0 && still.contains(position.instrument())) {
                double[] returns = returnsOf(position.instrument());
                long zeros = IntStream.iterate(
                                returns.length - 1, t -> t >= 0 && !(Math.abs(returns[t]) > 0), t -> t - 1)
                        .filter(t -> returns[t] == 0)
                        .count();
                if (zeros >= FROZEN_DAYS) {
                    frozen.add(position.instrument() + " (" + zeros + " days)");
                }
            }
        }
        return frozen;
    }

    /** One instrument's returns in the window, with gaps as NaN. */
    double[] returnsOf(Instrument instrument) {
        return window.stream()
                .mapToDouble(day -> day.of(instrument.market()).valuesOf(List.of(instrument.name()))[0])
                .toArray();
    }

    /** The settings that have nothing to act on: most likely misspelt, or the feed gives no sectors. */
    private List<String> unmatched(Rebalance rebalance) {
        List<String> settings = new ArrayList<>(mandate.limits()
                .unmatched(candidates.instruments(), rebalance.exclusions().keySet(), inputs.profiles()));
        settings.addAll(mandate.eligibility().unmatched(candidates.instruments()));
        return settings;
    }

    private boolean isTooLarge() {
        return candidates.size() > Bounds.INSTRUMENTS_PER_PORTFOLIO;
    }

    private Decision skip(Advisory.Code code, String reason) {
        String message = "No rebalance as of " + asOf() + ": " + reason + "."
                + (inputs.held().isEmpty() ? "" : " Earlier weights stand.");
        return new Decision(Optional.empty(), List.of(new Advisory(code, asOf(), message)));
    }

    RebalanceInputs inputs() {
        return inputs;
    }

    /** How far into each market's feed this has read. Unlike the rest, it reads the live histories, so only their thread may ask. */
    Map<String, RebalanceRecord.Reading> readings() {
        Map<String, RebalanceRecord.Reading> readings = new LinkedHashMap<>();
        LocalDate before = calendar.dayBefore(history.get(0).date());
        for (String market : mandate.markets()) {
            MarketView view = requireNonNull(calendar.views().get(market));
            readings.put(market, new RebalanceRecord.Reading(view.reachOf(before), view.lastSequence()));
        }
        return readings;
    }
}
