package dev.ridgelet.app.service;

import dev.ridgelet.app.results.LastRebalance;
import dev.ridgelet.app.results.Statistics;
import dev.ridgelet.app.topology.MarketStatus;
import dev.ridgelet.app.topology.PortfolioStatus;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.market.MarketSettings;
import dev.ridgelet.portfolio.PortfolioSettings;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Gauges made afresh from the board at each scrape, so that a series exists exactly while this instance has its value. */
final class StatusGauges {
    private static final int FEWEST_DAYS = 5;

    private final Map<Metric, MultiGauge> gauges = new EnumMap<>(Metric.class);
    private final Map<Metric, List<MultiGauge.Row<?>>> rows = new EnumMap<>(Metric.class);

    StatusGauges(MeterRegistry registry) {
        Arrays.stream(Metric.values())
                .filter(metric -> metric.kind == Metric.Kind.GAUGE && !metric.labels.isEmpty())
                .forEach(metric -> gauges.put(
                        metric,
                        MultiGauge.builder(metric.meterName())
                                .description(metric.description)
                                .register(registry)));
    }

    void show(List<MarketStatus> markets, List<PortfolioStatus> portfolios, Instant now) {
        rows.clear();
        // Nobody need send rates that no portfolio waits for.
        markets.stream()
                .filter(market -> !market.market().equals(MarketSettings.RATES)
                        || market.nextExpected().isPresent()
                        || portfolios.stream()
                                .anyMatch(one -> one.mandate().markets().contains(market.market())
                                        || one.waitingFor().equals(Optional.of(market.market()))))
                .forEach(market -> add(market, now));
        portfolios.forEach(this::add);
        gauges.forEach((metric, gauge) -> gauge.register(rows.getOrDefault(metric, List.of()), true));
    }

    private void add(MarketStatus status, Instant now) {
        String market = status.market();
        set(Metric.FEED_AGE, Duration.between(status.lastHeard(), now).toMillis() / 1000.0, market);
        set(Metric.OPEN_DATES, status.openDates(), market);
        set(Metric.DOUBTFUL_DATES, status.doubtfulDates().size(), market);
        status.nextExpected().ifPresent(date -> set(Metric.FEED_DUE, start(date.plusDays(1)), market));
        status.lastTradingDay().ifPresent(date -> set(Metric.LAST_TRADING_DAY, start(date), market));
    }

    private void add(PortfolioStatus status) {
        String id = status.mandate().id();
        // It may also wait for a market that has been removed from it.
        Stream.concat(PortfolioSettings.feedsOf(status.mandate()).stream(), status.waitingFor().stream())
                .distinct()
                .forEach(market ->
                        set(Metric.WAITING, status.waitingFor().equals(Optional.of(market)) ? 1 : 0, id, market));
        set(Metric.SKIPPED, status.skipped() ? 1 : 0, id);
        set(Metric.PAUSED, status.operated().paused() ? 1 : 0, id);
        set(Metric.PROPOSAL, status.operated().proposal().isPresent() ? 1 : 0, id);
        set(Metric.RESTRICTIONS, status.operated().restrictions().size(), id);
        status.nextPeriodEnd().ifPresent(date -> set(Metric.REBALANCE_DUE, start(date.plusDays(1)), id));
        status.last().map(LastRebalance::risk).ifPresent(risk -> {
            set(Metric.LAST_REBALANCE, start(risk.getAsOf()), id);
            set(Metric.UNIVERSE, risk.getUniverseSize(), id);
            set(Metric.FORECAST_VOLATILITY, risk.getForecastVolatility(), id);
            set(Metric.GROSS, risk.getGross(), id);
            set(Metric.LARGEST_WEIGHT, risk.getLargestWeight(), id);
            set(Metric.TURNOVER, risk.getTurnover(), id);
        });
        status.reconciliation().ifPresent(report -> {
            set(Metric.LAST_REPORT, start(report.reportDate()), id);
            report.distance().ifPresent(distance -> set(Metric.TARGET_DISTANCE, distance, id));
        });
        status.book().map(book -> book.event().getValue()).ifPresent(value -> set(Metric.VALUE, value, id));
        status.lastDay().ifPresent(day -> {
            set(Metric.VALUE_AT_RISK, day.getValueAtRisk(), id);
            set(Metric.DRAWDOWN, day.getDrawdown(), id);
        });
        if (status.days().size() >= FEWEST_DAYS) {
            set(Metric.REALISED_VOLATILITY, Statistics.annualVolatility(status.days(), DailyRisk::getHeldReturn), id);
        }
    }

    private void set(Metric metric, double value, String... labels) {
        rows.computeIfAbsent(metric, added -> new ArrayList<>()).add(MultiGauge.Row.of(metric.tags(labels), value));
    }

    private static double start(LocalDate date) {
        return (double) date.atStartOfDay(ZoneOffset.UTC).toEpochSecond();
    }
}
