package dev.ridgelet.portfolio.internal.calendar;

import dev.ridgelet.market.internal.table.DayReturns;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.names.Universe;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** One day of a portfolio's calendar, with each market's returns since the day before. */
public record TradingDay(LocalDate date, Map<String, DayReturns> byMarket) {
    public DayReturns of(String market) {
        return byMarket.getOrDefault(market, DayReturns.EMPTY);
    }

    /** NaN if it has none. */
    public double returnOf(Instrument instrument) {
        return of(instrument.market()).valueOf(instrument.name());
    }

    /** Each instrument's return; NaN where it has none. */
    public double[] returnsOf(Universe universe) {
        return returnsOf(universe, List.of(this))[0];
    }

    /** A row for each day. */
    public static double[][] returnsOf(Universe universe, List<TradingDay> days) {
        double[][] returns = new double[days.size()][];
        for (String market : universe.markets()) {
            List<DayReturns> own = new ArrayList<>(days.size());
            days.forEach(day -> own.add(day.of(market)));
            double[][] values = DayReturns.valuesOf(own, universe.namesIn(market));
            for (int t = 0; t < returns.length; t++) {
                returns[t] = returns[t] == null ? values[t] : joined(returns[t], values[t]);
            }
        }
        return returns;
    }

    private static double[] joined(double[] first, double[] second) {
        double[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }
}
