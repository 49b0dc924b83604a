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
import dev.ridgelet.app.topology.message.ShardInput;
import dev.ridgelet.app.topology.store.StoredDays;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.Positions;
import dev.ridgelet.serde.EventSerdes;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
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

    private String yaml;
    private boolean finishing;

    /** Whether the state may be another release's, whose last digits can differ. */
    private boolean loaded;

    private int syncs;
    private int commands;
    private int reports;
    private MarketProcessor markets;
    private ShardProcessor shard;

    Rig(String yaml) {
        addStores(marketContext, RidgeletTopology.MARKET_STATE, RidgeletTopology.MARKET_DAYS);
        addStores(shardContext, RidgeletTopology.SHARD_STATE, RidgeletTopology.SHARD_DAYS);
        marketContext.setRecordMetadata("ridgelet.returns", 0, 0);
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
            shardContext.scheduledPunctuators().forEach(punctuator -> punctuator.cancel());
        }
        yaml = newYaml;
        estimations.clear();
        Configuration configuration = Output.configuration("shards: 1\n" + yaml);
        markets = new MarketProcessor(configuration, 1, limits, serde.deserializer(), board);
        shard = new ShardProcessor(configuration, limits, this::estimate, Driver.NOW.plusMillis(++syncs), board);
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
            markets.process(new Record<>(
                    event.get(0).toString().getBytes(UTF_8),
                    serde.serializer().serialize("", event),
                    Driver.NOW.toEpochMilli()));
            collect(marketContext);
        }
        return this;
    }

    /** A close by an operator. */
    Rig confirm(String market, String date, String next) {
        markets.process(new Record<>(
                market.getBytes(UTF_8),
                serde.serializer()
                        .serialize("", new MarketClose(market, Tape.date(date), next == null ? null : Tape.date(next))),
                Driver.NOW.toEpochMilli(),
                new RecordHeaders().add(InputDecoder.CONFIRMED_BY, new byte[0])));
        collect(marketContext);
        return this;
    }

    Rig sendJson(String market, String json) {
        markets.process(new Record<>(market.getBytes(UTF_8), json.getBytes(UTF_8), Driver.NOW.toEpochMilli()));
        collect(marketContext);
        return this;
    }

    /** Gives a record of the commands topic to the first stage only. */
    Rig sendCommand(byte[] value) {
        marketContext.setRecordMetadata("ridgelet.commands", 0, 0);
        markets.process(new Record<>(new byte[0], value, Driver.NOW.toEpochMilli()));
        marketContext.setRecordMetadata("ridgelet.returns", 0, 0);
        collect(marketContext);
        return this;
    }

    /** The fields come in pairs of a name and a value. Unless they say otherwise, it is for the portfolio "us", under a new id. */
    Rig sendCommand(String action, String... fields) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("commandId", "c" + ++commands)
                .put("action", action)
                .put("issuedBy", "desk")
                .put("portfolio", action.equals("retract") ? null : "us");
        for (int k = 0; k < fields.length; k += 2) {
            json.put(fields[k], fields[k + 1]);
        }
        return sendCommand(json.toString().getBytes(UTF_8));
    }

    /** Gives a record of the positions topic to the first stage only. */
    Rig sendReport(byte[] value) {
        marketContext.setRecordMetadata("ridgelet.positions", 0, reports++);
        markets.process(new Record<>(new byte[0], value, Driver.NOW.toEpochMilli()));
        marketContext.setRecordMetadata("ridgelet.returns", 0, 0);
        collect(marketContext);
        return this;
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
        markets = new MarketProcessor(Output.configuration(yaml), partitions, limits, serde.deserializer(), board);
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
        other.setRecordMetadata("ridgelet.returns", 0, 0);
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
            shard.process(new Record<>(
                    updates.element().key, ShardInput.fromBytes(updates.element().value), Driver.NOW.toEpochMilli()));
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
        new Dump(keyValueStores, windowStores, updates).load(lines);
        loaded = true;
        return restart();
    }
}
