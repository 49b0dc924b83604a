package dev.ridgelet.app.topology;

import dev.ridgelet.app.events.Action;
import dev.ridgelet.app.events.BookEvents;
import dev.ridgelet.app.events.Commands;
import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.OutputEvents;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.events.TopicLimits;
import dev.ridgelet.app.results.LastRebalance;
import dev.ridgelet.app.results.RebalanceSummary;
import dev.ridgelet.app.topology.message.ShardInput;
import dev.ridgelet.app.topology.store.CommandLog;
import dev.ridgelet.app.topology.store.RecentEvents;
import dev.ridgelet.app.topology.store.ShardStore;
import dev.ridgelet.app.topology.store.StoredRebalances;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.Decision;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.Reconciliation;
import dev.ridgelet.portfolio.internal.controls.Controls;
import dev.ridgelet.portfolio.internal.engine.Portfolio;
import dev.ridgelet.portfolio.internal.engine.Portfolio.Step;
import dev.ridgelet.portfolio.internal.rebalance.DueRebalance;
import dev.ridgelet.portfolio.internal.rebalance.MisroutingRule;
import dev.ridgelet.portfolio.internal.rebalance.RebalanceArchive;
import dev.ridgelet.portfolio.internal.rebalance.SharedWindows;
import dev.ridgelet.portfolio.internal.rebalance.TargetBook;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One {@link Portfolio}, with its state kept in the second stage's store and its estimations run elsewhere. */
final class StoredPortfolio {
    private static final Logger LOG = LoggerFactory.getLogger(StoredPortfolio.class);

    /** A period that ended longer ago than this belongs to a backfill. */
    private static final int LIVE_DAYS = 7;

    /** Why {@link #advance} returned. */
    enum Pause {
        WAITING,
        ESTIMATING,
        UNFINISHED
    }

    /** What a shard gives each of its portfolios. The clock is in epoch milliseconds. */
    record Surroundings(
            Function<String, MarketHistory> markets,
            Set<String> fedMarkets,
            ShardStore store,
            TopicLimits limits,
            SharedWindows windows,
            Monitor monitor,
            LongSupplier clock) {
        Portfolio open(Mandate mandate, RebalanceArchive archive) {
            return new Portfolio(
                    mandate,
                    new Portfolio.Surroundings(
                            markets,
                            fedMarkets,
                            archive,
                            store.reports(mandate.id()),
                            market -> store.announcements(market).after(markets.apply(market))),
                    store.state(mandate.id()));
        }
    }

    private final Mandate mandate;
    private final Surroundings shard;
    private final Consumer<OutputEvent> output;
    private final Portfolio portfolio;

    private final CommandLog log;
    private final Controls controls;
    private final StoredRebalances rebalances;
    private final RecentEvents recent;
    private Optional<LastRebalance> last;
    private Optional<String> waitingFor = Optional.empty();
    private LocalDate progress;
    private Optional<Reconciliation> reconciliation;
    private long lastUpdateMs = System.currentTimeMillis();
    private @Nullable Estimation estimation;

    /** What was last published; empty until this instance has. */
    private Optional<PortfolioStatus.Book> book = Optional.empty();

    private boolean isBookStale = true;

    StoredPortfolio(Mandate mandate, Surroundings shard, Consumer<OutputEvent> output) {
        this.mandate = mandate;
        this.shard = shard;
        this.output = output;
        ShardStore store = shard.store;
        boolean joining = isJoining(mandate, store);
        recent = store.recent(mandate.id());
        last = store.lastRebalance(mandate.id());
        rebalances = store.rebalances(mandate.id(), shard.markets);
        portfolio = shard.open(mandate, rebalances);

        log = store.commands(mandate.id());
        controls = new Controls(portfolio, this::decider);
        if (joining) {
            portfolio.skipToLastPeriod();
            recent.stopped = false;
            shard.markets
                    .apply(mandate.lead())
                    .latest()
                    .lastTradingDay(LocalDate.MAX)
                    .ifPresent(day -> emit(OutputEvents.portfolioNotice(
                            mandate.id(),
                            new Advisory(
                                    Advisory.Code.PORTFOLIO_STARTED,
                                    day,
                                    "Starting from the stored history, at the last period that has ended."))));
            save();
        }
        progress = portfolio.progress();
        reconciliation = portfolio.books().reconciliation();
    }

    /** Whether a portfolio is new, or is coming back to the configuration. */
    static boolean isJoining(Mandate mandate, ShardStore store) {
        return store.state(mandate.id()).isEmpty() || store.recent(mandate.id()).stopped;
    }

    /** Marks a portfolio that has left the configuration. Its state stays, so that it can return without repeating itself. */
    static void stop(String id, ShardStore store, Consumer<OutputEvent> output) {
        RecentEvents recent = store.recent(id);
        if (!recent.stopped) {
            recent.stopped = true;
            store.saveRecent(id, recent);
            LocalDate date = recent.lastDate()
                    .or(() -> store.lastRebalance(id).map(last -> last.weights().getAsOf()))
                    .orElseGet(() -> LocalDate.now(ZoneOffset.UTC));
            output.accept(
                    OutputEvents.portfolioNotice(
                            id,
                            new Advisory(
                                    Advisory.Code.PORTFOLIO_STOPPED,
                                    date,
                                    "The portfolio is no longer in the configuration. Nothing more will be published for it, and its positions are not closed.")));
        }
    }

    String id() {
        return mandate.id();
    }

    List<String> markets() {
        return portfolio.timeline().feeds();
    }

    LocalDate progress() {
        return progress;
    }

    CommandLog log() {
        return log;
    }

    void marketMoved(long timestampMs) {
        lastUpdateMs = timestampMs;
        bookChanged();
    }

    void bookChanged() {
        isBookStale = true;
    }

    /** Whether it has changed since it was last published. */
    boolean isBookStale() {
        return isBookStale;
    }

    /** A surprise in one portfolio's book must not stop the others. */
    void publishBook() {
        try {
            book = Optional.of(
                    new PortfolioStatus.Book(bookEvent(), portfolio.books().recentDays()));
        } catch (KafkaException e) {
            throw e;
        } catch (RuntimeException e) {
            String why = "The book could not be worked out: " + e + ". The service's log has the stack trace.";
            LOG.error("{}: {}", id(), why, e);
            book = Optional.of(new PortfolioStatus.Book(
                    BookEvents.withheld(id(), Instant.ofEpochMilli(shard.clock.getAsLong()), why), List.of()));
        }
        output.accept(new OutputEvent(Topic.BOOKS, book.orElseThrow().event()));
        isBookStale = false;
    }

    private PortfolioBook bookEvent() {
        List<RebalanceSummary> past = rebalances.latest();
        Function<TargetBook, List<String>> earlier = weights -> past.stream()
                .filter(other ->
                        !other.asOf().isBefore(weights.asOf()) && !other.id().equals(weights.id()))
                .map(RebalanceSummary::id)
                .toList();
        return BookEvents.of(
                portfolio,
                last.map(standing -> {
                    TargetBook weights = BookEvents.targetOf(standing);
                    // The first release kept no list of rebalances.
                    List<String> ids = Stream.concat(
                                    earlier.apply(weights).stream(),
                                    Stream.ofNullable(standing.weights().getSupersedes()))
                            .distinct()
                            .toList();
                    return new BookEvents.Standing(weights, ids, recent.errors(false, weights.asOf()));
                }),
                portfolio
                        .publications()
                        .proposed()
                        .map(weights -> new BookEvents.Standing(
                                weights, earlier.apply(weights), recent.errors(true, weights.asOf()))),
                shard.clock.getAsLong());
    }

    void trimRebalances() {
        rebalances.trim();
    }

    /** Not to be called during an estimation. */
    void afterRetraction(String market) {
        portfolio.afterRetraction(market).forEach(this::emit);
        bookChanged();
        save();
    }

    /** Not to be called during an estimation. */
    Outcome take(ShardInput.Report report) {
        Outcome outcome = report.giveTo(portfolio);
        if (outcome.isDone()) {
            outcome.events().forEach(this::emit);
            save();
            publishBook();
        }
        return outcome;
    }

    LocalDate cursor() {
        return portfolio.timeline().cursor();
    }

    /** Moves as far as it can by the deadline, and stores where it got to. Not to be called during an estimation. */
    Pause advance(Executor executor, long deadlineNanos) {
        boolean moved = finishEstimation();
        for (var next = log.nextImmediate(); next.isPresent(); next = log.nextImmediate()) {
            answer(
                    next.get(),
                    Commands.begin(next.get(), controls).estimate(LOG::error).get());
            moved = true;
        }
        waitingFor = Optional.empty();
        Pause pause = Pause.UNFINISHED;
        do {
            Step step = portfolio.step();
            if (step instanceof Step.Moved move) {
                move.events().forEach(this::emit);
                bookChanged();
                moved = true;
            } else if (step instanceof Step.Waiting waiting) {
                waitingFor = Optional.of(waiting.market());
                log.next(time -> shard.store.isSynced(PortfolioSettings.feedsOf(mandate), time))
                        .ifPresent(command -> begin(command, executor));
                pause = estimation == null ? Pause.WAITING : Pause.ESTIMATING;
            } else {
                begin(((Step.Due) step).rebalance(), executor);
                pause = Pause.ESTIMATING;
            }
        } while (pause == Pause.UNFINISHED && System.nanoTime() - deadlineNanos < 0);
        if (moved) {
            save();
        }
        return pause;
    }

    /** There are no weights from a window that misrouted returns have spoiled, and none that their topic cannot take. */
    private Supplier<Decision> decider(DueRebalance due) {
        Optional<Decision> withheld = MisroutingRule.withhold(due, shard.store.misrouted()::of);
        return () -> {
            Decision decision = withheld.orElseGet(() -> due.decide(LOG::error, shard.windows));
            return decision.rebalance()
                    .flatMap(rebalance -> shard.limits.refusal(mandate, rebalance))
                    .map(due::withhold)
                    .orElse(decision);
        };
    }

    private void begin(DueRebalance due, Executor executor) {
        Supplier<Decision> decider = decider(due);
        long closedAtMs = lastUpdateMs;
        estimation = new Estimation(id() + " as of " + due.asOf(), executor, () -> {
            long start = System.nanoTime();
            Decision decision = decider.get();
            if (decision.rebalance().isPresent()) {
                shard.monitor.estimated(mandate, Duration.ofNanos(System.nanoTime() - start));
            }
            return () -> settle(due, decision, closedAtMs);
        });
    }

    private void begin(OperatorCommand command, Executor executor) {
        Controls.Job job = Commands.begin(command, controls);
        estimation = new Estimation(id() + " for the command " + command.getCommandId(), executor, () -> {
            Supplier<Outcome> rest = job.estimate(LOG::error);
            return () -> answer(command, rest.get());
        });
    }

    boolean isDecided() {
        return estimation == null || estimation.isDone();
    }

    boolean mayEndSoon() {
        return estimation == null || estimation.isYoung();
    }

    /** Waits briefly for the estimation, and tells whether it has ended. */
    boolean endsSoon() {
        return estimation == null || estimation.endsSoon();
    }

    /** The stored state still has the rebalance due, or the command waiting, so whoever goes on estimates it again. */
    void abandon() {
        if (estimation != null) {
            estimation.cancel(false);
            estimation = null;
        }
    }

    private boolean finishEstimation() {
        Estimation done = estimation;
        estimation = null;
        if (done != null) {
            done.finish();
        }
        return done != null;
    }

    private void settle(DueRebalance due, Decision decision, long closedAtMs) {
        LocalDate today = LocalDate.ofInstant(Instant.ofEpochMilli(shard.clock.getAsLong()), ZoneOffset.UTC);
        boolean isSaid = recent.skipped
                && portfolio.books().lacksReport(due.asOf())
                && due.periodEnd().plusDays(LIVE_DAYS).isBefore(today);
        List<PortfolioEvent> events = portfolio.settle(due, decision);
        if (!isSaid) {
            recent.skipped = false;
            events.forEach(this::emit);
        }
        bookChanged();
        Monitor.Outcome outcome = decision.rebalance().isEmpty()
                ? (recent.skipped ? Monitor.Outcome.SKIPPED : Monitor.Outcome.WARMING_UP)
                : portfolio.publications().proposal().isPresent()
                        ? Monitor.Outcome.PROPOSED
                        : Monitor.Outcome.PUBLISHED;
        shard.monitor.decided(mandate, outcome, Duration.ofMillis(System.currentTimeMillis() - closedAtMs));
    }

    private void answer(OperatorCommand command, Outcome outcome) {
        outcome.events().forEach(this::emit);
        // In the answer's own transaction, so that whoever has the answer can read a book that obeys it.
        if (Action.of(command).changesState() || Action.of(command) == Action.BOOK) {
            publishBook();
        }
        CommandAnswer answer =
                Commands.answer(command, outcome, portfolio.timeline().cursor(), shard.clock.getAsLong());
        log.answered(command, answer);
        output.accept(new OutputEvent(Topic.ANSWERS, answer));
    }

    private void emit(PortfolioEvent event) {
        List<OutputEvent> events =
                OutputEvents.of(mandate, event, portfolio.books().reconciliationOfLastDay());
        events.forEach(this::emit);
        if (event instanceof Rebalance rebalance) {
            recent.skipped = false;
            recent.issued(
                    rebalance.isProposal(),
                    mandate.get(PortfolioSettings.APPROVAL) == PortfolioSettings.Approval.REQUIRED);
        } else if (event instanceof PortfolioEvent.Advice advice
                && advice.advisory().code() == Advisory.Code.REBALANCE_SKIPPED) {
            recent.skipped = true;
        }
        if (events.get(0).topic() == Topic.WEIGHTS) {
            last = Optional.of(new LastRebalance((TargetWeights) events.get(0).avro(), (RebalanceRisk)
                    events.get(1).avro()));
            shard.store.saveLastRebalance(mandate.id(), last.get());
        }
    }

    private void emit(OutputEvent event) {
        output.accept(event);
        recent.add(event.avro());
    }

    private void save() {
        shard.store.saveState(mandate.id(), portfolio.toBytes());
        shard.store.saveRecent(mandate.id(), recent);
        progress = portfolio.progress();
        reconciliation = portfolio.books().reconciliation();
    }

    PortfolioStatus status() {
        return new PortfolioStatus(
                mandate,
                Optional.of(portfolio.timeline().cursor()).filter(date -> date.isAfter(MarketHistory.NEVER)),
                waitingFor,
                portfolio.timeline().nextPeriodEnd(),
                recent.skipped,
                last,
                // After a change of book, the other one's days no longer describe the portfolio.
                recent.days().stream()
                        .filter(day -> (day.getReportId() != null) == PortfolioSettings.followsReports(mandate))
                        .toList(),
                recent.notices(),
                rebalances.latest(),
                new PortfolioStatus.Operated(
                        portfolio.isPaused(),
                        portfolio.publications().proposal(),
                        Collections.unmodifiableMap(portfolio.restrictions().rules()),
                        log.recent()),
                reconciliation,
                book);
    }
}
