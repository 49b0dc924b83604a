package dev.ridgelet.portfolio.internal.rebalance;

import dev.ridgelet.estimator.EstimationException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.portfolio.Exclusion;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.calendar.TradingDay;
import dev.ridgelet.portfolio.internal.limits.Parent;
import dev.ridgelet.portfolio.internal.limits.SolverRules;
import dev.ridgelet.portfolio.internal.names.Names;
import dev.ridgelet.portfolio.internal.names.Universe;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Which instruments a rebalance may weight, and why each of the others is left out. */
final class Selection {
    /** Whether the data is at fault, rather than the portfolio's own choice. */
    private static final Set<Exclusion> FORCED = EnumSet.of(
            Exclusion.STOPPED_REPORTING,
            Exclusion.NEWLY_LISTED,
            Exclusion.GAPS,
            Exclusion.STALE,
            Exclusion.NO_MARKET_CAP);

    final Universe eligible;
    final Map<Instrument, Exclusion> exclusions = new LinkedHashMap<>();

    /**
     * Holdings that may not be traded, and that the estimator cannot be shown, as when a halt has left them without returns.
     * They keep their weights, and the estimator shares out the rest of the book.
     */
    final Map<Instrument, Double> kept = new LinkedHashMap<>();

    /** The share of the gross exposure that is closed for want of good data. For an empty book, it is the share of the instruments. */
    final double forcedOut;

    private final Map<Instrument, Exclusion> forced = new HashMap<>();
    private final RebalanceInputs inputs;
    private final Mandate mandate;
    private final Set<String> included;
    private final Set<String> excluded;

    /** Throws {@link EstimationException} if there can be no weights. */
    Selection(RebalanceInputs inputs, Universe candidates, List<TradingDay> window) {
        this.inputs = inputs;
        mandate = inputs.mandate();
        included = Set.copyOf(mandate.get(PortfolioSettings.INCLUDE));
        excluded = Set.copyOf(mandate.get(PortfolioSettings.EXCLUDE));
        inputs.facts().parent().flaw(inputs.facts(), mandate.markets()).ifPresent(flaw -> {
            throw new EstimationException(flaw);
        });
        judge(candidates, window);
        eligible = candidates.without(exclusions.keySet());
        if (eligible.size() < 2) {
            throw new EstimationException(
                    "only " + eligible.size() + " of " + Phrases.count(candidates.size(), "instrument")
                            + " can be held, and 2 are needed" + tally(exclusions));
        }
        excludeVanishedHoldings(candidates);
        inputs.restrictions().rules().forEach((instrument, rule) -> {
            if (rule == Restriction.NO_TRADE && held(instrument) != 0 && exclusions.remove(instrument) != null) {
                kept.put(instrument, held(instrument));
            }
        });
        if (!(SolverRules.roomBeside(kept) > 0)) {
            throw new EstimationException("the holdings that may not be traded make up the whole book");
        }
        forcedOut = findForcedExits(candidates);
        if (forcedOut > mandate.get(PortfolioSettings.MAX_EXIT)) {
            throw new EstimationException(forcedExits() + ", and max-exit allows "
                    + Phrases.percent(mandate.get(PortfolioSettings.MAX_EXIT)));
        }
    }

    private double held(Instrument instrument) {
        return inputs.held().getOrDefault(instrument, 0.0);
    }

    private void judge(Universe candidates, List<TradingDay> window) {
        double[][] returns = TradingDay.returnsOf(candidates, window);
        int largest = mandate.get(PortfolioSettings.LARGEST);
        int mostSilentDays = mandate.get(PortfolioSettings.MAX_SILENT_DAYS);
        double leadCoverage = mandate.get(PortfolioSettings.LEAD_COVERAGE);
        double followerCoverage = mandate.get(PortfolioSettings.FOLLOWER_COVERAGE);
        int[] seen = new int[candidates.size()];
        int[] zeros = new int[candidates.size()];
        for (double[] day : returns) {
            count(day, seen, zeros);
        }
        List<Instrument> passed = new ArrayList<>();
        for (int i = 0; i < candidates.size(); i++) {
            Instrument instrument = candidates.instruments().get(i);
            Exclusion reason = byChoice(instrument);
            if (reason == null) {
                reason = isBarred(instrument)
                        ? Exclusion.RESTRICTED
                        : flaw(
                                returns,
                                i,
                                seen[i],
                                zeros[i],
                                instrument.market().equals(mandate.lead()) ? leadCoverage : followerCoverage);
            }
            if (reason == null && silentDays(returns, i, window, instrument.market()) > mostSilentDays) {
                reason = Double.isNaN(returns[returns.length - 1][i]) ? Exclusion.STOPPED_REPORTING : Exclusion.STALE;
            }
            if (reason == null && largest > 0 && Double.isNaN(inputs.facts().number(Fact.MARKET_CAP, instrument))) {
                reason = Exclusion.NO_MARKET_CAP;
            }
            if (reason == null) {
                passed.add(instrument);
            } else {
                exclusions.put(instrument, reason);
            }
        }
        if (largest > 0) {
            // The sort is stable, so ties go by market and name.
            passed.sort(Comparator.comparingDouble(instrument -> -inputs.facts().number(Fact.MARKET_CAP, instrument)));
            passed.stream().skip(largest).forEach(instrument -> exclusions.put(instrument, Exclusion.NOT_LARGEST));
        }
    }

    /** Why the mandate does not want it, whatever its data. */
    private @Nullable Exclusion byChoice(Instrument instrument) {
        Parent parent = inputs.facts().parent();
        return isListedOut(instrument)
                ? Exclusion.BY_LIST
                : parent.isSet() && parent.weightOf(instrument) == 0 ? Exclusion.NOT_IN_PARENT : null;
    }

    private boolean isListedOut(Instrument instrument) {
        return (!excluded.isEmpty() && !Collections.disjoint(excluded, Names.spellings(instrument)))
                || (!included.isEmpty() && Collections.disjoint(included, Names.spellings(instrument)));
    }

    /** A holding that may not be traded is best left in the window, where the others can hedge it. That takes limits. */
    private boolean isBarred(Instrument instrument) {
        return inputs.restrictions().has(instrument, Restriction.EXIT)
                || (inputs.restrictions().has(instrument, Restriction.NO_TRADE)
                        && (held(instrument) == 0 || !mandate.estimator().takesConstraints()));
    }

    /** On how many days since the instrument last moved its market has traded. */
    private static int silentDays(double[][] returns, int column, List<TradingDay> window, String market) {
        int silent = 0;
        for (int t = returns.length - 1; t >= 0 && !(Math.abs(returns[t][column]) > 0); t--) {
            silent += window.get(t).of(market).size() > 0 ? 1 : 0;
        }
        return silent;
    }

    private static void count(double[] day, int[] seen, int[] zeros) {
        for (int i = 0; i < day.length; i++) {
            seen[i] += Double.isNaN(day[i]) ? 0 : 1;
            zeros[i] += day[i] == 0 ? 1 : 0;
        }
    }

    private static @Nullable Exclusion flaw(double[][] returns, int column, int seen, int zeros, double coverage) {
        int days = returns.length;
        // The allowance keeps a product such as 0.55 × 20 from rounding up past 11.
        if (seen >= coverage * days - 1e-9) {
            return 2 * zeros > seen ? Exclusion.STALE : null;
        }
        if (Double.isNaN(returns[days - 1][column])) {
            return Exclusion.STOPPED_REPORTING;
        }
        int first = 0;
        while (Double.isNaN(returns[first][column])) {
            first++;
        }
        return seen == days - first ? Exclusion.NEWLY_LISTED : Exclusion.GAPS;
    }

    /** A holding that is no longer in the window at all needs a reason too. */
    private void excludeVanishedHoldings(Universe candidates) {

        for (Instrument instrument : inputs.held().keySet()) {
            if (!candidates.has(instrument)) {
                boolean listed = mandate.markets().contains(instrument.market()) && !isListedOut(instrument);
                Exclusion unheard = inputs.book().strangers().contains(instrument)
                        ? Exclusion.NOT_IN_FEED
                        : Exclusion.STOPPED_REPORTING;
                boolean exiting = inputs.restrictions().has(instrument, Restriction.EXIT);
                exclusions.put(instrument, !listed ? Exclusion.BY_LIST : exiting ? Exclusion.RESTRICTED : unheard);
            }
        }
    }

    private double findForcedExits(Universe candidates) {
        Map<Instrument, Double> stakes = inputs.held().isEmpty() ? new LinkedHashMap<>() : inputs.held();
        if (stakes.isEmpty()) {
            candidates.instruments().stream()
                    .filter(instrument -> byChoice(instrument) == null)
                    .forEach(instrument -> stakes.put(instrument, 1.0));
        }
        double gross = 0;
        double leaving = 0;
        for (Map.Entry<Instrument, Double> stake : stakes.entrySet()) {
            Exclusion reason = exclusions.get(stake.getKey());
            gross += Math.abs(stake.getValue());
            if (reason != null && FORCED.contains(reason)) {
                forced.put(stake.getKey(), reason);
                leaving += Math.abs(stake.getValue());
            }
        }
        return gross > 0 ? leaving / gross : 0;
    }

    /** {@link #forcedOut} in words. */
    String forcedExits() {
        return Phrases.percent(forcedOut)
                + (inputs.held().isEmpty()
                        ? " of the instruments are not eligible"
                        : " of the gross exposure is in holdings that are no longer eligible")
                + tally(forced);
    }

    /** " (stale: 3, gaps: 1)", or nothing. */
    static String tally(Map<Instrument, Exclusion> exclusions) {
        Map<Exclusion, Integer> counts = new EnumMap<>(Exclusion.class);
        exclusions.values().forEach(reason -> counts.merge(reason, 1, Integer::sum));
        return counts.isEmpty()
                ? ""
                : counts.entrySet().stream()
                        .map(count -> count.getKey().words() + ": " + count.getValue())
                        .collect(Collectors.joining(", ", " (", ")"));
    }
}
