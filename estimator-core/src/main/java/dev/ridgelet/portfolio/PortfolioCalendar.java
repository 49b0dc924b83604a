package dev.ridgelet.portfolio;

import dev.ridgelet.market.DayReturns;
import dev.ridgelet.market.Lineage;
import dev.ridgelet.market.MarketView;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** A portfolio's markets on the lead market's trading days. */
record PortfolioCalendar(MarketView lead, Map<String, MarketView> views) {

    /** The first day has no day before it. This keeps years of a follower's returns from being compounded into it. */
    private static final int FIRST_DAY_REACH = 14;

    /** A follower's returns are compounded into the first lead day on or after their date. */
    TradingDay day(LocalDate date, LocalDate namedAsOf) {
        LocalDate previous = dayBefore(date);
        return day(date, view -> view.returns(previous, date, namedAsOf));
    }

    /** What holdings earn on these days, under the names of some date. */
    List<TradingDay> days(List<LocalDate> dates, LocalDate namedAsOf) {
        return dates.stream().map(date -> day(date, namedAsOf)).toList();
    }

    /** What an estimate as of a later date may use of these days. */
    List<TradingDay> estimable(List<LocalDate> dates, LocalDate asOf) {
        return dates.stream()
                .map(date -> {
                    LocalDate previous = dayBefore(date);
                    return day(date, view -> view.estimable(previous, date, asOf));
                })
                .toList();
    }

    private TradingDay day(LocalDate date, Function<MarketView, DayReturns> returnsOf) {
        Map<String, DayReturns> returns = new HashMap<>();
        views.forEach((market, view) -> returns.put(market, returnsOf.apply(view)));
        return new TradingDay(date, returns);
    }

    /** Each market's, over the dates after one, up to and including another. */
    Map<String, Lineage> lineages(LocalDate after, LocalDate through) {
        Map<String, Lineage> lineages = new TreeMap<>();
        views.forEach((market, view) -> lineages.put(market, view.lineage(after, through)));
        return lineages;
    }

    LocalDate dayBefore(LocalDate date) {
        return lead.lastTradingDay(date.minusDays(1)).orElse(date.minusDays(FIRST_DAY_REACH));
    }
}
