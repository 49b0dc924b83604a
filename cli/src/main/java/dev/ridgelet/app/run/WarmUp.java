package dev.ridgelet.app.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.events.InputDecoder;
import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.topology.DryRun;
import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.internal.feed.MarketInMemory;
import dev.ridgelet.portfolio.Limits;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Schedule;
import dev.ridgelet.serde.EventSerdes;
import dev.ridgelet.serde.EventSerializer;
import java.time.Duration;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serializer;

/** What a rebalance needs runs once a month, so without this it would always run uncompiled, tens of times slower. */
public final class WarmUp {
    private static final int INSTRUMENTS = 500;
    private static final Duration LONGEST = Duration.ofSeconds(3);
    private static final int MOST_SECONDS_TO_WAIT = 600;
    private static final LocalDate END = LocalDate.of(2024, 12, 31);

    private WarmUp() {}

    /**
     * Runs one portfolio of each estimator daily on a simulated market, for a few seconds at most. Nothing is stored or published. It
     * starts once the process is idle, since catching up after a crash or a backfill needs the processors more.
     */
    public static void whenIdle(Configuration configuration) {
        Thread thread = new Thread(
                () -> {
                    try {
                        awaitIdle();
                        run(configuration, LONGEST);
                    } catch (InterruptedException e) {
                        // The first rebalance is only slower.
                    }
                },
                "ridgelet-warm-up");
        thread.setDaemon(true);
        thread.start();
    }

    /** Until a second has passed with less than half a processor in use. */
    private static void awaitIdle() throws InterruptedException {
        Thread.sleep(4000);
        for (int second = 0; second < MOST_SECONDS_TO_WAIT; second++) {
            Duration before = processorTime();
            Thread.sleep(1000);
            if (processorTime().minus(before).toMillis() < 500) {
                return;
            }
        }
    }

    private static Duration processorTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
    }

    /** Tells how many rebalances it made. */
    static int run(Configuration configuration, Duration longest) {
        long deadline = System.nanoTime() + longest.toNanos();
        Map<String, Mandate> kinds = new LinkedHashMap<>();
        configuration
                .portfolios()
                .forEach(real -> kinds.putIfAbsent(real.estimator().name(), real));
        List<Mandate> mandates = kinds.values().stream()
                .filter(real -> Estimators.names().contains(real.estimator().name()))
                .map(real -> {
                    Mandate mandate = Mandate.of(real.id(), List.of("SIM"))
                            .withEstimator(Estimators.named(real.estimator().name()))
                            .withWindow(Math.min(real.window(), 63))
                            .withSchedule(Schedule.DAILY);
                    return real.limits() == Limits.NONE
                            ? mandate
                            : mandate.withLimits(Limits.NONE
                                    .withMaxWeight(0.02)
                                    .withMaxGross(2)
                                    .withTradeHurdle(mandate.estimator().takesHurdle() ? 0.1 : 0));
                })
                .toList();
        Feed feed =
                new Feed("SIM", Panel.simulated(INSTRUMENTS, END.minusYears(1), END, 1), LocalDate.MIN, LocalDate.MAX);
        MarketInMemory market = new MarketInMemory(SettingValues.DEFAULTS, advisory -> {}, (refusal, date) -> {});
        DryRun shard = new DryRun(mandates, market.history());
        InputDecoder decoder = new InputDecoder(
                Set.of("SIM"), EventSerdes.of(SpecificRecord.class, Map.of()).deserializer());
        Serializer<SpecificRecord> serializer = new EventSerializer<>();
        int rebalances = 0;
        for (int day = 0; day < feed.dates().size() && System.nanoTime() - deadline < 0; day++) {
            byte[] close =
                    serializer.serialize("", new MarketClose("SIM", feed.dates().get(day), null));
            decoder.decode("", new RecordHeaders(), "SIM".getBytes(UTF_8), close, System.currentTimeMillis());
            feed.events().send(day, market);
            rebalances = shard.advance();
        }
        return rebalances;
    }
}
