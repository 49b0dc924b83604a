package dev.ridgelet.app.files;

import dev.ridgelet.app.files.series.Grid;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.internal.history.Rates;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gathers exchange rates from tables of pairs, from FRED's daily series, and from the European Central Bank's history. */
final class RateFiles {
    /** FRED's DEXJPUS is yen for one dollar, and DEXUSEU dollars for one euro. These are its codes of countries. */
    private static final Map<String, String> FRED = Stream.of(
                    ("US=USD EU=EUR UK=GBP JP=JPY CA=CAD SZ=CHF AL=AUD NZ=NZD CH=CNY HK=HKD TA=TWD KO=KRW SI=SGD"
                                    + " MA=MYR TH=THB IN=INR SL=LKR SD=SEK NO=NOK DN=DKK BZ=BRL MX=MXN SF=ZAR")
                            .split(" ", -1))
            .collect(Collectors.toMap(code -> code.substring(0, 2), code -> code.substring(3)));

    /** Without this test, a column VOLUME would be a pair. */
    private static final Set<String> CURRENCIES = Stream.concat(
                    Stream.of("CNH"),
                    java.util.Currency.getAvailableCurrencies().stream().map(java.util.Currency::getCurrencyCode))
            .collect(Collectors.toSet());

    private final SortedMap<String, NavigableMap<LocalDate, Double>> rates = new TreeMap<>();

    /** Files may share a rate, as long as they agree. */
    void add(Grid grid) {
        List<String> names = grid.columns().stream().map(column -> column.name).toList();
        boolean isForOneEuro = names.contains("USD")
                && !names.contains("EUR")
                && names.stream().allMatch(name -> name.matches("[A-Z]{3}"));
        for (Grid.Column column : grid.columns()) {
            Rates.Pair pair = isForOneEuro ? new Rates.Pair("EUR", column.name) : pair(column.name, grid);
            if (rates.containsKey(pair.second() + pair.first())) {
                throw new BadInputException(
                        grid.name() + ": " + pair + " is given the other way round too. Keep one of the two");
            }
            for (int t = 0; t < column.values.length; t++) {
                if (!Double.isNaN(column.values[t])) {
                    put(pair, grid.dates().get(t), column.values[t], grid);
                }
            }
        }
    }

    private void put(Rates.Pair pair, LocalDate date, double rate, Grid grid) {
        Double old =
                rates.computeIfAbsent(pair.toString(), first -> new TreeMap<>()).put(date, rate);
        if (!(rate > 0) || (old != null && old != rate)) {
            throw new BadInputException(grid.name() + ": " + pair + " is " + rate + " on " + date
                    + (rate > 0 ? ", and also " + old + ". Keep one of them" : ", and a rate must be above 0"));
        }
    }

    private static Rates.Pair pair(String name, Grid grid) {
        String code = name.toUpperCase(Locale.ROOT);
        Optional<Rates.Pair> pair = code.matches("DEX[A-Z]{4}")
                ? Optional.of(new Rates.Pair(
                        FRED.getOrDefault(code.substring(5), ""), FRED.getOrDefault(code.substring(3, 5), "")))
                : Rates.Pair.parse(code);
        return pair.filter(found -> CURRENCIES.contains(found.first()) && CURRENCIES.contains(found.second()))
                .orElseThrow(
                        () -> new BadInputException(
                                grid.name() + ": " + BadInputException.quote(name)
                                        + " does not say which currency is priced in which. Name it as a pair: USDJPY is the price of one dollar in yen"));
    }

    Panel toPanel(String name) {
        if (rates.isEmpty()) {
            throw new BadInputException(name + ": it has no rate");
        }
        return Panel.ofPrices(name, rates);
    }

    /** A sentence that shows a wrong direction: for each of the first few pairs, its last rate. */
    String sample() {
        return rates.entrySet().stream()
                .sorted(Comparator.comparing(pair -> !pair.getKey().contains("USD")))
                .limit(3)
                .map(pair -> "On " + pair.getValue().lastKey() + ", 1 "
                        + pair.getKey().substring(0, 3) + " cost "
                        + Phrases.price(pair.getValue().lastEntry().getValue()) + " "
                        + pair.getKey().substring(3) + ".")
                .collect(Collectors.joining(" "));
    }
}
