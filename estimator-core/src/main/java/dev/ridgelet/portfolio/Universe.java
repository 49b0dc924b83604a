package dev.ridgelet.portfolio;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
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

    int size() {
        return instruments.size();
    }

    Universe without(Set<Instrument> excluded) {
        Map<String, List<String>> kept = new LinkedHashMap<>();
        namesByMarket.forEach((market, names) -> kept.put(
                market,
                names.stream()
                        .filter(name -> !excluded.contains(new Instrument(market, name)))
                        .toList()));
        return new Universe(kept);
    }

    /** Each instrument's return on a day; NaN where it has none. */
    double[] returnsOn(TradingDay day) {
        double[] returns = new double[size()];
        int next = 0;
        for (Map.Entry<String, List<String>> market : namesByMarket.entrySet()) {
            double[] values = day.of(market.getKey()).valuesOf(market.getValue());
            System.arraycopy(values, 0, returns, next, values.length);
            next += values.length;
        }
        return returns;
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
