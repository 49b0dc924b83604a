package dev.ridgelet.app.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ridgelet.app.Output;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.events.Commands;
import dev.ridgelet.app.events.Forwarded;
import dev.ridgelet.app.events.InputDecoder;
import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.events.TopicLimits;
import dev.ridgelet.app.service.StatusBoard;
import dev.ridgelet.app.topology.internal.InputTopics;
import dev.ridgelet.app.topology.message.ShardInput;
import dev.ridgelet.app.topology.store.StoredDays;
import dev.ridgelet.app.topology.store.StoredKind;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.Positions;
import dev.ridgelet.serde.EventSerdes;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowStore;

/** Both processors on in-memory stores. Unlike Kafka's test driver, it can restart them on the same state, and it is quick. */
final class Rig {
    /** Topics that are never deleted, and that no earlier release has read. */
    static final InputTopics LASTING_TOPICS = new InputTopics(Map.of(), topic -> "", Map::of);

    private final Serde<SpecificRecord> serde = EventSerdes.of(SpecificRecord.class, Map.of());
    private MockProcessorContext<String, Forwarded> marketContext = new MockProcessorContext<>();
    private final MockProcessorContext<String, Forwarded> shardContext = new MockProcessorContext<>();
    private final Output output = new Output();
    /** Updates on their way between the stages. */
    private final Deque<KeyValue<String, byte[]>> updates = new ArrayDeque<>();
    /** Estimations that have not run yet. */
    private final Deque<Runnable> estimations = new ArrayDeque<>();

    final Map<String, KeyValueStore<String, byte[]>> keyValueStores = new TreeMap<>();
    final Map<String, WindowStore<String, byte[]>> windowStores = new TreeMap<>();
    final StatusBoard board = new StatusBoard();

    /** A change counts from the next restart. */
    TopicLimits limits = TopicLimits.of(Topic.MOST_BYTES);

    /** A change counts from the next restart. */
    InputTopics ids = LASTING_TOPICS;

    /** How long each update has waited between the stages. */
    Duration backlog = Duration.ZERO;

    private String yaml;
    private boolean finishing;

    /** Whether the state may be another release's, whose last digits can differ. */
    private boolean loaded;

    private int syncs;
    private int commands;
    private final Map<String, List<Record<byte[], byte[]>>> logs = new TreeMap<>();
    private final List<KeyValue<String, byte[]>> delivered = new ArrayList<>();

    private MarketProcessor markets;
    private ShardProcessor shard;

    Rig(String yaml) {
        addStores(marketContext, RidgeletTopology.MARKET_STATE, RidgeletTopology.MARKET_DAYS);
        addStores(shardContext, RidgeletTopology.SHARD_STATE, RidgeletTopology.SHARD_DAYS);
        restart(yaml);
    }

    private void addStores(MockProcessorContext<?, ?> context, String state, String days) {
        keyValueStores.put(
                state,
                Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore(state), Serdes.String(), Serdes.ByteArray())
                        .withLoggingDisabled()
                        .build());
        WindowBytesStoreSupplier real = StoredDays.supplier(days);
        windowStores.put(
                days,
                Stores.windowStoreBuilder(
                                Stores.inMemoryWindowStore(
                                        days,
                                        Duration.ofMillis(real.retentionPeriod()),
                                        Duration.ofMillis(real.windowSize()),
                                        false),
                                Serdes.String(),
                                Serdes.ByteArray())
                        .withLoggingDisabled()
                        .build());
        context.setCurrentSystemTimeMs(Driver.NOW.toEpochMilli());
        for (StateStore store : List.of(keyValueStores.get(state), windowStores.get(days))) {
            store.init(context.getStateStoreContext(), store);
            context.addStateStore(store);
        }
    }

    static Output run(String yaml, List<SpecificRecord> events) {
        return new Rig(yaml).send(events).output();
    }

    /** New processors, which know only what the stores hold. */
    Rig restart(String newYaml) {
        if (markets != null) {
            markets.close();
            shard.close();
            Stream.of(marketContext, shardContext)
                    .flatMap(context -> context.scheduledPunctuators().stream())
                    .forEach(timer -> timer.cancel());
        }
        yaml = newYaml;
        estimations.clear();
        Configuration configuration = Output.configuration("shards: 1\n" + yaml);
        markets = new MarketProcessor(configuration, 1, limits, serde.deserializer(), ids, board);
        shard = new ShardProcessor(configuration, limits, this::estimate, Driver.NOW.plusMillis(++syncs), ids, board);
        markets.init(marketContext);
        shard.init(shardContext);
        sendCommand(Commands.sync(Driver.NOW.plusMillis(syncs)));
        return this;
    }

    Rig restart() {
        return restart(yaml);
    }

    /** The shard moves to an instance that is already running, and so gets no sync. Returns what it then forwards unprompted. */
    List<Forwarded> moveShard() {
        restart();
        updates.clear();
        List<MockProcessorContext.CapturedPunctuator> all = shardContext.scheduledPunctuators();
        all.get(all.size() - 1).getPunctuator().punctuate(0);
        List<Forwarded> sent = shardContext.forwarded().stream()
                .<Forwarded>map(forwarded -> forwarded.record().value())
                .toList();
        collect(shardContext);
        return sent;
    }

    /** Gives events to the first stage only, so that the second falls behind. */
    Rig send(List<? extends SpecificRecord> events) {
        for (SpecificRecord event : events) {
            put(Topic.RETURNS, event.get(0).toString(), serde.serializer().serialize("", event), new RecordHeaders());
        }
        return this;
    }

    /** A close by an operator. */
    Rig confirm(String market, String date, String next) {
        return put(
                Topic.RETURNS,
                market,
                serde.serializer()
                        .serialize("", new MarketClose(market, Tape.date(date), next == null ? null : Tape.date(next))),
                new RecordHeaders().add(InputDecoder.CONFIRMED_BY, new byte[0]));
    }

    /** Adds a record to an input topic, and gives it to the first stage only. */
    Rig put(Topic topic, String key, byte[] value, Headers headers) {
        List<Record<byte[], byte[]>> log = logs.computeIfAbsent(topic.named("ridgelet"), first -> new ArrayList<>());
        log.add(new Record<>(key.getBytes(UTF_8), value, Driver.NOW.toEpochMilli(), headers));
        read(topic.named("ridgelet"), log.size() - 1);
        return this;
    }

    private void read(String topic, int offset) {
        marketContext.setRecordMetadata(topic, 0, offset);
        markets.process(logs.get(topic).get(offset));
        collect(marketContext);
    }

    /** How many records the returns topic has. */
    int returnsSent() {
        return logs.getOrDefault(Topic.RETURNS.named("ridgelet"), List.of()).size();
    }

    /** Lets the first stage's timers go off once. */
    Rig waitAMinute() {
        marketContext.scheduledPunctuators().stream()
                .filter(timer -> !timer.cancelled())
                .forEach(timer -> timer.getPunctuator().punctuate(0));
        collect(marketContext);
        return this;
    }

    /** Leaves the state as release 0.3.0 would have, which relied on the group's offsets alone. */
    Rig forgetBookmarks() {
        KeyValueStore<String, byte[]> store = keyValueStores.get(RidgeletTopology.MARKET_STATE);
        Map<TopicPartition, Long> offsets = new HashMap<>();
        logs.forEach((topic, log) -> {
            store.delete(StoredKind.READ.key(topic + "/0"));
            offsets.put(new TopicPartition(topic, 0), (long) log.size());
        });
        ids = new InputTopics(ids.idsAtStart(), ids.idNow(), () -> offsets);
        return this;
    }

    /** Empties the returns topic, so that its offsets start again. */
    Rig recreateReturns() {
        logs.remove(Topic.RETURNS.named("ridgelet"));
        return this;
    }

    /** Both stages read all their input again, as they do once the group's offsets have expired. */
    Rig readAgain() {
        logs.forEach((topic, log) -> IntStream.range(0, log.size()).forEach(offset -> read(topic, offset)));
        IntStream.range(0, delivered.size()).forEach(this::readUpdate);
        return this;
    }

    private void readUpdate(int offset) {
        KeyValue<String, byte[]> update = delivered.get(offset);
        shardContext.setRecordMetadata("updates", 0, offset);
        shard.process(new Record<>(
                update.key,
                ShardInput.fromBytes(update.value),
                Driver.NOW.minus(backlog).toEpochMilli()));
    }

    Rig sendJson(String market, String json) {
        return put(Topic.RETURNS, market, json.getBytes(UTF_8), new RecordHeaders());
    }

    /** Gives a record of the commands topic to the first stage only. */
    Rig sendCommand(byte[] value) {
        return put(Topic.COMMANDS, "", value, new RecordHeaders());
    }

    /** The fields come in pairs of a name and a value. Unless they say otherwise, it is for the portfolio "us", under a new id. */
    Rig sendCommand(String action, String... fields) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("commandId", "c" + ++commands)
                .put("action", action)
                .put("issuedBy", "desk")
                .put("portfolio", List.of("retract", "close").contains(action) ? null : "us");
        for (int k = 0; k < fields.length; k += 2) {
            json.put(fields[k], fields[k + 1]);
        }
        return sendCommand(json.toString().getBytes(UTF_8));
    }

    /** Gives a record of the positions topic to the first stage only. */
    Rig sendReport(byte[] value) {
        return put(Topic.POSITIONS, "", value, new RecordHeaders());
    }

    Rig sendReport(Positions report) {
        return sendReport(serde.serializer().serialize("", report));
    }

    /** Lets all work finish, sends a report, and gives its answer. */
    CommandAnswer report(Positions report) {
        output();
        List<CommandAnswer> answers = sendReport(report).output().all(CommandAnswer.class);
        return answers.get(answers.size() - 1);
    }

    /** Lets all work finish, sends a command, and gives its answer. */
    CommandAnswer ask(String action, String... fields) {
        int before = output().all(CommandAnswer.class).size();
        List<CommandAnswer> answers = sendCommand(action, fields).output().all(CommandAnswer.class);
        assertThat(answers).hasSize(before + 1);
        return answers.get(before);
    }

    /** The same, for a command that must be carried out. */
    CommandAnswer obey(String action, String... fields) {
        CommandAnswer answer = ask(action, fields);
        assertThat(answer.getDone()).as(answer.getMessage()).isTrue();
        if (action.equals("explain") && !loaded) {
            assertThat(answer.getMessage()).contains("bit for bit");
        }
        return answer;
    }

    private void collect(MockProcessorContext<String, Forwarded> context) {
        for (var forwarded : context.forwarded()) {
            Forwarded value = forwarded.record().value();
            value.only(ShardInput.class)
                    .forEach(update ->
                            updates.add(KeyValue.pair(forwarded.record().key(), update.toBytes())));
            value.only(OutputEvent.class).stream().map(limits::fit).forEach(output::add);
        }
        context.resetForwards();
    }

    /** Gives events to the task of a partition on which their market does not belong. */
    Rig sendToWrongPartition(List<? extends SpecificRecord> events) {
        int partitions = IntStream.range(2, 20)
                .filter(count -> Topic.partitionOf(events.get(0).get(0).toString(), count) != 0)
                .findFirst()
                .orElseThrow();
        MarketProcessor owner = markets;
        markets = new MarketProcessor(Output.configuration(yaml), partitions, limits, serde.deserializer(), ids, board);
        MockProcessorContext<String, Forwarded> other = new MockProcessorContext<>();
        MockProcessorContext<String, Forwarded> own = marketContext;
        marketContext = other;
        Stream.of(
                        Stores.keyValueStoreBuilder(
                                        Stores.inMemoryKeyValueStore(RidgeletTopology.MARKET_STATE),
                                        Serdes.String(),
                                        Serdes.ByteArray())
                                .withLoggingDisabled()
                                .build(),
                        windowStores.get(RidgeletTopology.MARKET_DAYS))
                .forEach(other::addStateStore);
        other.getStateStore(RidgeletTopology.MARKET_STATE)
                .init(other.getStateStoreContext(), other.getStateStore(RidgeletTopology.MARKET_STATE));

        other.setCurrentSystemTimeMs(Driver.NOW.toEpochMilli());
        markets.init(other);
        send(events);
        markets = owner;
        marketContext = own;
        return this;
    }

    /** Gives the second stage its updates, but finishes no estimation. */
    Rig deliver() {
        return deliver(Integer.MAX_VALUE);
    }

    /** The same for at most so many. */
    Rig deliver(int most) {
        for (int count = 0; count < most && !updates.isEmpty(); count++, updates.remove()) {
            delivered.add(updates.element());
            readUpdate(delivered.size() - 1);
        }
        return this;
    }

    /** Everything published so far, once no work is left. */
    Output output() {
        while (true) {
            deliver();
            collect(shardContext);
            for (; !estimations.isEmpty(); estimations.remove()) {
                estimations.element().run();
            }
            // The shortest timer is the work in hand, and the other is for the books.
            var due = shardContext.scheduledPunctuators().stream()
                    .filter(timer -> !timer.cancelled())
                    .min(Comparator.comparing(MockProcessorContext.CapturedPunctuator::getInterval));
            if (due.isEmpty()) {
                return output;
            }
            finishing = true;
            due.get().getPunctuator().punctuate(0);
            finishing = false;
            collect(shardContext);
        }
    }

    /** While all work is being finished, the shard would only wait for a deferred estimation in vain. */
    private void estimate(Runnable task) {
        if (finishing) {
            task.run();
        } else {
            estimations.add(task);
        }
    }

    List<String> dump() {
        return new Dump(keyValueStores, windowStores, updates).lines();
    }

    Rig load(List<String> lines) {
        // This rig has topics of its own.
        ids = new InputTopics(
                Stream.of("ridgelet.returns", "ridgelet.commands", "ridgelet.positions", "updates")
                        .collect(Collectors.toMap(topic -> topic, topic -> "own")),
                topic -> "own",
                ids.groupOffsets());
        new Dump(keyValueStores, windowStores, updates).load(lines);
        loaded = true;
        return restart();
    }
}
