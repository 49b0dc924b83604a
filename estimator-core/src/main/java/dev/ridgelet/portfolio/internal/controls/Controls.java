package dev.ridgelet.portfolio.internal.controls;

import dev.ridgelet.estimator.Estimator;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.Decision;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.book.Actions;
import dev.ridgelet.portfolio.internal.book.BookDay;
import dev.ridgelet.portfolio.internal.engine.Portfolio;
import dev.ridgelet.portfolio.internal.names.Names;
import dev.ridgelet.portfolio.internal.rebalance.DueRebalance;
import dev.ridgelet.portfolio.internal.rebalance.Explanation;
import dev.ridgelet.portfolio.internal.rebalance.RebalanceRecord;
import dev.ridgelet.portfolio.internal.rebalance.SharedWindows;
import dev.ridgelet.portfolio.internal.rebalance.TargetBook;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What an operator can do to a portfolio. Not thread-safe, like the portfolio itself. */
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
    private final Function<DueRebalance, Supplier<Decision>> deciders;

    /** @param deciders how a scheduled rebalance is decided, as a command's must be too. Each supplier may be called on any thread. */
    public Controls(Portfolio portfolio, Function<DueRebalance, Supplier<Decision>> deciders) {
        this.portfolio = portfolio;
        this.deciders = deciders;
        name = portfolio.mandate().id();
    }

    public Outcome pause() {
        portfolio.setPaused(true);
        return Outcome.done(name + " is paused. It publishes risk, and no weights.");
    }

    public Outcome resume() {
        portfolio.setPaused(false);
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
        return withOne(instrument, knownNames(), "has had no recent return, and is not held", found -> {
            Optional<Restriction> before = portfolio.restrictions().on(found).filter(old -> old != rule);
            portfolio.restrict(found, Optional.of(rule));
            return Outcome.done(found.qualifiedName() + " is under " + rule
                    + before.map(old -> ", in place of " + old).orElse("")
                    + ". That binds all orders not yet written, and weights from the next rebalance.");
        });
    }

    public Outcome lift(String instrument) {
        Map<Instrument, Instrument> names = knownNames();
        names.values().retainAll(portfolio.restrictions().rules().keySet());
        return withOne(instrument, names, "is not restricted", found -> {
            portfolio.restrict(found, Optional.empty());
            return Outcome.done(found.qualifiedName() + " is no longer restricted.");
        });
    }

    /**
     * Each instrument's present name, by any that it has had lately or is about to get. A mistyped name would restrict nothing, and
     * leave the operator thinking that it had.
     */
    private Map<Instrument, Instrument> knownNames() {
        portfolio.takeRenames();
        Map<Instrument, Instrument> known =
                portfolio.timeline().recentNames(portfolio.timeline().cursor());
        Stream.concat(portfolio.books().instruments().stream(), portfolio.restrictions().rules().keySet().stream())
                .forEach(instrument -> known.putIfAbsent(instrument, instrument));
        Actions announced = new Actions(portfolio.timeline().announced());
        Set<Instrument> present = Set.copyOf(known.values());
        present.stream().sorted().forEach(instrument -> {
            Instrument next = announced
                    .fateOf(instrument, MarketHistory.NEVER, LocalDate.MAX)
                    .instrument();
            known.put(next, present.contains(next) ? next : instrument);
        });
        return known;
    }

    public Outcome reserve(double amount) {
        return portfolio.books().reserve(amount);
    }

    /** The book's value and return by day, with every correction so far. */
    public Outcome performance() {
        List<List<Object>> rows =
                new ArrayList<>(List.of(List.of("date", "value", "return", "flow", "cash", "held_return")));
        for (BookDay day : portfolio.copy().books().allDays()) {
            rows.add(List.of(
                    day.date().toString(), day.value(), day.netReturn(), day.flow(), day.cash(), day.heldReturn()));
        }
        return Explanation.showing(
                Phrases.count(rows.size() - 1, "trading day") + " of " + name + ", with every correction so far."
                        + (PortfolioSettings.followsReports(portfolio.mandate())
                                ? ""
                                : " It has book: model, so the value starts from 1, and no costs are in it."),
                rows);
    }

    private static Outcome withOne(
            String given, Map<Instrument, Instrument> among, String ifMissing, Function<Instrument, Outcome> action) {
        Names names = new Names(among.keySet());
        List<Instrument> found = names.find(given);
        if (found.size() == 1) {
            Instrument meant = among.getOrDefault(found.get(0), found.get(0));
            Outcome done = action.apply(meant);
            return new Outcome(
                    done.isDone(), done.message(), Optional.of(meant), Optional.empty(), done.table(), List.of());
        }
        List<Instrument> meant = found.isEmpty()
                ? names.near(Instrument.parse(given, any -> true).name())
                : found;
        String list = Phrases.list(meant.stream().map(Instrument::qualifiedName).toList());
        return Outcome.refused(BadInputException.quote(given)
                + (found.isEmpty()
                        ? " " + ifMissing + "." + (meant.isEmpty() ? "" : " Did you mean " + list + "?")
                        : " is in several markets. Name one of " + list + "."));
    }

    private static Outcome about(String id, Outcome outcome, List<PortfolioEvent> events) {
        return new Outcome(
                outcome.isDone(), outcome.message(), outcome.instrument(), Optional.of(id), outcome.table(), events);
    }

    private Optional<String> proposal() {
        return portfolio.publications().proposal();
    }

    public Outcome reject(String id) {
        if (!proposal().equals(Optional.of(id))) {
            return Outcome.refused(notWaiting(id));
        }
        portfolio.publications().withdraw();
        return about(id, Outcome.done(id + " is rejected. Earlier weights stand."), List.of());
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
        return portfolio.isPaused()
                ? Job.refused(paused())
                : estimateNow(Optional.empty(), (copy, due, decision) -> {
                    if (decision.rebalance().isEmpty()) {
                        return Outcome.refused(decision.advisories().get(0).message());
                    }
                    List<PortfolioEvent> events = copy.enter(due, decision);
                    portfolio.become(copy);
                    Rebalance issued = (Rebalance) events.get(0);
                    String message = (issued.isProposal() ? "Proposed " : "Published ")
                            + summary(issued.id(), issued)
                            + warnings(decision);
                    return about(issued.id(), Outcome.done(message), events);
                });
    }

    /** What {@link #rebalance} would give. */
    public Job preview() {
        return estimateNow(
                Optional.empty(),
                (copy, due, decision) -> decision.rebalance()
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
                            return Explanation.showing(
                                    summary("A preview as of " + due.asOf(), rebalance) + warnings(decision)
                                            + " Nothing was changed or published.",
                                    rows);
                        })
                        .orElseGet(() ->
                                Outcome.refused(decision.advisories().get(0).message())));
    }

    /** Publishes a proposal, provided that the data, settings and restrictions of this moment still give the same weights. */
    public Job approve(String id) {
        if (!proposal().equals(Optional.of(id))) {
            return Job.refused(notWaiting(id));
        }
        if (portfolio.isPaused()) {
            return Job.refused(paused());
        }
        return estimateNow(portfolio.publications().proposed().map(TargetBook::asOf), (copy, due, decision) -> {
            Optional<Rebalance> same = decision.rebalance().filter(copy.publications()::isProposed);
            if (same.isEmpty()) {
                String why = "the data, settings or restrictions changed its weights";
                return about(
                        id,
                        Outcome.refused(
                                id + " has been overtaken: " + why + ". 'ridgelet rebalance' makes a new proposal."),
                        portfolio.publications().lapse(any -> true, why));
            }
            Rebalance published = copy.fill(due, copy.publications().approve(same.get()));
            portfolio.become(copy);
            return about(id, Outcome.done("Published " + summary(id, published)), List.of(published));
        });
    }

    /** Makes a published rebalance again from its record. */
    public Job explain(String id, Optional<String> instrument) {
        Optional<RebalanceRecord> record = portfolio.archive().read(id);
        if (record.isEmpty()) {
            return Job.refused(
                    "There is no record of " + BadInputException.quote(id)
                            + ". It was never published, its days are no longer stored, or it is from a release that kept no records.");
        }
        try {
            DueRebalance due = Explanation.restore(id, record.get(), name, portfolio.timeline()::history);
            return log -> {
                Outcome outcome = explained(id, record.get(), due, due.decide(log, new SharedWindows(0)), instrument);
                return () -> about(id, outcome, List.of());
            };
        } catch (BadInputException e) {
            return Job.refused(String.valueOf(e.getMessage()));
        }
    }

    private static Outcome explained(
            String id, RebalanceRecord record, DueRebalance due, Decision again, Optional<String> instrument) {
        if (again.rebalance().isEmpty()) {
            return Outcome.refused(id + " DIFFERS from what was published. "
                    + again.advisories().get(0).message());
        }
        try {
            Explanation explanation = new Explanation(id, due, again.rebalance().get());
            String same = explanation.compareWith(record);

            String missing = "had no return in the window of " + id + ", and was not held";
            return instrument
                    .map(given -> withOne(
                            given,
                            explanation.instruments().stream().collect(Collectors.toMap(one -> one, one -> one)),
                            missing,
                            found -> explanation.describe(same, found)))
                    .orElseGet(() -> explanation.overview(same));
        } catch (BadInputException e) {
            return Outcome.refused(String.valueOf(e.getMessage()));
        }
    }

    private interface Conclusion {
        Outcome draw(Portfolio copy, DueRebalance due, Decision decision);
    }

    /** As of the last closed trading day, unless another is given. */
    private Job estimateNow(Optional<LocalDate> day, Conclusion conclusion) {
        MarketHistory lead = portfolio.timeline().lead();
        Optional<LocalDate> asOf = lead.latest().lastTradingDay(lead.completeThrough());
        if (asOf.isEmpty()) {
            return Job.refused(portfolio.mandate().lead() + " has no closed trading day yet.");
        }
        Optional<String> behind = portfolio.feedBehind(lead.latest(), asOf.get());
        if (behind.isPresent()) {
            return Job.refused(name + " is waiting for " + behind.get() + " to close " + asOf.get()
                    + ". Send that day, or close it with 'ridgelet close'.");
        }
        Portfolio copy = portfolio.copy();
        DueRebalance due = copy.dueNow(day.orElse(asOf.get()));
        Supplier<Decision> decider = deciders.apply(due);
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
