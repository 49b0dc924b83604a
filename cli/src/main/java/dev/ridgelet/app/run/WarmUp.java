package dev.ridgelet.app.run;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.events.OutputEvents;
import dev.ridgelet.app.files.Panel;
import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.market.MarketHistory;
import dev.ridgelet.portfolio.DueRebalance;
import dev.ridgelet.portfolio.Limits;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Portfolio;
import dev.ridgelet.portfolio.Schedule;
import dev.ridgelet.portfolio.Step;
import dev.ridgelet.serde.EventSerializer;
import java.time.Duration;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serializer;

/** A live estimator runs once a month, so without this it would always run uncompiled, tens of times slower. */
public final class WarmUp {
    private static final int INSTRUMENTS = 500;
    private static final Duration LONGEST = Duration.ofSeconds(3);
    private static final LocalDate END = LocalDate.of(2024, 12, 31);

    private WarmUp() {}

    /** Backtests one portfolio of each estimator on a simulated market, for a few seconds at most. Nothing is kept. */
    public static void run(Configuration configuration) {
        long deadline = System.nanoTime() + LONGEST.toNanos();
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
                    return real.limits() == Limits.NONE ? mandate : mandate.withLimits(Limits.NONE.withMaxWeight(0.02));
                })
                .toList();
        Feed feed =
                new Feed("SIM", Panel.simulated(INSTRUMENTS, END.minusYears(1), END, 1), LocalDate.MIN, LocalDate.MAX);
        Function<String, MarketHistory> markets = BacktestRun.histories(
                new Run(Configuration.DEFAULT.withPortfolios(mandates), List.of(feed)), (market, advisory) -> {});
        Serializer<SpecificRecord> serializer = new EventSerializer<>();
        Map<Mandate, Portfolio> running = new LinkedHashMap<>();
        mandates.forEach(mandate -> running.put(mandate, Portfolio.fromStart(mandate, markets)));
        while (!running.isEmpty() && System.nanoTime() - deadline < 0) {
            running.entrySet().removeIf(one -> {
                Step step = one.getValue().step();
                if (step instanceof DueRebalance due) {
                    one.getValue()
                            .settle(due, due.decide())
                            .forEach(event -> OutputEvents.of(one.getKey(), event)
                                    .forEach(output -> serializer.serialize("", output.avro())));
                }
                return step instanceof Step.Waiting;
            });
        }
    }
}
