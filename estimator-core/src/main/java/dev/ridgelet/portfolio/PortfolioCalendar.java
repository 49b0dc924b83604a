package dev.ridgelet.portfolio;

import dev.ridgelet.market.DayReturns;
import dev.ridgelet.market.MarketView;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A portfolio's markets on the lead market's trading days. */
record PortfolioCalendar(MarketView lead, Map<String, MarketView> views) {

    /** The first day has no day before it. This keeps years of a follower's returns from being compounded into it. */
    private static final int FIRST_DAY_REACH = 14;

    /** A follower's returns are compounded into the first lead day on or after their date. */
    TradingDay day(LocalDate date) {
        LocalDate previous = dayBefore(date);
        Map<String, DayReturns> returns = new HashMap<>();
        views.forEach((market, view) -> returns.put(market, view.returns(previous, date)));
        return new TradingDay(date, returns);
    }

    List<TradingDay> days(List<LocalDate> dates) {
        return dates.stream().map(this::day).toList();
    }

    LocalDate dayBefore(LocalDate date) {
        return lead.lastTradingDay(date.minusDays(1)).orElse(date.minusDays(FIRST_DAY_REACH));
    }
}
