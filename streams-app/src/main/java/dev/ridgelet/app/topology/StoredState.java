package dev.ridgelet.app.topology;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.events.InternalTopic;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.kafka.Cluster;
import dev.ridgelet.app.topology.store.RecentEvents;
import dev.ridgelet.app.topology.store.ShardStore;
import dev.ridgelet.app.topology.store.SplitValues;
import dev.ridgelet.app.topology.store.StoredKind;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.internal.history.DatedTable;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.ReportArchive;
import dev.ridgelet.portfolio.internal.engine.Portfolio;
import dev.ridgelet.portfolio.internal.limits.Restrictions;
import dev.ridgelet.portfolio.internal.rebalance.RebalanceArchive;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.SerializationException;

/** The service's state as its changelogs hold it, read from outside to test a configuration against it. */
public final class StoredState {
    private final Configuration configuration;
    private final int inputPartitions;
    private final Map<String, byte[]> portfolios = new TreeMap<>();
    private final Set<String> stopped = new TreeSet<>();
    private final Set<String> markets = new TreeSet<>();
    private final Map<String, TargetWeights> lastWeights = new HashMap<>();

    private StoredState(Configuration configuration, int inputPartitions) {
        this.configuration = configuration;
        this.inputPartitions = inputPartitions;
    }

    /**
     * Reads every stored value, and changes nothing.
     *
     * @return a sentence for each thing that starting with this configuration would change
     * @throws BadInputException if the service could not start on this state
     */
    public static List<String> check(Cluster cluster, int inputPartitions) {
        StoredState state = new StoredState(cluster.configuration(), inputPartitions);
        String prefix = cluster.configuration().topicPrefix();
        try {
            for (InternalTopic days : List.of(InternalTopic.MARKET_DAYS, InternalTopic.SHARD_DAYS)) {
                readWhole(cluster, days.named(prefix), (entry, value) -> DatedTable.fromBytes(value));
            }
            for (InternalTopic values : List.of(InternalTopic.MARKET_STATE, InternalTopic.SHARD_STATE)) {
                readWhole(cluster, values.named(prefix), state::take);
            }
            return state.changes();
        } catch (IllegalStateException | SerializationException e) {
            throw new BadInputException(String.valueOf(e.getMessage()));
        }
    }

    /** @param key each byte as a character, since a window store's keys are not text */
    private record Entry(int partition, String key) {}

    /** Passes on a changelog's values. One that is in pieces comes last, and only as it stands now. */
    private static void readWhole(Cluster cluster, String changelog, BiConsumer<Entry, byte[]> listener) {
        Map<Entry, byte[]> parts = new HashMap<>();
        cluster.readAll(changelog, record -> {
            Entry entry = new Entry(record.partition(), new String(record.key(), ISO_8859_1));
            byte[] value = record.value();
            parts.remove(entry);
            if (value != null && (SplitValues.isPiece(entry.key) || SplitValues.count(value) > 0)) {
                parts.put(entry, value);
            } else if (value != null) {
                listener.accept(entry, value);
            }
        });
        parts.forEach((entry, stored) -> {
            if (!SplitValues.isPiece(entry.key)) {
                listener.accept(
                        entry,
                        SplitValues.whole(entry.key, stored, piece -> parts.get(new Entry(entry.partition, piece))));
            }
        });
    }

    private void take(Entry entry, byte[] value) {
        String key = entry.key;
        String name = key.substring(key.indexOf('/') + 1);
        StoredKind kind = StoredKind.check(key, value);
        if (kind == StoredKind.PORTFOLIO) {
            portfolios.put(name, value);
        } else if (kind == StoredKind.REBALANCE) {
            lastWeights.put(name, ShardStore.lastRebalanceFrom(value).weights());
        } else if (kind == StoredKind.RECENT) {
            if (RecentEvents.fromBytes(value).stopped) {
                stopped.add(name);
            } else {
                stopped.remove(name);
            }
        } else if (kind == StoredKind.PROGRESS) {
            markets.add(name);
            if (configuration.markets().containsKey(name)
                    && Topic.partitionOf(name, inputPartitions) != entry.partition) {
                throw new BadInputException(MarketProcessor.movedAway(name));
            }
        }
    }

    private List<String> changes() {
        List<String> changes = new ArrayList<>();
        markets.stream()
                .filter(market -> !configuration.markets().containsKey(market))
                .forEach(
                        market -> changes.add(
                                "The market " + market
                                        + " has stored history, but is not in the configuration. Its records would go to the dead letters."));
        Set<String> removed = new TreeSet<>(portfolios.keySet());
        for (Mandate mandate : configuration.portfolios()) {
            if (!removed.remove(mandate.id()) || stopped.contains(mandate.id())) {
                changes.add(mandate.id() + " would start"
                        + (markets.contains(mandate.lead())
                                ? ", and at once rebalance for the last period that has ended."
                                : ", and wait for the first returns of " + mandate.lead() + "."));
            }
            Optional.ofNullable(portfolios.get(mandate.id()))
                    .ifPresent(bytes -> changes.addAll(changesTo(mandate, bytes)));
        }
        removed.stream()
                .filter(id -> !stopped.contains(id))
                .forEach(id -> changes.add(id + " would stop. Its positions would not be closed."));
        return changes;
    }

    private List<String> changesTo(Mandate mandate, byte[] bytes) {
        List<String> changes = new ArrayList<>();
        new Portfolio(
                        mandate,
                        new Portfolio.Surroundings(
                                market -> MarketHistory.inMemory(),
                                configuration.markets().keySet(),
                                RebalanceArchive.NONE,
                                ReportArchive.inMemory(),
                                market -> List.of()),
                        Optional.of(bytes))
                .run(event -> {
                    if (event instanceof PortfolioEvent.Advice advice
                            && advice.advisory().code() == Advisory.Code.MARKET_REMOVED) {
                        changes.add(mandate.id() + ": " + advice.advisory().message());
                    }
                });
        TargetWeights last = lastWeights.get(mandate.id());
        if (last != null) {
            Map<String, String> before = allSettings(last.getSettings(), last.getEstimator(), last.getWindow());
            Map<String, String> now =
                    allSettings(mandate.settings(), mandate.estimator().name(), mandate.window());
            List<String> changed = Stream.concat(before.keySet().stream(), now.keySet().stream())
                    .distinct()
                    .sorted()
                    .filter(name ->
                            Restrictions.namedBy(name).isEmpty() && !Objects.equals(before.get(name), now.get(name)))
                    .map(name -> name + " from " + before.getOrDefault(name, "its default") + " to "
                            + now.getOrDefault(name, "its default"))
                    .toList();
            if (!changed.isEmpty()) {
                changes.add(mandate.id() + " would rebalance next with other settings than " + last.getRebalanceId()
                        + ": " + String.join("; ", changed) + ".");
            }
        }
        return changes;
    }

    private static Map<String, String> allSettings(Map<String, String> others, String estimator, int window) {
        Map<String, String> all = new HashMap<>(others);
        all.put(PortfolioSettings.ESTIMATOR.name(), estimator);
        all.put(PortfolioSettings.WINDOW.name(), Integer.toString(window));
        return all;
    }
}
