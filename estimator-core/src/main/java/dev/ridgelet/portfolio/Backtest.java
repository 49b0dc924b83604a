package dev.ridgelet.portfolio;

import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.internal.feed.MarketFeed;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.internal.engine.Lockstep;
import dev.ridgelet.portfolio.internal.engine.Portfolio;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * Runs portfolios over the past, by the same rules as the service. The {@code backtest} command runs on it. A period is rebalanced
 * only once a later date shows that it has ended, or only weekend days are left of it.
 */
public final class Backtest {
    private Backtest() {}

    /**
     * Runs one portfolio over returns alone, on the calling thread.
     *
     * @param returns for each of the mandate's markets, each date's returns. An instrument without a return on a date is
     *     left out of that date's list.
     * @return any advice about the markets' data, and then the portfolio's events in the order of their dates
     * @throws IllegalArgumentException if a market has no returns, or has some that the service would refuse
     */
    public static List<PortfolioEvent> run(
            Mandate mandate, Map<String, ? extends Map<LocalDate, List<InstrumentReturn>>> returns) {
        List<MarketData> markets = new ArrayList<>();
        for (String market : mandate.markets()) {
            MarketData.Builder data = MarketData.builder(market);
            Optional.ofNullable(returns.get(market)).ifPresent(days -> days.forEach(data::returns));
            markets.add(data.build());
        }
        return over(mandate, markets);
    }

    /** The same over prices, corporate actions and facts too. Each of the mandate's markets must be given once, and any rates as the market FX. */
    public static List<PortfolioEvent> over(Mandate mandate, List<MarketData> markets) {
        List<PortfolioEvent> events = new ArrayList<>();
        Function<String, MarketHistory> histories = histories(
                List.of(mandate),
                markets,
                (market, advisory) -> events.add(new PortfolioEvent.Advice(
                        new Advisory(advisory.code(), advisory.date(), market + ": " + advisory.message()))));
        Portfolio.fromStart(prepared(mandate, markets), histories).run(events::add);
        return List.copyOf(events);
    }

    /**
     * Runs several portfolios on all processors. Those with the same estimator and window share their risk models.
     *
     * @param advice gets what there is to say of each market's data, before any event
     * @param events gets each portfolio's events in their order, on any thread
     */
    public static void over(
            List<Mandate> mandates,
            List<MarketData> markets,
            BiConsumer<String, Advisory> advice,
            BiConsumer<Mandate, PortfolioEvent> events) {
        Lockstep.run(
                mandates.stream().map(mandate -> prepared(mandate, markets)).toList(),
                histories(mandates, markets, advice),
                events);
    }

    private static Mandate prepared(Mandate mandate, List<MarketData> markets) {
        Map<String, SettingValues> settings = new HashMap<>();
        markets.forEach(market -> settings.put(market.feed.market(), market.feed.settings()));
        return PortfolioSettings.inMarkets(PortfolioSettings.forBacktest(mandate), settings);
    }

    private static Function<String, MarketHistory> histories(
            List<Mandate> mandates, List<MarketData> markets, BiConsumer<String, Advisory> advice) {
        List<MarketFeed> feeds = markets.stream().map(market -> market.feed).toList();
        List<String> given = feeds.stream().map(MarketFeed::market).toList();
        List<List<String>> needed = mandates.stream().map(Mandate::markets).toList();
        needed.stream()
                .flatMap(List::stream)
                .filter(market -> Collections.frequency(given, market) != 1)
                .findFirst()
                .ifPresent(market -> {
                    throw new IllegalArgumentException("the market " + market + " must be given once; found " + given);
                });
        return MarketFeed.histories(feeds, needed, advice);
    }
}
