package dev.ridgelet.portfolio;

import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.internal.feed.MarketInMemory;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Rows;
import dev.ridgelet.simulation.SimulatedMarket;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** A small simulated market on weekdays, which a test may edit. The instruments are the market's name and a number from 00. */
public final class Days {
    private final NavigableMap<LocalDate, Map<String, Double>> days = new TreeMap<>();

    public Days(String market, int instruments, String from, String to) {
        SimulatedMarket source = SimulatedMarket.of(instruments, market.hashCode());
        LocalDate.parse(from)
                .datesUntil(LocalDate.parse(to).plusDays(1))
                .filter(date -> date.getDayOfWeek().getValue() <= 5)
                .forEach(date -> {
                    Map<String, Double> day = new TreeMap<>();
                    Arrays.stream(source.nextDay())
                            .forEach(value -> day.put(market + "%02d".formatted(day.size()), value));
                    days.put(date, day);
                });
    }

    public Map<String, Double> on(String date) {
        return days.get(LocalDate.parse(date));
    }

    /** Both dates are included. */
    public Collection<Map<String, Double>> between(String from, String to) {
        return days.subMap(LocalDate.parse(from), true, LocalDate.parse(to), true)
                .values();
    }

    public NavigableMap<LocalDate, List<InstrumentReturn>> returns() {
        NavigableMap<LocalDate, List<InstrumentReturn>> returns = new TreeMap<>();
        days.forEach((date, day) -> returns.put(
                date,
                day.entrySet().stream()
                        .map(row -> InstrumentReturn.of(row.getKey(), row.getValue()))
                        .toList()));
        return returns;
    }

    /** Sends each date of a range, with a close that names the next. */
    public MarketInMemory sendTo(MarketInMemory market, String from, String to) {
        returns().subMap(LocalDate.parse(from), true, LocalDate.parse(to), true).forEach((date, rows) -> {
            market.rows(date, Rows.toTable(Column.RETURN, rows));
            market.close(date, Optional.ofNullable(days.higherKey(date)));
        });
        return market;
    }

    public static MarketInMemory emptyMarket() {
        return new MarketInMemory(SettingValues.DEFAULTS, advisory -> {}, (refusal, date) -> {
            throw new AssertionError(refusal);
        });
    }

    public static <T> List<T> only(Class<T> type, List<PortfolioEvent> events) {
        return events.stream().filter(type::isInstance).map(type::cast).toList();
    }

    public static List<Advisory> advice(Advisory.Code code, List<PortfolioEvent> events) {
        return only(PortfolioEvent.Advice.class, events).stream()
                .map(PortfolioEvent.Advice::advisory)
                .filter(advisory -> advisory.code() == code)
                .toList();
    }
}
