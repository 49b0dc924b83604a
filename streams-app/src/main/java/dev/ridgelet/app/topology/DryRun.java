package dev.ridgelet.app.topology;

import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.events.TopicLimits;
import dev.ridgelet.app.topology.store.ShardStore;
import dev.ridgelet.app.topology.store.ValueStore;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.serde.EventSerializer;
import java.util.List;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serializer;

/** Takes portfolios through the second stage's own code, with a store in memory. Their events are encoded and dropped. */
public final class DryRun {
    private static final TopicLimits LIMITS = TopicLimits.of(1 << 20);

    private final Serializer<SpecificRecord> serializer = new EventSerializer<>();
    private final WorkQueue queue = new WorkQueue(Runnable::run);
    private final List<StoredPortfolio> portfolios;
    private int weights;

    /** The history stands for every market, and must be empty so far. */
    public DryRun(List<Mandate> mandates, MarketHistory history) {
        ShardStore store = new ShardStore(ValueStore.inMemory(LIMITS.pieceBytes()));
        var shard = new StoredPortfolio.Surroundings(
                market -> history,
                Set.of(),
                store,
                LIMITS,
                queue.windows(),
                new Monitor() {},
                System::currentTimeMillis);
        portfolios = mandates.stream()
                .map(mandate -> new StoredPortfolio(mandate, shard, this::drop))
                .toList();
    }

    private void drop(OutputEvent event) {
        serializer.serialize("", LIMITS.fit(event).avro());
        weights += event.topic() == Topic.WEIGHTS ? 1 : 0;
    }

    /** Catches up with the history, and tells how many sets of weights there have been in all. */
    public int advance() {
        portfolios.forEach(queue::add);
        while (!queue.isIdle()) {
            queue.work(System.nanoTime(), StoredPortfolio::status);
        }
        return weights;
    }
}
