package dev.ridgelet.market.internal.history;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.market.MarketSettings;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Exchange rates, which are the closes of a market whose instruments are pairs of currencies. Not thread-safe. */
public final class Rates {
    public static final String MARKET = MarketSettings.RATES;

    /** For so many days, a date without a rate takes the last one. */
    public static final int FRESH_DAYS = 7;

    /** Its close is the price of one unit of the first currency in the second. */
    public record Pair(String first, String second) {
        private static final Pattern NAME = Pattern.compile("(?:C:)?([A-Z]{3})[/._ -]?([A-Z]{3})(?:=X)?|([A-Z]{3})=X");

        /** Reads USDJPY and USD/JPY, Polygon's C:USDJPY, and Yahoo's USDJPY=X and JPY=X. */
        public static Optional<Pair> parse(String name) {
            return Optional.of(NAME.matcher(name))
                    .filter(Matcher::matches)
                    .map(parts -> parts.group(3) == null
                            ? new Pair(parts.group(1), parts.group(2))
                            : new Pair("USD", parts.group(3)))
                    .filter(pair -> !pair.first.equals(pair.second));
        }

        @Override
        public String toString() {
            return first + second;
        }
    }

    /** Its date is that of the close, or of the older of the two that make a cross rate. */
    public record Rate(double value, LocalDate date) {
        public boolean isFreshOn(LocalDate day) {
            return !date.isBefore(day.minusDays(FRESH_DAYS));
        }
    }

    private final MarketView view;
    private final Map<String, Optional<Pair>> pairs = new HashMap<>();

    public Rates(MarketView view) {
        this.view = view;
    }

    public MarketView view() {
        return view;
    }

    /**
     * The newest price of one currency in another up to a date: from their own pair if it is as new as any, or else through a
     * currency that both are quoted against. A close whose move is held as suspect is passed over.
     *
     * @param reach how many days it may be older than the market's last close up to that date
     */
    public Optional<Rate> of(String from, String to, LocalDate date, int reach) {
        SortedMap<String, Double> ofFrom = new TreeMap<>(Map.of(from, 1.0));
        Map<String, Double> ofTo = new HashMap<>(Map.of(to, 1.0));
        Optional<Version> last = view.believedThrough(date);
        for (Optional<Version> next = last;
                next.isPresent()
                        && !next.get()
                                .date()
                                .plusDays(reach)
                                .isBefore(last.orElseThrow().date());
                next = view.believedBefore(next.get().date())) {
            DatedTable day = view.read(next.get());
            for (String name : day.table().instruments()) {
                pairs.computeIfAbsent(name, Pair::parse).ifPresent(pair -> {
                    note(ofFrom, from, pair, name, day);
                    note(ofTo, to, pair, name, day);
                });
            }
            Optional<String> shared = ofFrom.containsKey(to)
                    ? Optional.of(to)
                    : ofFrom.keySet().stream().filter(ofTo::containsKey).findFirst();
            if (shared.isPresent()) {
                return Optional.of(new Rate(
                        requireNonNull(ofFrom.get(shared.get())) / requireNonNull(ofTo.get(shared.get())),
                        next.get().date()));
            }
        }
        return Optional.empty();
    }

    private static void note(Map<String, Double> prices, String currency, Pair pair, String name, DatedTable day) {
        boolean isFirst = pair.first.equals(currency);
        double close = isFirst || pair.second.equals(currency) ? day.closeOf(name) : Double.NaN;
        if (close > 0) {
            prices.putIfAbsent(isFirst ? pair.second : pair.first, isFirst ? close : 1 / close);
        }
    }

    /** Those in the pairs of the last closed date. */
    public Stream<String> currencies() {
        return view.believedThrough(LocalDate.MAX).stream()
                .flatMap(last -> Stream.of(view.read(last).table().instruments()))
                .flatMap(name -> Pair.parse(name).stream())
                .flatMap(pair -> Stream.of(pair.first, pair.second));
    }
}
