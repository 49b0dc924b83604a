package dev.ridgelet.portfolio;

import dev.ridgelet.estimator.Estimator;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Internal;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.MarketHistory;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * What an operator can do to a portfolio. Not thread-safe, like the portfolio itself.
 *
 * <p>Not for new use: it is public for Ridgelet's own service.
 */
@Internal
public final class Controls {
    /** A command that needs an estimate. The portfolio must have been waiting when it was made, and not move until it is finished. */
    public interface Job {
        /**
         * Does the slow work, on any thread, and changes nothing.
         *
         * @param log as for {@link DueRebalance#decide(BiConsumer, SharedWindows)}
         * @return the rest of the work, for the portfolio's own thread
         */
        Supplier<Outcome> estimate(BiConsumer<String, Throwable> log);

        static Job refused(String message) {
            return log -> () -> Outcome.refused(message);
        }
    }

    private final Portfolio portfolio;
    private final String name;
    private final BiFunction<Portfolio, DueRebalance, Supplier<Decision>> deciders;

    /** @param deciders how a scheduled rebalance is decided, as a command's must be too. Each supplier may be called on any thread. */
    public Controls(Portfolio portfolio, BiFunction<Portfolio, DueRebalance, Supplier<Decision>> deciders) {
        this.portfolio = portfolio;
        this.deciders = deciders;
        name = portfolio.mandate().id();
    }

    public boolean isPaused() {
        return portfolio.state().paused;
    }

    /** The id of the weights that wait for approval. */
    public Optional<String> proposal() {
        return portfolio.state().issuer.proposal().map(proposal -> proposal.id().of(name));
    }

    public Map<Instrument, Restriction> restrictions() {
        return Collections.unmodifiableMap(portfolio.state().restrictions.rules());
    }

    public Outcome pause() {
        portfolio.state().paused = true;
        return Outcome.done(name + " is paused. It publishes risk, and no weights.");
    }

    public Outcome resume() {
        portfolio.state().paused = false;
        return Outcome.done(
                name
                        + " is running. A rebalance that fell due during the pause is not made up, unless you run 'ridgelet rebalance'.");
    }

    /** The instrument is {@code NAME} or {@code MARKET:NAME}. */
    public Outcome restrict(String instrument, Restriction rule) {
        Estimator estimator = portfolio.mandate().estimator();
        if ((rule == Restriction.NO_BUY || rule == Restriction.NO_SHORT) && !estimator.takesConstraints()) {
            return Outcome.refused(
                    estimator.name() + " takes no limits, so it cannot obey " + rule + ". Use exit or no-trade.");
        }
        return withOne(instrument, knownInstruments(), "has had no recent return, and is not held", found -> {
            Optional<Restriction> before =
                    portfolio.state().restrictions.on(found).filter(old -> old != rule);
            portfolio.state().restrictions = portfolio.state().restrictions.with(found, Optional.of(rule));
            return Outcome.done(found.qualifiedName() + " is under " + rule
                    + before.map(old -> ", in place of " + old).orElse("")
                    + ". That binds all orders not yet written, and weights from the next rebalance.");
        });
    }

    public Outcome lift(String instrument) {
        return withOne(instrument, restrictions().keySet(), "is not restricted", found -> {
            portfolio.state().restrictions = portfolio.state().restrictions.with(found, Optional.empty());
            return Outcome.done(found.qualifiedName() + " is no longer restricted.");
        });
    }

    /** A mistyped name would restrict nothing, and leave the operator thinking that it had. */
    private Set<Instrument> knownInstruments() {
        Set<Instrument> known = new HashSet<>(portfolio.state().book.weights().keySet());
        known.addAll(restrictions().keySet());
        known.addAll(portfolio.feeds().recentInstruments(portfolio.mandate().window()));
        new Bookkeeper(portfolio)
                .latest()
                .ifPresent(report -> known.addAll(report.holdings().weights().keySet()));
        return known;
    }

    static Outcome withOne(
            String given, Collection<Instrument> among, String ifMissing, Function<Instrument, Outcome> action) {
        List<Instrument> found = among.stream()
                .filter(instrument -> instrument.qualifiedName().equals(given))
                .toList();
        found = found.isEmpty()
                ? among.stream()
                        .filter(instrument -> instrument.name().equals(given))
                        .sorted(Instrument.ORDER)
                        .toList()
                : found;
        if (found.size() == 1) {
            return action.apply(found.get(0)).about(found.get(0));
        }
        return Outcome.refused(BadInputException.quote(given)
                + (found.isEmpty()
                        ? " " + ifMissing + "."
                        : " is in several markets. Name one of "
                                + Phrases.list(found.stream()
                                        .map(Instrument::qualifiedName)
                                        .toList()) + "."));
    }

    public Outcome reject(String id) {
        if (!proposal().equals(Optional.of(id))) {
            return Outcome.refused(notWaiting(id));
        }
        portfolio.state().issuer.withdraw();
        return Outcome.done(id + " is rejected. Earlier weights stand.").about(id);
    }

    private String notWaiting(String id) {
        return BadInputException.quote(id) + " is not waiting for approval. "
                + proposal()
                        .map(other -> other + " is.")
                        .orElse(
                                name
                                        + " has no proposal now. One ends when it is approved or rejected, or when newer data overtakes it.");
    }

    /** New weights as of the last closed trading day, from the book as it stands. */
    public Job rebalance() {
        return isPaused()
                ? Job.refused(paused())
                : estimateNow((copy, due, decision) -> {
                    if (decision.rebalance().isEmpty()) {
                        return Outcome.refused(decision.advisories().get(0).message());
                    }
                    List<PortfolioEvent> events = copy.decide(due, decision);
                    portfolio.become(copy);
                    Rebalance issued = (Rebalance) events.get(0);
                    return Outcome.done((issued.isProposal() ? "Proposed " : "Published ")
                                    + summary(issued.id(), issued)
                                    + warnings(decision))
                            .about(issued.id())
                            .publishing(events);
                });
    }

    /** What {@link #rebalance} would give. */
    public Job preview() {
        return estimateNow((copy, due, decision) -> decision.rebalance()
                .map(rebalance -> {
                    List<List<Object>> rows = new ArrayList<>(
                            List.of(List.of("market", "instrument", "weight", "previous_weight", "trade")));
                    rebalance
                            .positions()
                            .forEach(p -> rows.add(List.of(
                                    p.instrument().market(),
                                    p.instrument().name(),
                                    p.weight(),
                                    p.previousWeight(),
                                    p.trade())));
                    return Outcome.done(summary("A preview as of " + due.asOf(), rebalance) + warnings(decision)
                                    + " Nothing was changed or published.")
                            .showing(rows);
                })
                .orElseGet(() -> Outcome.refused(decision.advisories().get(0).message())));
    }

    /** Publishes a proposal, provided that the data, settings and restrictions of this moment still give the same weights. */
    public Job approve(String id) {
        if (!proposal().equals(Optional.of(id))) {
            return Job.refused(notWaiting(id));
        }
        if (isPaused()) {
            return Job.refused(paused());
        }
        Issuer.Proposal proposal = portfolio.state().issuer.proposal().orElseThrow();
        return estimateNow((copy, due, decision) -> {
            Optional<Rebalance> same = decision.rebalance().filter(proposal::isMetBy);
            if (same.isEmpty()) {
                String why = "the data, settings or restrictions changed its weights";
                return Outcome.refused(
                                id + " has been overtaken: " + why + ". 'ridgelet rebalance' makes a new proposal.")
                        .about(id)
                        .publishing(portfolio
                                .state()
                                .issuer
                                .lapse(portfolio.mandate().id(), any -> true, why));
            }
            Rebalance published = copy.fill(due, copy.state().issuer.approve(same.get()));
            portfolio.become(copy);
            return Outcome.done("Published " + summary(id, published)).about(id).publishing(List.of(published));
        });
    }

    /** Makes a published rebalance again from its record. */
    public Job explain(String id, Optional<String> instrument) {
        return portfolio
                .archive()
                .read(id)
                .map(record -> Explanation.of(id, record, portfolio, instrument))
                .orElseGet(
                        () -> Job.refused(
                                "There is no record of " + BadInputException.quote(id)
                                        + ". It was never published, its days are no longer stored, or it is from a release that kept no records."));
    }

    private interface Conclusion {
        Outcome draw(Portfolio copy, DueRebalance due, Decision decision);
    }

    private Job estimateNow(Conclusion conclusion) {
        MarketHistory lead = portfolio.feeds().lead();
        Optional<LocalDate> asOf = lead.latest().lastTradingDay(lead.completeThrough());
        if (asOf.isEmpty()) {
            return Job.refused(portfolio.mandate().lead() + " has no closed trading day yet.");
        }
        if (portfolio.feeds().followerBehind(asOf.get()).orElse(null) instanceof Step.Waiting waiting) {
            return Job.refused(name + " is waiting for " + waiting.market() + " to close " + asOf.get()
                    + ". Send that day, or close it with 'ridgelet close'.");
        }
        Portfolio copy = portfolio.copy();
        DueRebalance due = copy.dueNow(asOf.get());
        Supplier<Decision> decider = deciders.apply(copy, due);
        return log -> {
            Decision decision = decider.get();
            return () -> conclusion.draw(copy, due, decision);
        };
    }

    private String paused() {
        return name + " is paused. Run 'ridgelet resume' first.";
    }

    private static String summary(String subject, Rebalance rebalance) {
        return subject
                + rebalance.supersedes().map(id -> ", which supersedes " + id).orElse("") + ": "
                + Phrases.count(rebalance.universeSize(), "instrument") + ", turnover "
                + Phrases.percent(rebalance.turnover()) + ", forecast risk "
                + Phrases.percent(rebalance.forecastVolatility()) + ".";
    }

    private static String warnings(Decision decision) {
        return decision.advisories().stream()
                .filter(advisory -> advisory.code().severity() != Advisory.Severity.INFO)
                .map(advisory -> " " + advisory.message())
                .collect(Collectors.joining());
    }
}
