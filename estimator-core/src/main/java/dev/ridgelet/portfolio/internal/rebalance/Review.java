package dev.ridgelet.portfolio.internal.rebalance;

import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.estimator.ReturnWindow;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.portfolio.Exclusion;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.internal.calendar.TradingDay;
import dev.ridgelet.portfolio.internal.limits.Facts;
import dev.ridgelet.portfolio.internal.limits.Limit;
import dev.ridgelet.portfolio.internal.names.Names;
import dev.ridgelet.portfolio.internal.names.Universe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a person should hear about a set of new weights. */
final class Review {
    private static final double CONCENTRATED = 0.10;
    private static final double MASS_EXIT = 0.25;
    private static final int FROZEN_DAYS = 3;

    /** Well above the 2 to 5 that the estimators usually give on 500 stocks. */
    private static final double LEVERAGED = 8;

    /** Within this factor of N = T, theory gives at least five times the least possible variance. */
    private static final double NEAR = 1.25;

    /** As a share of a typical instrument's variance. */
    private static final double NO_VARIANCE = 1e-6;

    private final Rebalance rebalance;
    private final Allocation allocation;
    private final Mandate mandate;
    private final List<Advisory> advisories = new ArrayList<>();

    Review(Rebalance rebalance, Allocation allocation) {
        this.rebalance = rebalance;
        this.allocation = allocation;
        mandate = allocation.inputs.mandate();
    }

    List<Advisory> of(List<Instrument> candidates, List<TradingDay> window) {
        String estimator = mandate.estimator().name();
        rebalance
                .diagnostics()
                .fallback()
                .ifPresent(
                        reason -> add(Advisory.Code.ESTIMATOR_FALLBACK, estimator + " did not apply: " + reason + "."));
        if (mandate.estimator().historyDays() == 0 || Estimators.takesTau(mandate.estimator())) {
            checkShape(rebalance.universeSize(), mandate.window());
        }
        checkConcentration();
        checkCurrencies();
        allocation
                .inputs
                .book()
                .doubt()
                .ifPresent(doubt -> add(
                        Advisory.Code.SUSPECT_REPORT, "The weights start from a report that may be wrong. " + doubt));
        if (rebalance.gross() > LEVERAGED) {
            add(
                    Advisory.Code.HIGH_LEVERAGE,
                    "Gross exposure is " + Phrases.percent(rebalance.gross())
                            + " of the book. Bound it with max-gross.");
        }
        checkSettingsAreMatched(candidates);
        rebalance
                .solution()
                .active()
                .ifPresent(active -> addIfAny(
                        Advisory.Code.MEMBER_WITHOUT_RETURNS,
                        Phrases.percent(active.uncovered()) + " of the weight of "
                                + active.parent().name() + " has no returns in the window, and cannot be held",
                        List.copyOf(active.withoutReturns().keySet())));
        allocation
                .raisedTurnover()
                .ifPresent(least -> add(
                        Advisory.Code.TURNOVER_LIMIT_RAISED,
                        "No weights meet the other limits within max-turnover, so it was raised for this rebalance from "
                                + Phrases.percent(mandate.get(PortfolioSettings.MAX_TURNOVER)) + " to "
                                + Phrases.percent(least) + ", the least that will do."));
        if (hasLostZeroVariance()) {
            add(
                    Advisory.Code.NO_ZERO_VARIANCE,
                    "The limits allow no zero-variance portfolio, so " + estimator + " minimises the variance of only "
                            + mandate.window()
                            + " days, and its risk model has no say. For less risk and far fewer trades, use the estimator adaptive-factor with trade-hurdle 0.1, or set a larger tau.");
        }
        if (allocation.selection.forcedOut > MASS_EXIT) {
            add(
                    Advisory.Code.MASS_EXIT,
                    allocation.selection.forcedExits()
                            + ". Check the feed before trading; max-exit withholds such weights.");
        }
        checkPricesMove(window);
        checkMembership();
        return List.copyOf(advisories);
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

    private void checkCurrencies() {
        if (rebalance.solution().currencies().isEmpty()) {
            return;
        }
        List<String> codes = rebalance.positions().stream()
                .map(rebalance.solution()::currencyOf)
                .distinct()
                .sorted(Comparator.comparing(String::isEmpty).thenComparing(Comparator.naturalOrder()))
                .map(code -> code.isEmpty() ? "one that is not stated" : code)
                .toList();
        if (codes.size() > 1 && mandate.get(PortfolioSettings.CURRENCY).isEmpty()) {
            add(
                    Advisory.Code.MIXED_CURRENCIES,
                    "The instruments are in several currencies (" + Phrases.list(codes)
                            + "), and nothing is converted, so the figures are those of a hedge that costs nothing. Give the portfolio a currency, and rates.");
        }
    }

    private Stream<Instrument> held() {
        return rebalance.positions().stream()
                .filter(position -> position.weight() != 0)
                .map(Position::instrument);
    }

    /** A setting with nothing to act on is most likely misspelt, or the feed does not give its fact. */
    private void checkSettingsAreMatched(List<Instrument> candidates) {
        Facts facts = allocation.inputs.facts();
        List<String> unmatched = new ArrayList<>();
        Map<String, List<Instrument>> lacking = new TreeMap<>();
        List<Instrument> held = held().toList();
        for (Limit limit : Limit.of(mandate.limits())) {
            unmatched.addAll(limit.unmatched(candidates, rebalance.exclusions().keySet(), facts));
            lacking.putAll(limit.lacking(allocation.selection.eligible.instruments(), held, facts));
        }
        for (Setting<List<String>> list : List.of(PortfolioSettings.EXCLUDE, PortfolioSettings.INCLUDE)) {
            if (!mandate.get(list).isEmpty()) {
                new Names(candidates).unmatched(mandate.get(list)).forEach(name -> unmatched.add(list + " " + name));
            }
        }
        addIfAny(Advisory.Code.UNMATCHED_LIMIT, "These settings have no instrument in the window to act on", unmatched);
        lacking.forEach((words, instruments) -> addIfAny(Advisory.Code.UNMATCHED_LIMIT, words, instruments));
    }

    /**
     * Whether the limits alone have kept a Ridgelet portfolio at the paper's τ from having no variance in the window. That
     * variance then decides the weights, and Ω has no say.
     */
    private boolean hasLostZeroVariance() {
        ReturnWindow returns = allocation.returns;
        if (!Estimators.takesTau(mandate.estimator())
                || returns.instruments() <= returns.days()
                || rebalance.bindingLimits().isEmpty()) {
            return false;
        }
        double own = 0;
        double typical = 0;
        for (int t = 0; t < returns.days(); t++) {
            double[] day = returns.day(t);
            double earned = IntStream.range(0, day.length)
                    .mapToDouble(i -> day[i] * rebalance.positions().get(i).weight())
                    .sum();
            own += earned * earned;
            typical += Arrays.stream(day).map(value -> value * value).average().orElseThrow();
        }
        return own > NO_VARIANCE * typical;
    }

    /** A feed may repeat the last price of a suspended stock, which gives returns of exactly 0. */
    private void checkPricesMove(List<TradingDay> window) {
        List<String> frozen = new ArrayList<>();
        Universe book = rebalance.solution().book();
        double[] last = window.get(window.size() - 1).returnsOf(book);
        Set<Instrument> still = new HashSet<>();
        for (int i = 0; i < last.length; i++) {
            if (!(Math.abs(last[i]) > 0)) {
                still.add(book.instruments().get(i));
            }
        }
        held().filter(still::contains).forEach(instrument -> {
            int zeros = 0;
            for (int t = window.size() - 1; t >= 0 && !(Math.abs(window.get(t).returnOf(instrument)) > 0); t--) {
                zeros += window.get(t).returnOf(instrument) == 0 ? 1 : 0;
            }
            if (zeros >= FROZEN_DAYS) {
                frozen.add(instrument + " (" + zeros + " days)");
            }
        });
        addIfAny(
                Advisory.Code.FROZEN_PRICE,
                "Held, although the price has not moved lately and may be suspended. Restrict it, or set max-silent-days",
                frozen);
    }

    private void checkMembership() {
        List<String> exits = new ArrayList<>();
        for (Position position : rebalance
                .positions()
                .subList(rebalance.universeSize(), rebalance.positions().size())) {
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
