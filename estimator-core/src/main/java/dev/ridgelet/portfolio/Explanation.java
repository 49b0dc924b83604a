package dev.ridgelet.portfolio;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.MarketHistory;
import dev.ridgelet.market.MarketView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes a published rebalance again from what was recorded, checks that nothing differs, and says why it came out so. */
final class Explanation {
    /** How far a later release, with quicker arithmetic, may move a weight, or a forecast in proportion. */
    private static final double ROUNDING = 1e-9;

    private final String id;
    private final DueRebalance due;
    private final Rebalance rebalance;

    private Explanation(String id, DueRebalance due, Rebalance rebalance) {
        this.id = id;
        this.due = due;
        this.rebalance = rebalance;
    }

    static Controls.Job of(String id, RebalanceRecord record, Portfolio portfolio, Optional<String> instrument) {
        RebalanceInputs inputs;
        try {
            inputs = record.inputs(portfolio.mandate().id());
        } catch (IllegalArgumentException | BadInputException e) {
            return Controls.Job.refused(
                    id + " was made with a setting that cannot be restored: " + e.getMessage() + ".");
        }
        Map<String, MarketView> views = new HashMap<>();
        for (Map.Entry<String, RebalanceRecord.Reading> market :
                record.readings().entrySet()) {
            MarketHistory history = portfolio.feeds().history(market.getKey());
            if (!market.getValue().isStoredIn(history)) {
                return Controls.Job.refused(
                        "The days of " + market.getKey() + " that " + id + " used are no longer stored.");
            }
            views.put(
                    market.getKey(),
                    history.view(MarketHistory.NEVER, market.getValue().sequence()));
        }
        DueRebalance due = new DueRebalance(
                inputs,
                new PortfolioCalendar(requireNonNull(views.get(inputs.mandate().lead())), views),
                inputs.asOf(),
                Optional.empty());
        return log -> {
            Decision decision = due.decide(log, new SharedWindows(0));
            Outcome outcome = decision.rebalance()
                    .map(again -> new Explanation(id, due, again).compareWith(record, instrument))
                    .orElseGet(() -> Outcome.refused(id + " DIFFERS from what was published. "
                            + decision.advisories().get(0).message()));
            return () -> outcome.about(id);
        };
    }

    private Outcome compareWith(RebalanceRecord record, Optional<String> instrument) {
        double distance = rebalance.toHoldings().distanceTo(record.target());
        double forecastGap = Math.abs(rebalance.forecastVariance() - record.forecastVariance());
        if (!(distance <= ROUNDING && forecastGap <= ROUNDING * record.forecastVariance())) {
            return Outcome.refused(id + " DIFFERS from what was published, in "
                    + (distance <= ROUNDING
                            ? "its risk forecast"
                            : Double.isInfinite(distance) ? "its instruments" : "a weight by " + distance)
                    + ".");
        }
        String same = id + " was made again, and is the same "
                + (distance == 0 && forecastGap == 0 ? "bit for bit. " : "to within 1e-9. ");
        if (instrument.isEmpty()) {
            return Outcome.done(same + overview()).showing(settings());
        }
        Set<Instrument> known = new HashSet<>(rebalance.exclusions().keySet());
        rebalance.positions().forEach(position -> known.add(position.instrument()));
        return Controls.withOne(
                instrument.get(),
                known,
                "had no return in the window of " + id + ", and was not held",
                found -> describe(same, found));
    }

    private String overview() {
        return "It used the days from " + due.windowStart() + " to " + due.asOf() + " as its window. "
                + rebalance
                        .reportId()
                        .map(report -> "It started from the report " + report + ". ")
                        .orElse("")
                + rebalance.universeSize() + " instruments were eligible, and "
                + rebalance.exclusions().size() + " left out" + RebalanceReview.tally(rebalance.exclusions()) + ". "
                + (rebalance.bindingLimits().isEmpty()
                        ? "No limit was binding."
                        : "These limits were binding: " + Phrases.list(rebalance.bindingLimits()) + ".");
    }

    private List<List<Object>> settings() {
        Mandate mandate = due.inputs().mandate();
        List<List<Object>> rows = new ArrayList<>(List.of(
                List.of("setting", "value"),
                List.of("estimator", mandate.estimator().name()),
                List.of("window", Integer.toString(mandate.window()))));
        rebalance.settings().forEach((name, value) -> rows.add(List.of(name, value)));
        return rows;
    }

    private Outcome describe(String same, Instrument instrument) {
        Position position = rebalance.positions().stream()
                .filter(one -> one.instrument().equals(instrument))
                .findFirst()
                .orElse(new Position(instrument, "", 0, 0, 0));
        Allocation allocation = due.allocation(new SharedWindows(0));
        String reason = reason(position, allocation);
        double[] own = Arrays.stream(due.returnsOf(instrument))
                .map(value -> Double.isNaN(value) ? 0 : value)
                .toArray();
        double[] market = allocation.marketReturns();
        double volatility = Math.sqrt(RiskTracker.DAYS_A_YEAR * meanProduct(own, own));
        double beta = meanProduct(own, market) / meanProduct(market, market);
        return Outcome.done(same + instrument.qualifiedName() + " has a weight of " + Phrases.percent(position.weight())
                        + ": " + reason + ".")
                .showing(List.of(
                        List.of(
                                "market",
                                "instrument",
                                "weight",
                                "previous_weight",
                                "reason",
                                "volatility",
                                "beta",
                                "risk_share"),
                        List.of(
                                instrument.market(),
                                instrument.name(),
                                position.weight(),
                                position.previousWeight(),
                                reason,
                                volatility,
                                beta,
                                position.riskShare())));
    }

    private String reason(Position position, Allocation allocation) {
        Instrument instrument = position.instrument();
        Exclusion exclusion = rebalance.exclusions().get(instrument);
        Optional<Restriction> rule = due.inputs().restrictions().on(instrument);
        List<String> bounds = allocation.boundsOn(instrument, position.weight());
        if (rule.isPresent()
                && (exclusion == Exclusion.RESTRICTED
                        || (exclusion == null
                                && (rule.get() == Restriction.NO_TRADE
                                        || bounds.contains(Restrictions.nameOf(instrument)))))) {
            return "restricted (" + rule.get() + ")";
        }
        if (exclusion != null) {
            return "excluded (" + exclusion.words() + ")";
        }
        if (!bounds.isEmpty()) {
            return "at a bound (" + String.join(", ", bounds) + ")";
        }
        List<String> brakes = Stream.of("max-turnover", "trade-hurdle")
                .filter(rebalance.bindingLimits()::contains)
                .toList();
        return position.trade() == 0 && !brakes.isEmpty()
                ? "not traded (" + String.join(", ", brakes) + ")"
                : "chosen by the estimator";
    }

    /** With no demeaning, as in the method. */
    private static double meanProduct(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(t -> a[t] * b[t])
                .average()
                .orElseThrow();
    }
}
