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
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A small simulated market on weekdays, which a test may edit. The instruments are the market's name and a number from 00. */
public final class Days {
    private final NavigableMap<LocalDate, Map<String, Double>> days = new TreeMap<>();
    final String market;

    /** Whether the numbers are returns or closes. */
    final String column;

    public Days(String market, int instruments, String from, String to) {
        this(market, Column.RETURN);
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

    private Days(String market, String column) {
        this.market = market;
        this.column = column;
    }

    /** The closes that give these returns. Each starts at 100, on the weekday before the first date. */
    public Days asPrices() {
        Days prices = new Days(market, Column.CLOSE);
        LocalDate first = days.firstKey();
        Map<String, Double> last = new TreeMap<>(days.firstEntry().getValue());
        last.replaceAll((name, value) -> 100.0);
        prices.days.put(first.minusDays(first.getDayOfWeek().getValue() == 1 ? 3 : 1), new TreeMap<>(last));
        days.forEach((date, day) -> {
            Map<String, Double> closes = new TreeMap<>(day);
            closes.replaceAll((name, value) -> last.getOrDefault(name, 100.0) * (1 + value));
            last.putAll(closes);
            prices.days.put(date, closes);
        });
        return prices;
    }

    /** The closes of the market FX, which has these pairs. Each starts at 100. */
    public static Days rates(String from, String to, String... pairs) {
        Days rates = new Days("FX", 9, from, to).asPrices();
        rates.days.replaceAll((date, day) -> IntStream.range(0, pairs.length)
                .boxed()
                .collect(Collectors.toMap(k -> pairs[k], k -> day.get("FX0" + k))));
        return rates;
    }

    /** From this date on, the instrument's numbers are multiplied by a factor. */
    public Days scale(String instrument, String from, double factor) {
        from(from).forEach(day -> day.computeIfPresent(instrument, (same, value) -> value * factor));
        return this;
    }

    /** From this date on, the instrument's numbers come under another name. */
    public Days rename(String instrument, String from, String newName) {
        from(from).forEach(day -> day.put(newName, day.remove(instrument)));
        return this;
    }

    /** The instrument has no numbers on these dates, both included. */
    public Days drop(String instrument, String from, String to) {
        between(from, to).forEach(day -> day.remove(instrument));
        return this;
    }

    public Collection<Map<String, Double>> from(String date) {
        return days.tailMap(LocalDate.parse(date), true).values();
    }

    public NavigableMap<LocalDate, Map<String, Double>> byDate() {
        return days;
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
            market.close(date, Optional.ofNullable(days.higherKey(date)), false);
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
