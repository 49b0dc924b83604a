package dev.ridgelet.portfolio.internal.book;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioEvent;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The markets that have been taken out of a mandate while its book still has holdings in them. Those are sold at the next
 * rebalance, and until then they need their market's returns.
 *
 * @param isFed for each such market, whether its returns still arrive
 */
record RemovedMarkets(SortedMap<String, Boolean> isFed) {
    static final RemovedMarkets NONE = new RemovedMarkets(Collections.emptySortedMap());

    static RemovedMarkets of(Mandate mandate, ModelBook book, Set<String> fedMarkets) {
        SortedMap<String, Boolean> isFed = new TreeMap<>();
        book.weights().keySet().stream()
                .map(Instrument::market)
                .filter(market -> !mandate.markets().contains(market))
                .forEach(market -> isFed.put(market, fedMarkets.contains(market)));
        return new RemovedMarkets(isFed);
    }

    /** Those that the portfolio goes on following. */
    List<String> fed() {
        return isFed.keySet().stream()
                .filter(market -> isFed.getOrDefault(market, false))
                .toList();
    }

    /** Whether any of these markets has been without its returns. */
    boolean starvedAnyOf(List<String> markets) {
        return markets.stream().anyMatch(market -> !isFed.getOrDefault(market, true));
    }

    /** A notice for each market whose lot is not what was last announced. */
    List<PortfolioEvent> newsSince(RemovedMarkets announced, LocalDate date) {
        return isFed.entrySet().stream()
                .filter(market -> !market.getValue().equals(announced.isFed.get(market.getKey())))
                .<PortfolioEvent>map(market -> new PortfolioEvent.Advice(
                        new Advisory(Advisory.Code.MARKET_REMOVED, date, message(market.getKey(), market.getValue()))))
                .toList();
    }

    private static String message(String market, boolean isFed) {
        return market
                + " is no longer one of the portfolio's markets, so its holdings there are closed at the next rebalance. "
                + (isFed
                        ? "Until then they earn its returns, and the portfolio waits for its feed."
                        : "Its feed is not read any more, so until then they earn 0, and the risk figures and drifted weights leave out their moves. To prevent that, list "
                                + market + " under markets and keep feeding it.");
    }

    void writeTo(StoredWriter out) {
        out.writeMap(isFed, out::writeBoolean);
    }

    static RemovedMarkets readFrom(StoredReader in) {
        return new RemovedMarkets(new TreeMap<>(in.readMap(in::readBoolean)));
    }
}
