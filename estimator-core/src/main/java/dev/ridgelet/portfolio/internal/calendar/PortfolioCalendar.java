package dev.ridgelet.portfolio.internal.calendar;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.market.internal.history.Lineage;
import dev.ridgelet.market.internal.history.MarketView;
import dev.ridgelet.market.internal.history.Rates;
import dev.ridgelet.market.internal.table.DayReturns;
import dev.ridgelet.portfolio.Mandate;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A portfolio's markets on the lead market's trading days. */
public record PortfolioCalendar(MarketView lead, Map<String, MarketView> views, Currencies currencies) {

    /** The first day has no day before it. This keeps years of a follower's returns from being compounded into it. */
    private static final int FIRST_DAY_REACH = 14;

    /** Takes a view of each of the markets, and one of the rates if the portfolio reads them. */
    public static PortfolioCalendar of(Mandate mandate, Map<String, MarketView> views, Optional<MarketView> rates) {
        return new PortfolioCalendar(
                requireNonNull(views.get(mandate.lead())), views, new Currencies(mandate, views, rates));
    }

    /** The views, with that of the rates. */
    public Map<String, MarketView> feeds() {
        Map<String, MarketView> all = new HashMap<>(views);
        all.putIfAbsent(Rates.MARKET, currencies.rates().view());
        return all;
    }

    /** A follower's returns are compounded into the first lead day on or after their date. */
    public TradingDay day(LocalDate date, LocalDate namedAsOf) {
        LocalDate previous = dayBefore(date);
        Map<String, DayReturns> returns = new HashMap<>();
        views.forEach((market, view) -> returns.put(market, view.returns(previous, date, namedAsOf)));
        Map<String, Double> moves = new HashMap<>();
        return new TradingDay(
                date,
                returns,
                currencies.own().isEmpty()
                        ? TradingDay.NO_MOVE
                        : instrument -> moves.computeIfAbsent(
                                currencies.of(instrument, namedAsOf),
                                code -> currencies.growth(code, eveOf(date), date) - 1));
    }

    /** What holdings earn on these days, under the names of some date. */
    public List<TradingDay> days(List<LocalDate> dates, LocalDate namedAsOf) {
        return dates.stream().map(date -> day(date, namedAsOf)).toList();
    }

    /** What an estimate as of a trading day may use of that day and those before it, up to a number of days in all. Nothing is converted. */
    public List<TradingDay> estimable(LocalDate asOf, int count) {
        List<LocalDate> dates = lead.lastTradingDays(asOf, count);
        List<TradingDay> days = dates.stream()
                .map(date -> new TradingDay(date, new HashMap<>(2 * views.size()), TradingDay.NO_MOVE))
                .toList();
        views.forEach((market, view) -> {
            List<DayReturns> returns = view.estimable(dayBefore(dates.get(0)), dates, asOf);
            for (int t = 0; t < days.size(); t++) {
                days.get(t).byMarket().put(market, returns.get(t));
            }
        });
        return days;
    }

    /** Each market's, over the dates after one, up to and including another. */
    public Map<String, Lineage> lineages(LocalDate after, LocalDate through) {
        Map<String, Lineage> lineages = new TreeMap<>();
        views.forEach((market, view) -> lineages.put(market, view.lineage(after, through)));
        return lineages;
    }

    public MarketView of(String market) {
        return requireNonNull(views.get(market));
    }

    /** The date from which a trading day's move of a currency is measured. */
    public LocalDate eveOf(LocalDate date) {
        return lead.lastTradingDay(date.minusDays(1)).orElse(date.minusDays(1));
    }

    public LocalDate dayBefore(LocalDate date) {
        return lead.lastTradingDay(date.minusDays(1)).orElse(date.minusDays(FIRST_DAY_REACH));
    }
}
