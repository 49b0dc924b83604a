package dev.ridgelet.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.events.BatchedPrice;
import dev.ridgelet.events.CorporateAction;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.PriceBatch;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import java.io.IOException;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** The raw prices and corporate actions that give a tape's returns. Splits, dividends and renames fall at random. */
public final class Quotes {
    public final String market;
    public final NavigableMap<LocalDate, Map<String, Double>> closes = new TreeMap<>();
    public final List<CorporateAction> actions = new ArrayList<>();
    /** For each date, what each of the tape's instruments is called. */
    private final Map<LocalDate, Map<String, String>> names = new HashMap<>();

    /**
     * The prices start on the weekday before the tape.
     *
     * @param rate the chance of each kind of action for an instrument on a day */
    public Quotes(Tape tape, double rate, long seed) {
        market = tape.market;
        Random random = new Random(seed);
        Map<String, Double> prices = new TreeMap<>();
        Map<String, String> current = new TreeMap<>();
        tape.days
                .values()
                .forEach(day -> day.keySet().forEach(name -> {
                    current.put(name, name);
                    prices.put(name, 100.0);
                }));
        LocalDate first = tape.days.firstKey();
        closes.put(first.minusDays(first.getDayOfWeek() == DayOfWeek.MONDAY ? 3 : 1), new TreeMap<>(prices));
        Deque<String> freed = new ArrayDeque<>();
        tape.days.forEach((date, day) -> {
            Map<String, Double> quoted = new TreeMap<>();
            day.forEach((id, value) -> {
                if (random.nextDouble() < rate) {
                    // A name that another has given up is the hardest kind.
                    String name =
                            !freed.isEmpty() && random.nextBoolean() ? freed.remove() : "N" + random.nextInt(1_000_000);
                    actions.add(action(market, date.toString(), current.get(id), "RENAME", name));
                    freed.add(current.put(id, name));
                }
                double close = prices.get(id) * (1 + value);
                if (random.nextDouble() < rate) {
                    double ratio = List.of(2.0, 3.0, 1.5, 0.1, 10.0).get(random.nextInt(5));
                    actions.add(action(market, date.toString(), current.get(id), "SPLIT", ratio));
                    close /= ratio;
                }
                if (random.nextDouble() < rate) {
                    double amount = 0.03 * random.nextDouble() * close;
                    actions.add(action(market, date.toString(), current.get(id), "DIVIDEND", amount));
                    close -= amount;
                }
                prices.put(id, close);
                quoted.put(current.get(id), close);
            });
            closes.put(date, quoted);
            names.put(date, Map.copyOf(current));
        });
    }

    public static CorporateAction action(String market, String date, String instrument, String kind, Object value) {
        Function<String, Double> number = own -> own.equals(kind) ? (Double) value : null;
        return new CorporateAction(
                market,
                LocalDate.parse(date),
                instrument,
                kind,
                number.apply("SPLIT"),
                number.apply("DIVIDEND"),
                kind.equals("RENAME") ? (String) value : null,
                number.apply("DELISTING"),
                false);
    }

    /** From this date on, the instrument's prices are multiplied by a factor. */
    public Quotes scale(String instrument, String from, double factor) {
        closes.tailMap(LocalDate.parse(from), true)
                .values()
                .forEach(day -> day.computeIfPresent(instrument, (same, close) -> close * factor));
        return this;
    }

    /** Takes the instrument's prices of some dates away, and gives them another name unless that is null. */
    public Quotes move(String instrument, String from, String to, String newName) {
        closes.subMap(LocalDate.parse(from), true, LocalDate.parse(to), true)
                .values()
                .forEach(day -> {
                    Double close = day.remove(instrument);
                    if (newName != null) {
                        day.put(newName, close);
                    }
                });
        return this;
    }

    public PriceBatch batch(LocalDate date) {
        return new PriceBatch(
                market,
                date,
                closes.get(date).entrySet().stream()
                        .map(row -> new BatchedPrice(row.getKey(), row.getValue(), null, null))
                        .toList());
    }

    public MarketClose close(LocalDate date) {
        return new MarketClose(market, date, closes.higherKey(date));
    }

    /** A batch and a close for each of some dates. */
    public List<SpecificRecord> events(String from, String to) {
        return closes.subMap(LocalDate.parse(from), true, LocalDate.parse(to), true).keySet().stream()
                .flatMap(date -> Stream.<SpecificRecord>of(batch(date), close(date)))
                .toList();
    }

    public List<SpecificRecord> events() {
        return events("1900-01-01", "2100-01-01");
    }

    public Path write(Path file) throws IOException {
        Tape table = Tape.weekdays(market, 2, "2024-01-01", "2024-01-01");
        table.days.clear();
        table.days.putAll(closes);
        return table.write(file);
    }

    public Path writeActions(Path file) throws IOException {
        try (CsvOutput out = CsvOutput.to(file)) {
            out.row("exDate", "instrument", "kind", "ratio", "amount", "newName", "lastReturn");
            actions.forEach(action -> out.row(IntStream.rangeClosed(1, 7)
                    .mapToObj(field -> Objects.toString(action.get(field), ""))
                    .toArray()));
        }
        return file;
    }

    /** The weights from these prices, and the drifted weights before them, are those from the tape's returns. */
    public void assertSameWeights(List<TargetWeights> fromPrices, List<TargetWeights> fromReturns) {
        assertThat(fromReturns).isNotEmpty();
        assertThat(fromPrices)
                .extracting(TargetWeights::getRebalanceId)
                .isEqualTo(
                        fromReturns.stream().map(TargetWeights::getRebalanceId).toList());
        for (int k = 0; k < fromReturns.size(); k++) {
            TargetWeights expected = fromReturns.get(k);
            assertThat(fromPrices.get(k).getPositions()).hasSameSizeAs(expected.getPositions());
            for (TargetPosition position : expected.getPositions()) {
                TargetPosition found = Output.position(
                        fromPrices.get(k), names.get(expected.getAsOf()).get(position.getInstrument()));
                assertThat(new double[] {found.getWeight(), found.getPreviousWeight()})
                        .as("%s as of %s", found.getInstrument(), expected.getAsOf())
                        .containsExactly(
                                new double[] {position.getWeight(), position.getPreviousWeight()}, within(1e-9));
            }
        }
    }
}
