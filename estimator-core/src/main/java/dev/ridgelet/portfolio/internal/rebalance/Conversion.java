package dev.ridgelet.portfolio.internal.rebalance;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.LastClose;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.calendar.Currencies;
import dev.ridgelet.portfolio.internal.calendar.TradingDay;
import dev.ridgelet.portfolio.internal.names.Universe;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns the returns of a rebalance's history into the portfolio's currency. Immutable.
 *
 * @param foreign the currency of each instrument that needs a rate
 * @param rates each of those currencies' on the eve of the history, and then on each of its days; NaN without a fresh one
 */
record Conversion(Map<Instrument, String> foreign, Map<String, List<Double>> rates) {
    static Conversion of(Map<Instrument, String> stated, Currencies currencies, List<LocalDate> dates) {
        Map<Instrument, String> foreign = new HashMap<>(stated);
        foreign.values().removeIf(code -> currencies.own().isEmpty() || !currencies.needsRate(code));
        Map<String, List<Double>> rates = new HashMap<>();
        foreign.values()
                .forEach(code -> rates.computeIfAbsent(
                        code,
                        first -> dates.stream()
                                .map(date -> currencies.freshRate(code, date))
                                .toList()));
        return new Conversion(foreign, rates);
    }

    /** The place among the dates of the last on which an instrument has no rate; −1 if it has them all. */
    int lastLack(Instrument instrument) {
        return foreign.containsKey(instrument)
                ? requireNonNull(rates.get(foreign.get(instrument))).lastIndexOf(Double.NaN)
                : -1;
    }

    /** A row for each day. A gap stays a gap, and the currency's move goes into the next return, which spans it too. */
    double[][] returnsOf(Universe universe, List<TradingDay> history) {
        double[][] returns = TradingDay.returnsOf(universe, history);
        for (int i = 0; i < universe.size(); i++) {
            Instrument instrument = universe.instruments().get(i);
            if (foreign.containsKey(instrument)) {
                List<Double> rate = requireNonNull(rates.get(foreign.get(instrument)));
                int last = -1;
                for (int t = 0; t < returns.length; t++) {
                    if (!Double.isNaN(returns[t][i])) {
                        returns[t][i] = (1 + returns[t][i])
                                        * rate.get(t + 1)
                                        / rate.get(start(history, instrument.market(), last, t) + 1)
                                - 1;
                        last = t;
                    }
                }
            }
        }
        return returns;
    }

    /** The day from whose close a return runs. After a new listing or a long halt, that is its market's last. */
    private static int start(List<TradingDay> history, String market, int lastReturn, int day) {
        if (lastReturn >= 0
                && !LastClose.of(history.get(lastReturn).date(), 1)
                        .isLongBefore(history.get(day).date())) {
            return lastReturn;
        }
        int traded = day - 1;
        while (traded >= 0 && history.get(traded).of(market).size() == 0) {
            traded--;
        }
        // Before its market's first day, there is only the day before to go by.
        return traded < 0 ? day - 1 : traded;
    }
}
