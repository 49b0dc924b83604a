package dev.ridgelet.portfolio.internal.rebalance;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.MarketView;
import dev.ridgelet.market.internal.history.Rates;
import dev.ridgelet.portfolio.Exclusion;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.calendar.PortfolioCalendar;
import dev.ridgelet.portfolio.internal.limits.Restrictions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Makes a published rebalance again from what was recorded, checks that nothing differs, and says why it came out so. */
public record Explanation(String id, DueRebalance due, Rebalance rebalance) {
    /** How far a later release, with quicker arithmetic, may move a weight, or a forecast in proportion. */
    static final double ROUNDING = 1e-9;

    /** The rebalance as it was due. Throws {@link BadInputException}, with a sentence for an operator, if it cannot be made again. */
    public static DueRebalance restore(
            String id, RebalanceRecord record, String portfolio, Function<String, MarketHistory> markets) {
        RebalanceInputs inputs;
        try {
            inputs = RebalanceInputs.fromBytes(portfolio, record.inputs());
        } catch (IllegalArgumentException | BadInputException e) {
            throw new BadInputException(
                    id + " was made with a setting that cannot be restored: " + e.getMessage() + ".");
        }
        Map<String, MarketView> views = new HashMap<>();
        record.readings().forEach((market, reading) -> {
            if (!reading.isStoredIn(markets.apply(market))) {
                throw new BadInputException("The days of " + market + " that " + id + " used are no longer stored.");
            }
            views.put(market, markets.apply(market).view(MarketHistory.NEVER, reading.sequence()));
        });
        PortfolioCalendar calendar =
                PortfolioCalendar.of(inputs.mandate(), views, Optional.ofNullable(views.get(Rates.MARKET)));
        return new DueRebalance(inputs, Optional.empty(), calendar, inputs.asOf(), Optional.empty());
    }

    /** A sentence on how closely it was made again. Throws {@link BadInputException} with one if it differs. */
    public String compareWith(RebalanceRecord record) {
        double distance = rebalance.solution().toHoldings().distanceTo(record.target());
        double forecastGap = Math.abs(rebalance.solution().forecastVariance() - record.forecastVariance());
        if (!(distance <= ROUNDING && forecastGap <= ROUNDING * record.forecastVariance())) {
            throw new BadInputException(id + " DIFFERS from what was published, in "
                    + (distance <= ROUNDING
                            ? "its risk forecast"
                            : Double.isInfinite(distance) ? "its instruments" : "a weight by " + distance)
                    + ".");
        }
        return id + " was made again, and is the same "
                + (distance == 0 && forecastGap == 0 ? "bit for bit. " : "to within 1e-9. ");
    }

    /** An answer with a row of headings, and then rows of text and numbers. */
    public static Outcome showing(String message, List<List<Object>> table) {
        return new Outcome(true, message, Optional.empty(), Optional.empty(), table, List.of());
    }

    /** Those that can be asked about. */
    public Set<Instrument> instruments() {
        Set<Instrument> known = new HashSet<>(rebalance.exclusions().keySet());
        rebalance.positions().forEach(position -> known.add(position.instrument()));
        return known;
    }

    public Outcome overview(String opening) {
        return showing(
                opening + "It used the days from "
                        + due.windowStart() + " to " + due.asOf() + " as its window. "
                        + rebalance
                                .reportId()
                                .map(report -> "It started from the report " + report + ". ")
                                .orElse("")
                        + rebalance.universeSize() + " instruments were eligible, and "
                        + rebalance.exclusions().size() + " left out" + Selection.tally(rebalance.exclusions()) + ". "
                        + (rebalance.bindingLimits().isEmpty()
                                ? "No limit was binding."
                                : "These limits were binding: " + Phrases.list(rebalance.bindingLimits()) + "."),
                settings());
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

    public Outcome describe(String opening, Instrument instrument) {
        Position position = rebalance.positions().stream()
                .filter(one -> one.instrument().equals(instrument))
                .findFirst()
                .orElse(new Position(instrument, "", 0, 0, 0));
        Allocation allocation = due.allocation(new SharedWindows(0));
        String reason = reason(position, allocation);
        double[] own = Arrays.stream(due.returnsOf(instrument))
                .map(value -> Double.isNaN(value) ? 0 : value)
                .toArray();
        // The eligible instruments' mean return on each day.
        double[] market = IntStream.range(0, own.length)
                .mapToDouble(
                        t -> Arrays.stream(allocation.returns.day(t)).average().orElseThrow())
                .toArray();
        List<String> facts = due.inputs().facts().describe(instrument);
        double volatility = Math.sqrt(rebalance.solution().daysAYear() * meanProduct(own, own));
        double beta = meanProduct(own, market) / meanProduct(market, market);
        return showing(
                opening + instrument.qualifiedName()
                        + " has a weight of " + Phrases.percent(position.weight()) + ": " + reason
                        + "." + (facts.isEmpty() ? "" : " Its facts were: " + String.join(", ", facts) + "."),
                List.of(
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
        List<String> bounds = allocation.boundsOn(
                instrument, position.weight(), rebalance.solution().estimate());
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
        List<String> sums = allocation
                .sumsWith(instrument)
                .filter(rebalance.bindingLimits()::contains)
                .toList();
        String under = sums.isEmpty() ? "" : ", under a shared limit (" + String.join(", ", sums) + ")";
        if (!bounds.isEmpty()) {
            return "at a bound (" + String.join(", ", bounds) + ")" + under;
        }
        List<String> brakes =
                allocation.brakes().filter(rebalance.bindingLimits()::contains).toList();
        return position.trade() == 0 && !brakes.isEmpty()
                ? "not traded (" + String.join(", ", brakes) + ")"
                : "chosen by the estimator" + under;
    }

    /** With no demeaning, as in the method. */
    private static double meanProduct(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(t -> a[t] * b[t])
                .average()
                .orElseThrow();
    }
}
