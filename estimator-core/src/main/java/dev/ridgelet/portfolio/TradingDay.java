package dev.ridgelet.portfolio;

import dev.ridgelet.market.DayReturns;
import java.time.LocalDate;
import java.util.Map;

/** One day of a portfolio's calendar, with each market's returns since the day before. */
record TradingDay(LocalDate date, Map<String, DayReturns> byMarket) {

    DayReturns of(String market) {
        return byMarket.getOrDefault(market, DayReturns.EMPTY);
    }
}
