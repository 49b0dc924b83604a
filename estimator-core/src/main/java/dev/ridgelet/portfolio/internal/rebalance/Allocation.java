package dev.ridgelet.portfolio.internal.rebalance;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.estimator.Constraints;
import dev.ridgelet.estimator.Estimate;
import dev.ridgelet.estimator.EstimationException;
import dev.ridgelet.estimator.Estimator;
import dev.ridgelet.estimator.PrincipalComponents;
import dev.ridgelet.estimator.ReturnWindow;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Limits;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.internal.book.RebalanceId;
import dev.ridgelet.portfolio.internal.limits.Conflict;
import dev.ridgelet.portfolio.internal.limits.Limit;
import dev.ridgelet.portfolio.internal.limits.Rule;
import dev.ridgelet.portfolio.internal.limits.SolverRules;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.ServiceConfigurationError;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The problem that a rebalance puts to its estimator, and the way from the estimator's answer to the whole book. */
final class Allocation {
    /** Marks an exception as the estimator's, which may be a user's own. */
    static final class EstimatorCrash extends RuntimeException {
        EstimatorCrash(Throwable cause) {
            super(cause);
        }
    }

    /** On rare days the solver cannot verify an answer with next to no turnover to spare. It then gets the next of these. */
    private static final List<Double> SPARE_TURNOVER = List.of(0.0, 1e-4, 1e-3);

    final RebalanceInputs inputs;
    final Selection selection;
    final ReturnWindow returns;
    private final List<Instrument> eligible;
    private final double room;
    private final int daysAYear;
    private final Map<Instrument, String> currencies;
    private final SolverRules rules;
    private Constraints limits;
    private OptionalDouble raisedTurnover = OptionalDouble.empty();

    /** @param window of the eligible instruments */
    Allocation(
            RebalanceInputs inputs,
            Selection selection,
            ReturnWindow window,
            int daysAYear,
            Map<Instrument, String> currencies) {
        this.currencies = currencies;
        this.daysAYear = daysAYear;
        this.inputs = inputs;
        this.selection = selection;
        eligible = selection.eligible.instruments();
        room = SolverRules.roomBeside(selection.kept);
        rules = new SolverRules(eligible, inputs.held(), inputs.restrictions(), selection.kept);
        returns = window.withHoldings(rules.holdings());
        Limit.of(inputs.mandate().limits())
                .forEach(limit -> limit.obstacle(eligible, inputs.facts()).ifPresent(why -> {
                    throw new EstimationException(why);
                }));
        limits = rules.of(inputs.mandate().limits(), inputs.facts());
    }

    /** The turnover that {@link #solve} allowed in place of max-turnover, if no weights could meet that. */
    OptionalDouble raisedTurnover() {
        return raisedTurnover;
    }

    Rebalance solve(Predicate<Instrument> hasReturns) {
        Estimate estimate;
        try {
            estimate = yieldingEstimate();
        } catch (EstimationException e) {
            throw new Conflict(rules, stated()).refusal().orElse(e);
        }
        double[] weights = estimate.weights();
        double[] riskShares = PrincipalComponents.of(returns).riskShares(weights);
        Map<Instrument, Double> rest = new LinkedHashMap<>(inputs.held());
        List<Position> positions = new ArrayList<>();
        for (int i = 0; i < weights.length; i++) {
            double held = requireNonNullElse(rest.remove(eligible.get(i)), 0.0);
            // Scaling there and back must not leave a trade in the last digit.
            positions.add(position(
                    eligible.get(i), weights[i] == held / room ? held : weights[i] * room, held, riskShares[i]));
        }
        rest.forEach((instrument, held) ->
                positions.add(position(instrument, selection.kept.getOrDefault(instrument, 0.0), held, 0)));
        Map<String, String> settings = inputs.mandate().settings();
        settings.putAll(inputs.restrictions().settings());
        Solution solution = new Solution(
                inputs.asOf(),
                settings,
                eligible.size(),
                selection.eligible.with(selection.kept.keySet()),
                estimate,
                estimate.forecastVariance() * room * room,
                daysAYear,
                List.copyOf(positions),
                Collections.unmodifiableMap(selection.exclusions),
                inputs.book().reportId(),
                currencies,
                inputs.facts().parent().isSet()
                        ? Optional.of(ActiveWeights.of(inputs, positions, hasReturns))
                        : Optional.empty());
        return new Rebalance(
                solution, new RebalanceId(inputs.asOf(), 1).of(inputs.mandate().id()), Optional.empty(), false);
    }

    private List<Rule> stated() {
        return rules.rules(inputs.mandate().limits(), inputs.facts());
    }

    private Position position(Instrument instrument, double weight, double held, double riskShare) {
        return new Position(instrument, inputs.facts().word(Fact.SECTOR, instrument), weight, held, riskShare);
    }

    /** Exits, cash or drift can force more trades than max-turnover allows. Skipping would only leave more to trade the next time. */
    private Estimate yieldingEstimate() {
        EstimationException failure;
        try {
            return checkedEstimate();
        } catch (EstimationException e) {
            failure = e;
        }
        Limits own = inputs.mandate().limits();
        double allowed = own.get(PortfolioSettings.MAX_TURNOVER);
        if (inputs.held().isEmpty() || Double.isInfinite(allowed)) {
            throw failure;
        }
        double least = limits.leastDistance(PortfolioSettings.MAX_TURNOVER.name()) * room;
        for (double spare : SPARE_TURNOVER) {
            if (least + spare > allowed) {
                raisedTurnover = OptionalDouble.of(least + spare);
                limits = rules.of(own.withMaxTurnover(least + spare), inputs.facts());
                try {
                    return checkedEstimate();
                } catch (EstimationException e) {
                    failure = e;
                }
            }
        }
        throw failure;
    }

    private Estimate checkedEstimate() {
        Estimator estimator = inputs.mandate().estimator();
        boolean limited = !Limit.of(inputs.mandate().limits()).isEmpty()
                || eligible.stream().anyMatch(inputs.restrictions().rules()::containsKey);
        Estimate estimate;
        try {
            estimate = requireNonNull(
                    limited ? estimator.estimate(returns, limits) : estimator.estimate(returns),
                    "the estimate is null");
        } catch (EstimationException e) {
            throw e;
        } catch (Exception | LinkageError | AssertionError | StackOverflowError | ServiceConfigurationError e) {
            // A plug-in may lack a class, or come from a language without checked exceptions.
            throw new EstimatorCrash(e);
        }
        double[] weights = estimate.weights();
        if (weights.length != returns.instruments()) {
            throw new EstimationException(
                    "the estimator gave " + weights.length + " weights for " + returns.instruments() + " instruments");
        }
        List<String> broken = limits.brokenBy(weights);
        if (!broken.isEmpty()) {
            throw new EstimationException("the weights of " + estimator.name() + " break " + Phrases.list(broken));
        }
        return estimate;
    }

    /** The names of the bounds on which an instrument's weight rests. */
    List<String> boundsOn(Instrument instrument, double weight, Estimate estimate) {
        int i = eligible.indexOf(instrument);
        return i < 0 ? List.of() : estimate.fixedBy(i).map(List::of).orElseGet(() -> limits.boundsAt(i, weight / room));
    }

    /** The names of the bounds on the groups and exposures that an instrument counts in. */
    Stream<String> sumsWith(Instrument instrument) {
        int i = eligible.indexOf(instrument);
        return stated().stream()
                .filter(rule -> (rule.kind() == Rule.Kind.NET || rule.kind() == Rule.Kind.EXPOSURE)
                        && rule.members().contains(i))
                .map(Rule::name);
    }

    /** The names of the limits and prices on trades. */
    Stream<String> brakes() {
        return Stream.concat(
                limits.distanceLimits().stream()
                        .filter(limit -> limit.from().stream().anyMatch(held -> held != 0))
                        .map(Constraints.DistanceLimit::name),
                limits.hurdle().map(Constraints.Hurdle::name).stream());
    }
}
