package dev.ridgelet.portfolio.internal.rebalance;

import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.Version;
import dev.ridgelet.market.internal.table.DayReturns;
import dev.ridgelet.market.internal.table.Table;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.internal.book.Holdings;
import dev.ridgelet.portfolio.internal.calendar.PortfolioCalendar;
import dev.ridgelet.portfolio.internal.calendar.Timeline;
import dev.ridgelet.portfolio.internal.limits.Facts;
import dev.ridgelet.portfolio.internal.limits.Parent;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a parent earned: each fact's weights are held from its date until the next, among the members that have returns. */
public final class ParentReturns {
    private ParentReturns() {}

    /** On the portfolio's trading days, in its currency. Empty without a parent. */
    public static NavigableMap<LocalDate, Double> of(Mandate mandate, Function<String, MarketHistory> markets) {
        String name = PortfolioSettings.parentOf(mandate);
        PortfolioCalendar calendar = new Timeline(mandate, markets, market -> List.of()).latest();
        NavigableMap<LocalDate, Double> returns = new TreeMap<>();
        List<Version> followed = List.of();
        Holdings members = null;
        for (LocalDate date : calendar.lead().tradingDays(MarketHistory.NEVER, LocalDate.MAX)) {
            LocalDate eve = calendar.eveOf(date);
            List<Version> versions = mandate.markets().stream()
                    .flatMap(market -> calendar.of(market).versionOf(name, eve).stream())
                    .toList();
            if (!versions.equals(followed) || (members == null && !versions.isEmpty())) {
                followed = versions;
                members = members(mandate, name, calendar, eve);
            }
            if (members != null) {
                returns.put(
                        date, members.earn(calendar.day(date, members.asOf())).held());
            }
        }
        return returns;
    }

    /** Those with a return in the next two weeks, which outlast any holiday. */
    private static @Nullable Holdings members(
            Mandate mandate, String name, PortfolioCalendar calendar, LocalDate date) {
        SortedMap<String, Table> tables = new TreeMap<>();
        for (String market : mandate.markets()) {
            DayReturns next = calendar.of(market).returns(date, date.plusWeeks(2), date);
            calendar.of(market)
                    .fact(name, date)
                    .ifPresent(fact -> tables.put(
                            market, fact.where(row -> !Double.isNaN(next.valueOf(fact.instruments()[row])))));
        }
        Map<Instrument, Double> weights =
                Parent.of(name, new Facts(tables), any -> true).weights();
        return weights.isEmpty() ? null : Holdings.of(date, mandate.lead(), weights);
    }
}
