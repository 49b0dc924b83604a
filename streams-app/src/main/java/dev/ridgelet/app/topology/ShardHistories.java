package dev.ridgelet.app.topology;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.app.topology.store.ShardStore;
import dev.ridgelet.app.topology.store.StoredDays;
import dev.ridgelet.market.internal.history.MarketHistory;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.streams.state.WindowStore;

/** A shard's copy of each market's closed days. */
final class ShardHistories {
    private final WindowStore<String, byte[]> days;
    private final ShardStore store;
    private final int pieceBytes;
    private final Map<String, MarketHistory> histories = new HashMap<>();
    private final Set<String> untrimmed = new HashSet<>();

    ShardHistories(WindowStore<String, byte[]> days, ShardStore store, Set<String> configured, int pieceBytes) {
        this.pieceBytes = pieceBytes;
        this.days = days;
        this.store = store;
        Set<String> markets = new HashSet<>(configured);
        markets.addAll(store.markets());
        load(markets);
    }

    private void load(Set<String> markets) {
        histories.putAll(StoredDays.histories(days, markets, store::completeThrough, pieceBytes, true));
    }

    /** An update may still be on its way for a market that has just left the configuration. */
    MarketHistory of(String market) {
        if (!histories.containsKey(market)) {
            load(Set.of(market));
        }
        return requireNonNull(histories.get(market));
    }

    void change(String market, Consumer<MarketHistory> change) {
        change.accept(of(market));
        store.saveCompleteThrough(market, of(market).completeThrough());
        untrimmed.add(market);
    }

    /** A portfolio has moved on in these markets. */
    void read(List<String> markets) {
        untrimmed.addAll(markets);
    }

    /** Deletes the days, and the records of rebalances, that none of these portfolios needs any more. */
    void trim(List<StoredPortfolio> portfolios) {
        for (String market : untrimmed) {
            List<StoredPortfolio> readers = portfolios.stream()
                    .filter(portfolio -> portfolio.markets().contains(market))
                    .toList();
            LocalDate slowest = readers.stream()
                    .map(StoredPortfolio::progress)
                    .reduce(of(market).completeThrough(), (a, b) -> a.isBefore(b) ? a : b);
            of(market).trim(slowest, store.readersOf(market));
            store.misrouted().trim(market, of(market));
            readers.forEach(StoredPortfolio::trimRebalances);
        }
        untrimmed.clear();
    }
}
