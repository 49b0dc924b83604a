package dev.ridgelet.portfolio;

import dev.ridgelet.market.DayReturns;
import dev.ridgelet.market.MarketHistory;
import dev.ridgelet.market.MarketView;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * A portfolio's markets, each as far as the portfolio has seen its feed.
 *
 * @param names the lead market first
 * @param seen for each market, the newest version that counts whatever its date
 */
record MarketAccess(List<String> names, Function<String, MarketHistory> histories, Map<String, Long> seen) {
    MarketHistory history(String market) {
        return histories.apply(market);
    }

    MarketHistory lead() {
        return history(names.get(0));
    }

    long seen(String market) {
        return seen.getOrDefault(market, 0L);
    }

    void seeAllOf(String market) {
        seen.put(market, history(market).lastSequence());
    }

    MarketView leadView(LocalDate horizon) {
        return lead().view(horizon, seen(names.get(0)));
    }

    Optional<Step> followerBehind(LocalDate date) {
        return names.stream()
                .skip(1)
                .filter(market -> history(market).completeThrough().isBefore(date))
                .findFirst()
                .map(Step.Waiting::new);
    }

    /** The followers as they were known on this date, on the days of this view of the lead market. */
    PortfolioCalendar calendar(MarketView lead, LocalDate date) {
        Map<String, MarketView> views = new HashMap<>();
        names.forEach(market -> views.put(market, history(market).view(date, seen(market))));
        views.put(names.get(0), lead);
        return new PortfolioCalendar(lead, views);
    }

    /** The instruments with a return on any of their market's latest trading days. */
    Set<Instrument> recentInstruments(int days) {
        Set<Instrument> known = new HashSet<>();
        for (String market : names) {
            MarketView view = history(market).latest();
            List<DayReturns> returns = view.lastTradingDays(LocalDate.MAX, days).stream()
                    .map(day -> view.returns(day.minusDays(1), day))
                    .toList();
            DayReturns.instrumentsOf(returns).forEach(instrument -> known.add(new Instrument(market, instrument)));
        }
        return known;
    }
}
