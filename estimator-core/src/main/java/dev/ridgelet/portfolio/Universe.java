package dev.ridgelet.portfolio;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.DayReturns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** An ordered set of instruments: by market, then by name. The order of every array of weights or returns. */
final class Universe {
    private final Map<String, List<String>> namesByMarket;
    private final List<Instrument> instruments;

    /** Each market's names must be sorted. */
    Universe(Map<String, List<String>> namesByMarket) {
        this.namesByMarket = namesByMarket;
        this.instruments = namesByMarket.entrySet().stream()
                .flatMap(market -> market.getValue().stream().map(name -> new Instrument(market.getKey(), name)))
                .toList();
    }

    List<Instrument> instruments() {
        return instruments;
    }

    Set<String> markets() {
        return namesByMarket.keySet();
    }

    int size() {
        return instruments.size();
    }

    Universe without(Set<Instrument> excluded) {
        if (excluded.isEmpty()) {
            return this;
        }
        Map<String, List<String>> kept = new LinkedHashMap<>();
        namesByMarket.forEach((market, names) -> kept.put(
                market,
                names.stream()
                        .filter(name -> !excluded.contains(new Instrument(market, name)))
                        .toList()));
        return new Universe(kept);
    }

    /** With these instruments too, none of which it has. */
    Universe with(Set<Instrument> added) {
        if (added.isEmpty()) {
            return this;
        }
        Map<String, List<String>> all = new LinkedHashMap<>();
        namesByMarket.forEach((market, names) -> all.put(market, new ArrayList<>(names)));
        added.forEach(instrument -> all.computeIfAbsent(instrument.market(), market -> new ArrayList<>())
                .add(instrument.name()));
        all.values().forEach(Collections::sort);
        return new Universe(all);
    }

    /** Each instrument's return on a day; NaN where it has none. */
    double[] returnsOn(TradingDay day) {
        return returnsOn(List.of(day))[0];
    }

    /** A row for each day. */
    double[][] returnsOn(List<TradingDay> days) {
        double[][] returns = new double[days.size()][];
        for (Map.Entry<String, List<String>> market : namesByMarket.entrySet()) {
            List<DayReturns> own = new ArrayList<>(days.size());
            days.forEach(day -> own.add(day.of(market.getKey())));
            double[][] values = DayReturns.valuesOf(own, market.getValue());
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

    void writeTo(StoredWriter out) {
        out.writeAll(namesByMarket.entrySet(), market -> {
            out.writeText(market.getKey());
            out.writeAll(market.getValue(), out::writeText);
        });
    }

    static Universe readFrom(StoredReader in) {
        Map<String, List<String>> names = new LinkedHashMap<>();
        for (int markets = in.readInt(); markets > 0; markets--) {
            names.put(in.readText(), in.readAll(in::readText));
        }
        return new Universe(names);
    }
}
