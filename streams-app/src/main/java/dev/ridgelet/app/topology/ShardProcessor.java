package dev.ridgelet.app.topology;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ServiceSettings;
import dev.ridgelet.app.events.Action;
import dev.ridgelet.app.events.Commands;
import dev.ridgelet.app.events.Forwarded;
import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.Reports;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.events.TopicLimits;
import dev.ridgelet.app.topology.internal.Bookmarks;
import dev.ridgelet.app.topology.internal.InputTopics;
import dev.ridgelet.app.topology.message.ShardInput;
import dev.ridgelet.app.topology.message.ShardInput.Piece;
import dev.ridgelet.app.topology.store.ShardStore;
import dev.ridgelet.app.topology.store.ValueStore;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.MarketUpdate;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.internal.engine.Portfolio;
import dev.ridgelet.portfolio.internal.rebalance.RebalanceArchive;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * The second stage. Every shard receives every market's closed days once, and moves its own portfolios through them.
 *
 * <p>No call does more than a slice of work, and estimations run on other threads while their portfolios wait. So a
 * transaction is short however long an estimation or a catch-up takes, and a slow portfolio holds up no other.
 *
 * <p>Kafka fences a former owner only through the input offsets in its transaction, and a task has none until it has read
 * a record. So nothing is stored or published before that, and a shard with no input sends itself a {@link
 * ShardInput.Wake}.
 */
public final class ShardProcessor implements Processor<String, ShardInput, String, Forwarded> {
    private static final Duration SLICE = Duration.ofMillis(100);
    /** Shorter, because Streams may hand over hundreds of records between two chances to commit. */
    private static final Duration SLICE_PER_RECORD = Duration.ofMillis(5);

    private static final Duration REVISIT = Duration.ofMillis(1);

    /** An update that has waited this long has others behind it. Portfolios then take several days in a turn, and are stored once for them all. */
    private static final Duration BACKLOG = Duration.ofMillis(150);

    private static final Duration REVISIT_IN_A_BACKLOG = Duration.ofMillis(10);

    /** Books are published once their markets have been quiet for this long, so that a backfill does not write one for each day. */
    private static final Duration QUIET = Duration.ofMillis(250);

    /** A market that is never quiet holds the books up for no more than so many of those. */
    private static final int MOST_WAITS = 20;

    private final Configuration configuration;
    private final TopicLimits limits;
    private final WorkQueue queue;
    private final Instant startedAt;
    private final Monitor monitor;
    private final InputTopics ids;
    private final PromptCommits commits = new PromptCommits();

    private final List<StoredPortfolio> portfolios = new ArrayList<>();
    /** New portfolios that wait until their markets have passed on all that was sent before this instance started. */
    private final List<Mandate> joining = new ArrayList<>();

    @SuppressWarnings("NullAway.Init") // Streams calls init first.
    private ProcessorContext<String, Forwarded> context;

    @SuppressWarnings("NullAway.Init")
    private ShardStore store;

    @SuppressWarnings("NullAway.Init")
    private ShardHistories histories;

    @SuppressWarnings("NullAway.Init")
    private Bookmarks bookmarks;

    private @Nullable Cancellable revisits;
    private Duration revisitEvery = REVISIT;
    /** Whether a backlog's update has come since the last revisit. */
    private boolean isBehind;

    private @Nullable Cancellable bookTimer;
    private boolean isBusy;
    private int waits;
    private boolean started;

    ShardProcessor(
            Configuration configuration,
            TopicLimits limits,
            Executor estimation,
            Instant startedAt,
            InputTopics ids,
            Monitor monitor) {
        this.ids = ids;
        this.startedAt = startedAt;
        this.configuration = configuration;
        this.limits = limits;
        queue = new WorkQueue(estimation);
        this.monitor = monitor;
    }

    @Override
    public void init(ProcessorContext<String, Forwarded> context) {
        this.context = context;
        forgetAll();
        ValueStore values = new ValueStore(context.getStateStore(RidgeletTopology.SHARD_STATE), limits.pieceBytes());
        store = new ShardStore(values);
        bookmarks = new Bookmarks(values, ids);
        histories = new ShardHistories(
                context.getStateStore(RidgeletTopology.SHARD_DAYS),
                store,
                configuration.markets().keySet(),
                limits.pieceBytes());
        // Nothing can be forwarded from here, so waking is left to the first call that can.
        keepRevisiting(true);
    }

    @Override
    public void process(Record<String, ShardInput> record) {
        start();
        if (bookmarks.isNew(context.recordMetadata().orElseThrow())) {
            take(record.key(), record.value(), record.timestamp());
        }
    }

    /** A {@link ShardInput.Wake} needs nothing more: starting was all that it was for. */
    private void take(String key, ShardInput input, long timestamp) {
        if (input instanceof ShardInput.Closed closed) {
            apply(key, closed.update(), timestamp);
        } else if (input instanceof ShardInput.Announced announced) {
            store.announce(key, announced.action());
            portfolios.stream()
                    .filter(portfolio -> portfolio.markets().contains(key))
                    .forEach(StoredPortfolio::bookChanged);
            expectBooks();
        } else if (input instanceof ShardInput.Misrouted misrouted) {
            store.misrouted().add(key, misrouted);
        } else if (input instanceof ShardInput.Synced synced) {
            sync(key, synced.time());
        } else if (input instanceof ShardInput.Command sent) {
            receive(sent.command());
        } else if (input instanceof ShardInput.Report report) {
            receive(key, report);
        } else if (input instanceof Piece piece) {
            store.gather(piece).ifPresent(whole -> take(key, whole, timestamp));
        }
    }

    private void apply(String market, MarketUpdate update, long timestamp) {
        boolean wasIdle = queue.isIdle();
        boolean wasQuiet = bookTimer == null;
        histories.change(market, history -> history.apply(update));
        expectBooks();
        for (StoredPortfolio portfolio : portfolios) {
            if (portfolio.markets().contains(market)) {
                if (update.isRetraction()) {
                    interrupt(portfolio);
                    portfolio.afterRetraction(market);
                } else {
                    portfolio.marketMoved(timestamp);
                    queue.add(portfolio);
                }
            }
        }
        isBehind = context.currentSystemTimeMs() - timestamp > BACKLOG.toMillis();
        if (!wasIdle || isBehind || update.isRetraction()) {
            keepRevisiting(true);
        } else if (wasQuiet) {
            // A live market's close does not wait for the next poll.
            revisit();
        } else {
            work(System.nanoTime() + SLICE_PER_RECORD.toNanos());
        }
    }

    private void expectBooks() {
        isBusy = bookTimer != null;
        if (bookTimer == null) {
            bookTimer = context.schedule(QUIET, PunctuationType.WALL_CLOCK_TIME, now -> askForBooks());
        }
    }

    private void askForBooks() {
        if (!isBusy || ++waits >= MOST_WAITS) {
            waits = 0;
            portfolios.forEach(queue::addBook);
            keepRevisiting(!queue.isIdle());
            stopBookTimer();
        }
        isBusy = false;
    }

    private void stopBookTimer() {
        if (bookTimer != null) {
            bookTimer.cancel();
            bookTimer = null;
        }
    }

    private void sync(String market, Instant time) {
        store.saveSynced(market, time);
        startSyncedPortfolios();
        portfolios.stream().filter(portfolio -> portfolio.log().hasWaiting()).forEach(this::wake);
    }

    private void receive(OperatorCommand command) {
        String id = command.getPortfolio();
        long now = context.currentSystemTimeMs();
        Optional<StoredPortfolio> running = running(id);
        Optional<CommandAnswer> answer = running.isEmpty() && joining(id).isEmpty()
                ? Optional.of(Commands.refusal(command, id + " has left the configuration.", now))
                : running.map(StoredPortfolio::log)
                        .orElseGet(() -> store.commands(id))
                        .receive(command, now);
        answer.ifPresent(given -> forward(id, new OutputEvent(Topic.ANSWERS, given)));
        if (answer.isEmpty()) {
            running.ifPresent(Action.of(command).needsEstimate() ? this::wake : this::interrupt);
        }
    }

    private void receive(String id, ShardInput.Report report) {
        Optional<StoredPortfolio> running = running(id);
        running.ifPresent(this::interrupt);
        Outcome outcome = running.map(portfolio -> portfolio.take(report))
                .or(() -> joining(id).map(mandate -> takeEarly(mandate, report)))
                .orElseGet(() -> Outcome.refused(Commands.noSuchPortfolio(id, configuration.portfolios())));
        LocalDate effectiveAfter = running.map(StoredPortfolio::cursor).orElse(MarketHistory.NEVER);
        forward(
                id,
                new OutputEvent(
                        Topic.ANSWERS,
                        Reports.answer(
                                report.positions(),
                                report.id(),
                                outcome,
                                effectiveAfter,
                                context.currentSystemTimeMs())));
        if (!outcome.isDone()) {
            DeadLetter letter = report.toDeadLetter(
                    Topic.POSITIONS.named(configuration.topicPrefix()),
                    outcome.message().replaceFirst("\\.$", ""));
            forward(letter.getReason(), new OutputEvent(Topic.DEAD_LETTERS, letter));
        }
    }

    /** A portfolio that has yet to start keeps the report too. One that is coming back may have a reserve for it to end. */
    private Outcome takeEarly(Mandate mandate, ShardInput.Report report) {
        Portfolio portfolio = surroundings().open(mandate, RebalanceArchive.NONE);
        Outcome outcome = report.giveTo(portfolio);
        store.state(mandate.id()).ifPresent(any -> store.saveState(mandate.id(), portfolio.toBytes()));
        return outcome;
    }

    private Optional<StoredPortfolio> running(String id) {
        return portfolios.stream()
                .filter(portfolio -> portfolio.id().equals(id))
                .findFirst();
    }

    private Optional<Mandate> joining(String id) {
        return joining.stream().filter(mandate -> mandate.id().equals(id)).findFirst();
    }

    private StoredPortfolio.Surroundings surroundings() {
        return new StoredPortfolio.Surroundings(
                histories::of,
                configuration.markets().keySet(),
                store,
                limits,
                queue.windows(),
                monitor,
                context::currentSystemTimeMs);
    }

    private void wake(StoredPortfolio portfolio) {
        queue.add(portfolio);
        keepRevisiting(true);
    }

    private void interrupt(StoredPortfolio portfolio) {
        queue.interrupt(portfolio);
        keepRevisiting(true);
    }

    /** Runs before the first update is stored, so that a new deployment's portfolios are not taken for late joiners. */
    private void start() {
        if (started) {
            return;
        }
        started = true;
        Set<String> removed = store.portfolios();
        for (Mandate mandate : configuration.portfolios()) {
            if (Topic.partitionOf(mandate.id(), configuration.get(ServiceSettings.SHARDS))
                    == context.taskId().partition()) {
                if (StoredPortfolio.isJoining(mandate, store)
                        && histories.of(mandate.lead()).lastSequence() > 0) {
                    joining.add(mandate);
                } else {
                    run(mandate);
                }
                removed.remove(mandate.id());
            }
        }
        removed.forEach(id -> StoredPortfolio.stop(id, store, event -> forward(id, event)));
        startSyncedPortfolios();
        keepRevisiting(true);
    }

    private void startSyncedPortfolios() {
        List<Mandate> synced = joining.stream()
                .filter(mandate -> store.isSynced(PortfolioSettings.feedsOf(mandate), startedAt))
                .toList();
        joining.removeAll(synced);
        synced.forEach(this::run);
    }

    private void run(Mandate mandate) {
        StoredPortfolio portfolio = new StoredPortfolio(mandate, surroundings(), event -> forward(mandate.id(), event));
        portfolios.add(portfolio);
        wake(portfolio);
        expectBooks();
    }

    private void revisit() {
        if (!started) {
            context.forward(
                    new Record<>("", new ShardInput.Wake(context.taskId().partition()), context.currentSystemTimeMs()));
            context.commit();
            keepRevisiting(false);
            return;
        }
        long deadline = System.nanoTime() + SLICE.toNanos();
        do {
            work(deadline);
        } while (System.nanoTime() - deadline < 0 && !isBehind && queue.estimationEndsSoon());
        isBehind = false;
    }

    private void work(long deadline) {
        queue.work(deadline, portfolio -> {
            histories.read(portfolio.markets());
            monitor.portfolioChanged(this, portfolio.status());
        });
        histories.trim(portfolios);
        keepRevisiting(!queue.isIdle());
    }

    /** Every punctuation costs a commit, so there are none while there is nothing to do. */
    private void keepRevisiting(boolean needed) {
        Duration interval = isBehind ? REVISIT_IN_A_BACKLOG : REVISIT;
        if (revisits != null && !(needed && interval.equals(revisitEvery))) {
            revisits.cancel();
            revisits = null;
        }
        if (needed && revisits == null) {
            revisitEvery = interval;
            revisits = context.schedule(interval, PunctuationType.WALL_CLOCK_TIME, now -> revisit());
        }
    }

    private void forward(String key, OutputEvent event) {
        monitor.published(event.avro());
        if (event.topic() == Topic.WEIGHTS || event.topic() == Topic.ANSWERS) {
            commits.afterEvent(context);
        }
        context.forward(new Record<>(key, event, context.currentSystemTimeMs()));
    }

    @Override
    public void close() {
        forgetAll();
        monitor.released(this);
    }

    private void forgetAll() {
        queue.clear();
        portfolios.clear();
        joining.clear();

        keepRevisiting(false);
        started = false;
        stopBookTimer();
    }
}
