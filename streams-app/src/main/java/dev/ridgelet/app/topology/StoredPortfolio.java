package dev.ridgelet.app.topology;

import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.OutputEvents;
import dev.ridgelet.app.results.LastRebalance;
import dev.ridgelet.app.topology.store.RecentEvents;
import dev.ridgelet.app.topology.store.ShardStore;
import dev.ridgelet.internal.FailureException;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.MarketHistory;
import dev.ridgelet.portfolio.Decision;
import dev.ridgelet.portfolio.DueRebalance;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Portfolio;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.Step;
import dev.ridgelet.portfolio.internal.MisroutingRule;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One {@link Portfolio}, with its state kept in the second stage's store and its estimations run elsewhere. */
final class StoredPortfolio {
    private static final Logger LOG = LoggerFactory.getLogger(StoredPortfolio.class);

    /** An ordinary estimation ends within this, and waiting for it is quicker than another round of polling. */
    private static final Duration BRIEFLY = Duration.ofMillis(40);

    /** Why {@link #advance} returned. */
    enum Pause {
        WAITING,
        ESTIMATING,
        UNFINISHED
    }

    private record Estimation(DueRebalance due, FutureTask<Decision> decision, long startNanos, long closedAtMs) {}

    private final Mandate mandate;
    private final Portfolio portfolio;
    private final ShardStore store;
    private final Consumer<OutputEvent> output;
    private final Monitor monitor;
    private final RecentEvents recent;
    private Optional<LastRebalance> last;
    private Optional<String> waitingFor = Optional.empty();
    private LocalDate progress;
    private long lastUpdateMs = System.currentTimeMillis();
    private @Nullable Estimation estimation;

    StoredPortfolio(
            Mandate mandate,
            Function<String, MarketHistory> markets,
            Set<String> fedMarkets,
            ShardStore store,
            Consumer<OutputEvent> output,
            Monitor monitor) {
        this.mandate = mandate;
        this.store = store;
        this.output = output;
        this.monitor = monitor;
        Optional<byte[]> state = store.state(mandate.id());
        recent = store.recent(mandate.id());
        last = store.lastRebalance(mandate.id());
        portfolio = state.map(bytes -> Portfolio.fromBytes(mandate, markets, fedMarkets, bytes))
                .orElseGet(() -> Portfolio.joining(mandate, markets));
        if (state.isEmpty() || recent.stopped) {
            portfolio.skipToLastPeriod();
            recent.stopped = false;
            markets.apply(mandate.lead())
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

    List<String> markets() {
        return portfolio.markets();
    }

    LocalDate progress() {
        return progress;
    }

    void marketMoved(long timestampMs) {
        lastUpdateMs = timestampMs;
    }

    /** Moves as far as it can by the deadline, and stores where it got to. Not to be called during an estimation. */
    Pause advance(Executor executor, long deadlineNanos) {
        boolean moved = settle();
        waitingFor = Optional.empty();
        Pause pause = Pause.UNFINISHED;
        do {
            Step step = portfolio.step();
            if (step instanceof Step.Moved move) {
                move.events().forEach(this::emit);
                moved = true;
            } else if (step instanceof Step.Waiting waiting) {
                waitingFor = Optional.of(waiting.market());
                pause = Pause.WAITING;
            } else {
                begin((DueRebalance) step, executor);
                pause = Pause.ESTIMATING;
            }
        } while (pause == Pause.UNFINISHED && System.nanoTime() - deadlineNanos < 0);
        if (moved) {
            save();
            progress = portfolio.progress();
        }
        return pause;
    }

    private void begin(DueRebalance due, Executor executor) {
        Optional<Decision> withheld = MisroutingRule.withhold(mandate, portfolio, due, store::misrouted);
        FutureTask<Decision> decision = new FutureTask<>(() -> {
            long start = System.nanoTime();
            Decision decided = withheld.orElseGet(() -> due.decide(LOG::error));
            if (decided.rebalance().isPresent()) {
                monitor.estimated(mandate, Duration.ofNanos(System.nanoTime() - start));
            }
            return decided;
        });
        estimation = new Estimation(due, decision, System.nanoTime(), lastUpdateMs);
        executor.execute(decision);
    }

    boolean isDecided() {
        return estimation == null || estimation.decision.isDone();
    }

    /** Waits briefly for the estimation, and tells whether it has ended. */
    boolean endsSoon() {
        if (estimation != null) {
            try {
                estimation.decision.get(
                        estimation.startNanos + BRIEFLY.toNanos() - System.nanoTime(), TimeUnit.NANOSECONDS);
            } catch (TimeoutException | ExecutionException e) {
                // Still running, or failed: settling deals with either.
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
        }
        return isDecided();
    }

    /** The next owner finds the rebalance still due in the stored state, and estimates it again. */
    void abandon() {
        if (estimation != null) {
            estimation.decision.cancel(false);
        }
    }

    private boolean settle() {
        Estimation done = estimation;
        if (done == null) {
            return false;
        }
        estimation = null;
        Decision decision = outcome(done);
        portfolio.settle(done.due, decision).forEach(this::emit);
        recent.skipped =
                decision.advisories().stream().anyMatch(advisory -> advisory.code() == Advisory.Code.REBALANCE_SKIPPED);
        monitor.decided(
                mandate,
                decision.rebalance().isPresent()
                        ? Monitor.Outcome.PUBLISHED
                        : recent.skipped ? Monitor.Outcome.SKIPPED : Monitor.Outcome.WARMING_UP,
                Duration.ofMillis(System.currentTimeMillis() - done.closedAtMs));
        return true;
    }

    /** An error such as a full heap depends on the machine, so it must stop the process rather than decide a rebalance. */
    private Decision outcome(Estimation done) {
        try {
            return done.decision.get();
        } catch (ExecutionException e) {
            throw new FailureException(
                    "the estimation of " + mandate.id() + " as of " + done.due.asOf() + " failed: " + e.getCause(), e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    private void emit(PortfolioEvent event) {
        List<OutputEvent> events = OutputEvents.of(mandate, event);
        events.forEach(this::emit);
        if (events.get(0) instanceof OutputEvent.Weights weights
                && events.get(1) instanceof OutputEvent.RiskOfRebalance risk) {
            last = Optional.of(new LastRebalance(weights.avro(), risk.avro()));
            store.saveLastRebalance(mandate.id(), last.get());
        }
    }

    private void emit(OutputEvent event) {
        output.accept(event);
        recent.add(event.avro());
    }

    private void save() {
        store.saveState(mandate.id(), portfolio.toBytes());
        store.saveRecent(mandate.id(), recent);
    }

    PortfolioStatus status() {
        return new PortfolioStatus(
                mandate,
                Optional.of(portfolio.cursor()).filter(date -> date.isAfter(MarketHistory.NEVER)),
                waitingFor,
                portfolio.nextPeriodEnd(),
                recent.skipped,
                last,
                recent.days(),
                recent.notices());
    }
}
