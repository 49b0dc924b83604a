package dev.ridgelet.bench;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.app.broker.EmbeddedBroker;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.run.Teardown;
import dev.ridgelet.app.run.WarmUp;
import dev.ridgelet.app.topology.Monitor;
import dev.ridgelet.app.topology.PortfolioStatus;
import dev.ridgelet.simulation.SimulatedMarket;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;

/** The topology on an embedded broker in the same process, on a simulated market. Argument: throughput, prices, latency or scale. */
public record StreamBenchmark(String broker, Path folder) {
    private static final int INSTRUMENTS = 500;
    private static final String ONE_THREAD = "threads: 1";
    private static final Monitor NOBODY = new Monitor() {};

    public static void main(String[] args) throws InterruptedException {
        try (Teardown teardown = new Teardown()) {
            Path folder = teardown.temporaryFolder();
            StreamBenchmark benchmark = new StreamBenchmark(
                    teardown.open(() -> EmbeddedBroker.start(
                                    folder.resolve("broker"),
                                    0,
                                    args[0].equals("latency") ? EmbeddedBroker.DURABLE : Map.of()))
                            .address(),
                    folder);
            switch (args[0]) {
                case "throughput" -> benchmark.throughput();
                case "prices" -> benchmark.prices();
                case "latency" -> benchmark.latency();
                case "scale" -> benchmark.scale();
                default -> throw new IllegalArgumentException("unknown benchmark " + args[0]);
            }
        }
    }

    private record Measure(double seconds, long stateBytes) {}

    /** Sends each day's returns in some form, and its close. */
    private static void load(Stack stack, int days, BiConsumer<LocalDate, double[]> sendDay) {
        SimulatedMarket market = SimulatedMarket.of(INSTRUMENTS, 1);
        for (LocalDate date : Stack.weekdays(days)) {
            sendDay.accept(date, market.nextDay());
            stack.sendClose(date);
        }
        stack.producer.flush();
    }

    /** The input is on the broker beforehand. The time runs from the tasks' start to the last committed rebalance. */
    private Measure backfill(int days, boolean batched, int portfolios, String settings) throws InterruptedException {
        try (Stack stack = new Stack(broker, folder, portfolios, settings)) {
            load(stack, days, (date, returns) -> stack.sendDay(date, returns, batched));
            return digest(stack, portfolios);
        }
    }

    private static Measure digest(Stack stack, int portfolios) throws InterruptedException {
        stack.start(NOBODY);
        long start = System.nanoTime();
        stack.await(Stack.weekdays(1).get(0), portfolios);
        return new Measure(secondsSince(start), stack.stateBytes());
    }

    private Measure jsonBackfill(int days, boolean asPrices) throws InterruptedException {
        try (Stack stack = new Stack(broker, folder, 1, ONE_THREAD)) {
            double[] closes = new double[INSTRUMENTS];
            Arrays.fill(closes, 100);
            load(stack, days, (date, returns) -> {
                Arrays.setAll(closes, i -> closes[i] * (1 + returns[i]));
                stack.sendDayAsJson(date, asPrices ? closes : returns, asPrices);
            });
            return digest(stack, 1);
        }
    }

    private void prices() throws InterruptedException {
        int days = 3000;
        for (int round = 0; round <= 2; round++) {
            Measure returns = jsonBackfill(days, false);
            Measure prices = jsonBackfill(days, true);
            print(
                    "%s: single JSON returns %,.0f/s; prices %,.0f/s (%.0f%% of it), with %.1f times the state",
                    round < 1 ? "warm-up" : "round " + round,
                    days * INSTRUMENTS / returns.seconds,
                    days * INSTRUMENTS / prices.seconds,
                    100 * returns.seconds / prices.seconds,
                    (double) prices.stateBytes / returns.stateBytes);
        }
    }

    /** The same records copied to another topic, exactly once, with the service's producer settings and commit interval. */
    private double passThrough(int days) throws InterruptedException {
        try (Stack stack = new Stack(broker, folder, 1, ONE_THREAD)) {
            load(stack, days, (date, returns) -> stack.sendDay(date, returns, false));
            String copy = stack.cluster.name(Topic.NOTICES);
            StreamsBuilder builder = new StreamsBuilder();
            builder.stream(stack.cluster.name(Topic.RETURNS), Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
                    .to(copy, Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
            StreamsConfig settings = new StreamsConfig(Map.of(
                    "application.id",
                    stack.cluster.configuration().topicPrefix(),
                    "bootstrap.servers",
                    broker,
                    "state.dir",
                    stack.state().toString(),
                    "processing.guarantee",
                    StreamsConfig.EXACTLY_ONCE_V2,
                    "commit.interval.ms",
                    200,
                    "compression.type",
                    "lz4",
                    "batch.size",
                    256 << 10));
            try (KafkaStreams streams = new KafkaStreams(builder.build(), settings);
                    var consumer = stack.cluster.consumer()) {
                streams.start();
                while (streams.state() != KafkaStreams.State.RUNNING) {
                    Thread.sleep(2);
                }
                long start = System.nanoTime();
                TopicPartition partition = new TopicPartition(copy, 0);
                while (requireNonNull(consumer.endOffsets(List.of(partition)).get(partition))
                        < days * (INSTRUMENTS + 1L)) {
                    Thread.sleep(20);
                }
                return secondsSince(start);
            }
        }
    }

    /** On two cores the JIT compiler is still busy after a minute, hence two rounds to warm up. */
    private void throughput() throws InterruptedException {
        int days = 6000;
        double returns = (double) days * INSTRUMENTS;
        for (int round = -1; round <= 3; round++) {
            double copied = returns / passThrough(days);
            double single = returns / backfill(days, false, 1, ONE_THREAD).seconds;
            double batched = returns / backfill(days, true, 1, ONE_THREAD).seconds;
            double unshared = returns / backfill(days, true, 1, "shards: 1").seconds;
            print(
                    "%s: pass-through %,.0f/s; single events %,.0f/s (%.0f%% of it); batches %,.0f/s (%.1f times single), and %,.0f/s with one shard",
                    round < 1 ? "warm-up" : "round " + round,
                    copied,
                    single,
                    100 * single / copied,
                    batched,
                    batched / single,
                    unshared);
        }
    }

    /** Each month's returns are sent and digested first, so that only its last close is timed. */
    private void latency() throws InterruptedException {
        try (Stack stack = new Stack(broker, folder, 1, ONE_THREAD)) {
            AtomicReference<LocalDate> digested = new AtomicReference<>();
            stack.start(new Monitor() {
                @Override
                public void portfolioChanged(Object owner, PortfolioStatus status) {
                    status.through().ifPresent(digested::set);
                }
            });
            WarmUp.run(stack.cluster.configuration());
            SimulatedMarket market = SimulatedMarket.of(INSTRUMENTS, 1);
            List<Double> times = new ArrayList<>();
            Random pauses = new Random(1);
            List<List<LocalDate>> months = List.copyOf(Stack.weekdays(3300).stream()
                    .collect(Collectors.groupingBy(YearMonth::from, TreeMap::new, Collectors.toList()))
                    .values());
            for (List<LocalDate> month : months.subList(1, months.size())) {
                month.forEach(date -> stack.sendDay(date, market.nextDay(), true));
                stack.producer.flush();
                while (!month.get(month.size() - 2).equals(digested.get())) {
                    Thread.sleep(5);
                }
                // Long enough for those days to be committed, as they would have been a day before.
                Thread.sleep(250 + pauses.nextInt(50));
                long start = System.nanoTime();
                stack.sendClose(month.get(month.size() - 1));
                stack.producer.flush();
                if (!month.equals(months.get(1)) || month.size() >= 22) {
                    stack.await(month.get(month.size() - 1), 1);
                    times.add(1000 * secondsSince(start));
                }
            }
            List<Double> sorted = times.stream().sorted().toList();
            print(
                    "close to committed weights, %d month ends: first %.0f ms, median %.0f ms, p99 %.0f ms, worst %.0f ms",
                    times.size(),
                    times.get(0),
                    sorted.get(sorted.size() / 2),
                    sorted.get((int) Math.ceil(0.99 * sorted.size()) - 1),
                    sorted.get(sorted.size() - 1));
        }
    }

    private void scale() throws InterruptedException {
        backfill(600, true, 10, ONE_THREAD);
        for (int[] size : new int[][] {{600, 10, 1}, {6000, 10, 1}, {66, 100, 1}, {66, 1000, 1}, {66, 1000, 2}}) {
            Measure measure = backfill(size[0], true, size[1], "threads: " + size[2]);
            print(
                    "%,d days, %,d portfolios, %d stream threads: %.1f s, %.1f MB of state",
                    size[0], size[1], size[2], measure.seconds, measure.stateBytes / 1e6);
        }
    }

    private static double secondsSince(long startNanos) {
        return (System.nanoTime() - startNanos) / 1e9;
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
