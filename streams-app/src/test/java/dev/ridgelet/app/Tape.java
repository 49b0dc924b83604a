package dev.ridgelet.app;

import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.ReturnBatch;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.simulation.SimulatedMarket;
import java.io.IOException;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Builds a small simulated market's feed, day by day. */
public final class Tape {
    public final String market;
    /** Each date's returns by instrument. Tests edit it freely. */
    public final NavigableMap<LocalDate, Map<String, Double>> days = new TreeMap<>();

    private Tape(String market) {
        this.market = market;
    }

    public static Tape weekdays(String market, int instruments, String from, String to) {
        return of(market, instruments, from, to, date -> date.getDayOfWeek().compareTo(DayOfWeek.FRIDAY) <= 0);
    }

    /** The instruments are the market's name and a number of two digits, from 00. */
    public static Tape of(String market, int instruments, String from, String to, Predicate<LocalDate> trades) {
        Tape tape = new Tape(market);
        SimulatedMarket source = SimulatedMarket.of(instruments, market.hashCode());
        date(from).datesUntil(date(to).plusDays(1)).filter(trades).forEach(date -> {
            double[] returns = source.nextDay();
            Map<String, Double> day = new TreeMap<>();
            IntStream.range(0, instruments).forEach(i -> day.put(market + (i < 10 ? "0" : "") + i, returns[i]));
            tape.days.put(date, day);
        });
        return tape;
    }

    public static LocalDate date(String text) {
        return LocalDate.parse(text);
    }

    public Map<String, Double> on(String date) {
        return days.computeIfAbsent(date(date), added -> new TreeMap<>());
    }

    public Tape without(String from, String to) {
        days.subMap(date(from), true, date(to), true).clear();
        return this;
    }

    /** A copy of some dates. */
    public Tape between(String from, String to) {
        Tape part = new Tape(market);
        days.subMap(date(from), true, date(to), true).forEach((date, day) -> part.days.put(date, new TreeMap<>(day)));
        return part;
    }

    /** As the library's backtest takes them. */
    public Map<LocalDate, List<InstrumentReturn>> returns() {
        Map<LocalDate, List<InstrumentReturn>> returns = new HashMap<>();
        days.forEach((date, day) -> returns.put(
                date,
                day.entrySet().stream()
                        .map(row -> InstrumentReturn.of(row.getKey(), row.getValue()))
                        .toList()));
        return returns;
    }

    public ReturnBatch batch(LocalDate date) {
        return new ReturnBatch(
                market,
                date,
                days.get(date).entrySet().stream()
                        .map(row -> new BatchedReturn(row.getKey(), row.getValue(), null, null))
                        .toList());
    }

    public List<SpecificRecord> singles(LocalDate date) {
        return days.get(date).entrySet().stream()
                .<SpecificRecord>map(row -> new DailyReturn(market, date, row.getKey(), row.getValue(), null, null))
                .toList();
    }

    /** A batch and a close for each date. A close names the next date, if there is one. */
    public List<SpecificRecord> events() {
        return days.keySet().stream()
                .flatMap(date ->
                        Stream.<SpecificRecord>of(batch(date), new MarketClose(market, date, days.higherKey(date))))
                .toList();
    }

    public List<SpecificRecord> eventsWithoutCloses() {
        return days.keySet().stream().flatMap(date -> singles(date).stream()).toList();
    }

    /** Writes a wide CSV file. */
    public Path write(Path file) throws IOException {
        List<String> names = days.values().stream()
                .flatMap(day -> day.keySet().stream())
                .distinct()
                .sorted()
                .toList();
        try (CsvOutput out = CsvOutput.to(file)) {
            out.row(Stream.concat(Stream.of("date"), names.stream()).toArray());
            days.forEach((date, day) -> out.row(Stream.concat(
                            Stream.of(date), names.stream().map(name -> day.getOrDefault(name, Double.NaN)))
                    .toArray()));
        }
        return file;
    }

    /** The events of some dates, whose last close still names the next date. */
    public List<SpecificRecord> events(String from, String to) {
        return events().stream()
                .filter(event ->
                        event.get(1) instanceof LocalDate date && !date.isBefore(date(from)) && !date.isAfter(date(to)))
                .toList();
    }
}
