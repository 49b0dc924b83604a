package dev.ridgelet.portfolio;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.MarketHistory;
import dev.ridgelet.market.internal.MarketInMemory;
import dev.ridgelet.market.internal.OrderlyFeed;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs a portfolio over past returns, by the same rules as the service and the {@code backtest} command. */
public final class Backtest {
    private Backtest() {}

    /**
     * Runs one portfolio from the first date to the last.
     *
     * @param returns for each of the mandate's markets, each date's returns. An instrument without a return on a date is
     *     left out of that date's list. A period is rebalanced only once a later date shows that it has ended, or only
     *     weekend days are left of it.
     * @return any advice about the markets' data, and then the portfolio's events in the order of their dates
     * @throws IllegalArgumentException if a market has no returns, or has some that the service would refuse
     */
    public static List<PortfolioEvent> run(
            Mandate mandate, Map<String, ? extends Map<LocalDate, List<InstrumentReturn>>> returns) {
        List<PortfolioEvent> events = new ArrayList<>();
        Map<String, MarketHistory> histories = new HashMap<>();
        List<OrderlyFeed> feeds = mandate.markets().stream()
                .map(market -> feed(market, returns.get(market)))
                .toList();
        for (int k = 0; k < feeds.size(); k++) {
            String name = mandate.markets().get(k);
            MarketInMemory market = new MarketInMemory(
                    SettingValues.DEFAULTS,
                    advisory -> events.add(new PortfolioEvent.Advice(
                            new Advisory(advisory.code(), advisory.date(), name + ": " + advisory.message()))),
                    (refusal, date) -> {
                        throw new IllegalArgumentException(
                                "the returns of " + name + " on " + date + " are refused: " + refusal);
                    });
            feeds.get(k).sendAll(market, feeds.subList(0, 1));
            histories.put(name, market.history());
        }
        Portfolio.fromStart(PortfolioSettings.forBacktest(mandate), market -> requireNonNull(histories.get(market)))
                .run(events::add);
        return List.copyOf(events);
    }

    private static OrderlyFeed feed(String market, @Nullable Map<LocalDate, List<InstrumentReturn>> byDate) {
        List<Map.Entry<LocalDate, List<InstrumentReturn>>> days = byDate == null
                ? List.of()
                : byDate.entrySet().stream()
                        .filter(day -> !day.getValue().isEmpty())
                        .sorted(Map.Entry.comparingByKey())
                        .toList();
        if (days.isEmpty()) {
            throw new IllegalArgumentException("there are no returns for the market " + market);
        }
        days.forEach(day -> check(market, day.getKey(), day.getValue()));
        return new OrderlyFeed(new Listed(days), LocalDate.MIN, LocalDate.MAX);
    }

    private static void check(String market, LocalDate date, List<InstrumentReturn> rows) {
        if (date.isBefore(Bounds.FIRST_DATE) || date.isAfter(Bounds.LAST_DATE)) {
            throw new IllegalArgumentException(
                    market + " has the date " + date + ", outside " + Bounds.FIRST_DATE + " to " + Bounds.LAST_DATE);
        }
        for (InstrumentReturn row : rows) {
            if (!row.isPossible()) {
                throw new IllegalArgumentException(market + ":" + row.instrument() + " has a return of " + row.value()
                        + " on " + date + ". Returns are decimals, and none is below -1");
            }
        }
    }

    private record Listed(List<Map.Entry<LocalDate, List<InstrumentReturn>>> days) implements OrderlyFeed.Days {
        @Override
        public List<LocalDate> dates() {
            return days.stream().map(Map.Entry::getKey).toList();
        }

        @Override
        public int count(int day) {
            return returns(day).size();
        }

        @Override
        public List<InstrumentReturn> returns(int day) {
            return days.get(day).getValue();
        }
    }
}
