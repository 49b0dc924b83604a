package dev.ridgelet.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ridgelet.app.config.ConfigurationFile;
import dev.ridgelet.app.events.InternalTopic;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.kafka.Cluster;
import dev.ridgelet.app.kafka.EventReader;
import dev.ridgelet.app.service.StreamsRunner;
import dev.ridgelet.app.topology.Monitor;
import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.ReturnBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** The service's topology under a fresh prefix, with what a benchmark needs to feed and read it. */
final class Stack implements AutoCloseable {
    final Cluster cluster;
    final Producer<String, byte[]> producer;

    private final Path state;
    private final Serializer<SpecificRecord> serializer;
    private final EventReader reader;
    private final String yaml;
    private @Nullable StreamsRunner runner;
    private @Nullable Process service;

    Stack(String broker, Path folder, int portfolios, String settings) {
        this(broker, folder, portfolios, settings, "markets: [US]");
    }

    Stack(String broker, Path folder, int portfolios, String settings, String mandate) {
        String prefix = "bench-" + UUID.randomUUID();
        String all = IntStream.range(0, portfolios)
                .mapToObj(k -> "p" + k + ": {" + mandate + "}")
                .collect(Collectors.joining(", "));
        yaml = "{topic-prefix: " + prefix + ", " + settings + ", portfolios: {" + all + "}}";
        cluster = new Cluster(ConfigurationFile.parse("benchmark", yaml, Map.of()), broker);
        state = folder.resolve(prefix);
        cluster.createTopics(EnumSet.allOf(Topic.class));
        serializer = cluster.serde().serializer();
        producer = cluster.producer();
        reader = new EventReader(cluster, Set.of(Topic.RISK, Topic.ANSWERS), true);
    }

    /** The last {@code count} weekdays up to a month's end. */
    static List<LocalDate> weekdays(int count) {
        return Stream.iterate(LocalDate.of(2024, 5, 31), date -> date.minusDays(1))
                .filter(date -> date.getDayOfWeek().compareTo(DayOfWeek.FRIDAY) <= 0)
                .limit(count)
                .sorted()
                .toList();
    }

    Path state() {
        return state;
    }

    /** Starts the topology, and waits until it has its tasks. */
    void start() throws InterruptedException {
        runner = new StreamsRunner(cluster, state, Map.of(), new Monitor() {});
        runner.start();
        while (!runner.isReady()) {
            runner.check();
            Thread.sleep(2);
        }
    }

    /** The same with a program's {@code serve}, which may be another release's. */
    void serve(String program) throws IOException, InterruptedException {
        Path folder = Files.createDirectories(state);
        Path log = folder.resolve("log");
        Files.writeString(folder.resolve("ridgelet.yaml"), yaml);
        service = new ProcessBuilder(
                        program,
                        "serve",
                        "--config",
                        "ridgelet.yaml",
                        "--bootstrap-servers",
                        cluster.bootstrapServers(),
                        "--http-port",
                        "0")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        while (!Files.readString(log).contains("status at")) {
            check();
            Thread.sleep(10);
        }
    }

    private void check() {
        if (runner != null) {
            runner.check();
        } else if (!requireNonNull(service).isAlive()) {
            throw new IllegalStateException("the service has ended; see " + state.resolve("log"));
        }
    }

    /** The whole book of the first portfolio. It is JSON, since an earlier release cannot read this one's Avro. */
    void sendReport(LocalDate date, double[] prices) {
        String positions = IntStream.range(0, prices.length)
                .mapToObj(i -> "{\"instrument\":\"S" + i + "\",\"quantity\":100,\"price\":" + prices[i] + "}")
                .collect(Collectors.joining(","));
        String report = "{\"portfolio\":\"p0\",\"date\":\"" + date
                + "\",\"cash\":1000,\"reportedBy\":\"benchmark\",\"positions\":[" + positions + "]}";
        send(Topic.POSITIONS, "p0", report.getBytes(UTF_8));
    }

    void sendDay(LocalDate date, double[] returns, boolean batched) {
        if (batched) {
            send(new ReturnBatch(
                    "US",
                    date,
                    IntStream.range(0, returns.length)
                            .mapToObj(i -> new BatchedReturn("S" + i, returns[i], null, null))
                            .toList()));
        } else {
            IntStream.range(0, returns.length)
                    .forEach(i -> send(new DailyReturn("US", date, "S" + i, returns[i], null, null)));
        }
    }

    /** As kcat would send them: one JSON message for each return or price. */
    void sendDayAsJson(LocalDate date, double[] values, boolean asPrices) {
        String start = "{\"type\":\"" + (asPrices ? "DailyPrice" : "DailyReturn")
                + "\",\"market\":\"US\",\"tradeDate\":\"" + date + "\",\"instrument\":\"S";
        IntStream.range(0, values.length)
                .forEach(i -> send((start + i + (asPrices ? "\",\"close\":" : "\",\"value\":") + values[i] + "}")
                        .getBytes(UTF_8)));
    }

    void sendClose(LocalDate date) {
        send(new MarketClose("US", date, null));
    }

    void send(SpecificRecord event) {
        send(serializer.serialize("", event));
    }

    private void send(byte[] value) {
        send(Topic.RETURNS, "US", value);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A lost record would leave the benchmark waiting, which shows.
    private void send(Topic topic, String key, byte[] value) {
        producer.send(new ProducerRecord<>(cluster.name(topic), key, value));
    }

    /** Waits for so many committed rebalances as of a date. A rebalance's risk is committed with its weights. */
    void await(LocalDate date, int count) {
        await(event -> event instanceof RebalanceRisk risk && risk.getAsOf().equals(date), count);
    }

    void await(Predicate<SpecificRecord> isWanted, int count) {
        AtomicInteger seen = new AtomicInteger();
        Instant deadline = Instant.now().plusSeconds(180);
        while (seen.get() < count) {
            if (Instant.now().isAfter(deadline)) {
                throw new IllegalStateException("the service has published only " + seen + " of " + count + " events");
            }
            check();
            reader.poll(event -> seen.addAndGet(isWanted.test(event.avro()) ? 1 : 0));
        }
    }

    /** The bytes of all keys' latest values in the changelogs: the state, without the history that compaction removes. */
    long stateBytes() {
        Map<String, Integer> sizes = new HashMap<>();
        Stream.of(InternalTopic.values())
                .filter(InternalTopic::isChangelog)
                .forEach(topic -> cluster.readAll(
                        topic.named(cluster.configuration().topicPrefix()),
                        r -> sizes.put(
                                r.topic() + r.partition() + Arrays.toString(r.key()),
                                Math.max(0, r.serializedValueSize()))));
        return sizes.values().stream().mapToLong(size -> size).sum();
    }

    @Override
    public void close() {
        if (runner != null) {
            runner.close();
        }
        if (service != null) {
            service.destroy();
            service.onExit().join();
        }
        reader.close();
        producer.close();
        cluster.deleteTopics();
    }
}
