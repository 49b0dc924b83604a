package dev.ridgelet.app.topology;

import dev.ridgelet.app.events.OutputEvents;
import dev.ridgelet.app.topology.message.Forwarded;
import dev.ridgelet.app.topology.message.ShardInput;
import dev.ridgelet.app.topology.store.Journal;
import dev.ridgelet.app.topology.store.MarketProgress;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.DayCloser;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.MarketHistory;
import dev.ridgelet.market.MarketUpdate;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.streams.state.KeyValueStore;

/** One market's {@link DayCloser}, with its state kept in the first stage's stores. */
final class StoredMarket implements DayCloser.Listener {
    /** How stale the stored time of the last record may be. Storing it for each would double the writes. */
    private static final long HEARD_WITHIN_MS = 1000;

    private final String name;
    private final KeyValueStore<String, byte[]> store;
    private final Journal journal;
    private final MarketHistory history;
    private final DayCloser closer;
    private final Consumer<Forwarded> output;
    private MarketProgress progress;
    private int openDates;

    StoredMarket(
            String name,
            SettingValues settings,
            MarketProgress progress,
            MarketHistory history,
            KeyValueStore<String, byte[]> store,
            Consumer<Forwarded> output) {
        this.name = name;
        this.store = store;
        this.progress = progress;
        this.history = history;
        this.output = output;
        journal = new Journal(store, name);
        closer = new DayCloser(settings, progress.clock(), history, this);
        journal.restore(closer::restore);
        openDates = closer.openDates();
    }

    DayCloser closer() {
        return closer;
    }

    /** Stores the market's progress after a record, and tells whether its status has changed. */
    boolean heard(long now) {
        if (closer.clock().equals(progress.clock())
                && now - progress.lastHeard() < HEARD_WITHIN_MS
                && closer.openDates() == openDates) {
            return false;
        }
        progress = new MarketProgress(closer.clock(), now);
        openDates = closer.openDates();
        store.put(MarketProgress.key(name), progress.toBytes());
        return true;
    }

    MarketStatus status() {
        return new MarketStatus(
                name,
                history.latest().lastTradingDay(LocalDate.MAX),
                closer.nextExpectedDate(),
                openDates,
                Instant.ofEpochMilli(progress.lastHeard()));
    }

    @Override
    public void update(MarketUpdate update) {
        output.accept(new ShardInput.Closed(update));
    }

    @Override
    public void advise(Advisory advisory) {
        output.accept(new Forwarded.Publish(OutputEvents.marketNotice(name, advisory)));
    }

    @Override
    public void journal(LocalDate date, List<InstrumentReturn> rows) {
        journal.append(date, rows);
    }

    @Override
    public void forget(LocalDate date) {
        journal.forget(date);
    }
}
