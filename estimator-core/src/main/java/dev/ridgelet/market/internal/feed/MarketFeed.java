package dev.ridgelet.market.internal.feed;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.MarketSettings;
import dev.ridgelet.market.Receipt;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.MarketUpdate;
import dev.ridgelet.market.internal.history.Rates;
import dev.ridgelet.market.internal.table.Fact;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A market's whole past, as a backtest or a replay sends it.
 *
 * @param settings the values of the {@link MarketSettings}
 * @param refusals hears of returns that are past a size limit
 */
public record MarketFeed(
        String market,
        SettingValues settings,
        OrderlyFeed days,
        List<InstrumentAction> actions,
        List<Fact> facts,
        BiConsumer<Receipt.Refusal, LocalDate> refusals) {

    /**
     * Sends it all. Actions and facts go before the days, so that none is a correction.
     *
     * @param portfolios the markets of each portfolio, the lead first
     */
    public void sendTo(OrderlyFeed.Sink sink, List<MarketFeed> all, List<List<String>> portfolios) {
        actions.stream()
                .filter(action -> !action.exDate().isAfter(days.lastClose()))
                .forEach(sink::action);
        List<OrderlyFeed> leads = all.stream()
                .filter(lead -> portfolios.stream()
                        .anyMatch(markets -> (markets.contains(market) || market.equals(Rates.MARKET))
                                && markets.get(0).equals(lead.market)))
                .map(MarketFeed::days)
                .toList();
        facts.stream()
                .filter(fact -> Stream.concat(Stream.of(days), leads.stream())
                        .anyMatch(feed -> !fact.date().isAfter(feed.lastClose())))
                .forEach(sink::fact);
        days.sendAll(sink, leads);
    }

    /** Closes every market's days with no service, and keeps them all. */
    public static Function<String, MarketHistory> histories(
            List<MarketFeed> all, List<List<String>> portfolios, BiConsumer<String, Advisory> advisories) {
        Map<String, MarketHistory> histories = new HashMap<>();
        for (MarketFeed feed : all) {
            MarketInMemory market = new MarketInMemory(
                    MarketSettings.inUse(feed.market, feed.settings, portfolios),
                    advisory -> advisories.accept(feed.market, advisory),
                    feed.refusals);
            feed.sendTo(market, all, portfolios);
            histories.put(feed.market, market.history());
        }
        // If no rates were given, none are to be waited for.
        if (histories.putIfAbsent(Rates.MARKET, MarketHistory.inMemory()) == null) {
            requireNonNull(histories.get(Rates.MARKET))
                    .apply(new MarketUpdate(Optional.empty(), Bounds.LAST_DATE, false));
        }
        return market -> requireNonNull(histories.get(market));
    }
}
