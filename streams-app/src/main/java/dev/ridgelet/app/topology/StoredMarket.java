package dev.ridgelet.app.topology;

import dev.ridgelet.app.events.Action;
import dev.ridgelet.app.events.Commands;
import dev.ridgelet.app.events.Forwarded;
import dev.ridgelet.app.events.InputDecoder;
import dev.ridgelet.app.events.OutputEvents;
import dev.ridgelet.app.topology.message.ShardInput;
import dev.ridgelet.app.topology.store.CommandLog;
import dev.ridgelet.app.topology.store.Journal;
import dev.ridgelet.app.topology.store.MarketProgress;
import dev.ridgelet.app.topology.store.StoredActions;
import dev.ridgelet.app.topology.store.StoredKind;
import dev.ridgelet.app.topology.store.ValueStore;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.closing.DayCloser;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.MarketUpdate;
import dev.ridgelet.market.internal.table.Table;
import dev.ridgelet.portfolio.Outcome;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;

/** One market's {@link DayCloser}, with its state kept in the first stage's stores. */
final class StoredMarket implements DayCloser.Listener {
    /** How stale the stored time of the last record may be. Storing it for each would double the writes. */
    private static final long HEARD_WITHIN_MS = 1000;

    private final String name;
    private final ValueStore store;
    private final Journal journal;
    private final MarketHistory history;
    private final DayCloser closer;
    private final Consumer<Forwarded> output;
    private final CommandLog commands;
    private byte[] doubts;
    private MarketProgress progress;
    private int openDates;

    StoredMarket(
            String name,
            SettingValues settings,
            MarketProgress progress,
            MarketHistory history,
            ValueStore store,
            Consumer<Forwarded> output) {
        this.name = name;
        this.store = store;
        this.progress = progress;
        this.history = history;
        this.output = output;
        journal = new Journal(store, name);
        closer = new DayCloser(settings, progress.clock(), history, this);
        journal.restore(closer::restore);

        StoredActions.restore(store, name, closer::restoreAction);
        Optional.ofNullable(store.get(StoredKind.DOUBTS.key(name))).ifPresent(closer::restoreDoubts);
        doubts = closer.doubtsToBytes();
        commands = new CommandLog(store, name);
        openDates = closer.openDates();
    }

    DayCloser closer() {
        return closer;
    }

    /** Gives the shards the actions that release 0.3.0 kept from them. Doing so again changes nothing. */
    void shareActions() {
        closer.recentActions().forEach(action -> output.accept(new ShardInput.Announced(action)));
        closer.recordAdjustments();
    }

    /** Stores the market's progress after a record, and tells whether its status has changed. */
    boolean heard(long now) {
        return save(now - progress.lastHeard() < HEARD_WITHIN_MS ? progress.lastHeard() : now);
    }

    private boolean save(long lastHeard) {
        byte[] nowDoubts = closer.doubtsToBytes();
        boolean doubtsChanged = !Arrays.equals(doubts, nowDoubts);
        if (doubtsChanged) {
            doubts = nowDoubts;
            store.put(StoredKind.DOUBTS.key(name), doubts);
        }
        if (!doubtsChanged
                && closer.clock().equals(progress.clock())
                && lastHeard == progress.lastHeard()
                && closer.openDates() == openDates) {
            return false;
        }
        progress = new MarketProgress(closer.clock(), lastHeard);
        openDates = closer.openDates();
        store.put(StoredKind.PROGRESS.key(name), progress.toBytes());
        return true;
    }

    /** A corrected day may show that the market trades at weekends, which is part of its progress. */
    void publishCorrections() {
        closer.publishCorrections();
        save(progress.lastHeard());
    }

    /** Carries out a retraction or a close, and gives the answer to publish. */
    CommandAnswer obey(OperatorCommand command, long now) {
        return commands.receive(command, now).orElseGet(() -> {
            LocalDate before = closer.clock().closedThrough();
            Outcome outcome = Action.of(command) == Action.CLOSE ? close(command, now) : retract(command.getDate());
            save(progress.lastHeard());
            CommandAnswer answer = Commands.answer(command, outcome, before, now);
            commands.answered(command, answer);
            return answer;
        });
    }

    private Outcome close(OperatorCommand command, long now) {
        LocalDate today = LocalDate.ofInstant(Instant.ofEpochMilli(now), ZoneOffset.UTC);
        if (command.getDate().isAfter(today.plusDays(InputDecoder.MOST_DAYS_AHEAD))) {
            return Outcome.refused(command.getDate() + " is in the future, and cannot be closed yet.");
        }
        closer.confirmClose(command.getDate(), Optional.ofNullable(command.getNextTradeDate()));
        return Outcome.done(name + " is closed through " + closer.clock().closedThrough() + ".");
    }

    private Outcome retract(LocalDate date) {
        return closer.retract(date)
                ? Outcome.done(retracted(date))
                : Outcome.refused(name + " has no returns and no close of " + date + " to retract.");
    }

    private String retracted(LocalDate date) {
        LocalDate closed = closer.clock().closedThrough();
        return date + " is retracted from " + name + ", which "
                + (closed.equals(MarketHistory.NEVER) ? "has no closed day" : "is closed through " + closed)
                + ". Published weights stand. If it spoiled them, or made them come early, run 'ridgelet rebalance'."
                + closer.firstOpenDate()
                        .map(open -> " " + open
                                + " is open. It closes with the feed's next day, or now with 'ridgelet close --market "
                                + name + " --date " + open + "'.")
                        .orElse("");
    }

    MarketStatus status() {
        return new MarketStatus(
                name,
                history.latest().lastTradingDay(LocalDate.MAX),
                closer.nextExpectedDate(),
                closer.unclosedDates(),
                Instant.ofEpochMilli(progress.lastHeard()),
                closer.doubtfulDates(),
                commands.recent());
    }

    @Override
    public void update(MarketUpdate update) {
        output.accept(new ShardInput.Closed(update));
    }

    @Override
    public void advise(Advisory advisory) {
        output.accept(OutputEvents.marketNotice(name, advisory));
    }

    @Override
    public void journal(LocalDate date, Table rows) {
        journal.append(date, rows);
    }

    @Override
    public void forget(LocalDate date) {
        journal.forget(date);
    }

    @Override
    public void keep(InstrumentAction action) {
        StoredActions.keep(store, name, action);
        output.accept(new ShardInput.Announced(action));
    }
}
