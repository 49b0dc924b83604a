package dev.ridgelet.portfolio.internal.names;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.internal.table.DayReturns;
import dev.ridgelet.market.internal.table.Lookup;
import dev.ridgelet.portfolio.Instrument;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** An ordered set of instruments: by market, then by name. The order of every array of weights or returns. */
public final class Universe {
    private final Map<String, List<String>> namesByMarket;
    private final List<Instrument> instruments;
    private final Map<String, Lookup> lookups = new LinkedHashMap<>();

    /** Each market's names must be sorted. */
    public Universe(Map<String, List<String>> namesByMarket) {
        this.namesByMarket = namesByMarket;
        List<Instrument> all = new ArrayList<>();
        namesByMarket.forEach((market, names) -> {
            names.forEach(name -> all.add(new Instrument(market, name)));
            lookups.put(market, new Lookup(names));
        });
        instruments = Collections.unmodifiableList(all);
    }

    public List<Instrument> instruments() {
        return instruments;
    }

    public Set<String> markets() {
        return namesByMarket.keySet();
    }

    public List<String> namesIn(String market) {
        return namesByMarket.getOrDefault(market, List.of());
    }

    /** Each instrument's return, out of its market's; NaN where it has none. */
    public double[] returns(Function<String, DayReturns> ofMarket) {
        double[] returns = new double[size()];
        int from = 0;
        for (Map.Entry<String, Lookup> market : lookups.entrySet()) {
            from = market.getValue().copy(ofMarket.apply(market.getKey()), returns, from);
        }
        return returns;
    }

    public boolean has(Instrument instrument) {
        return Collections.binarySearch(namesIn(instrument.market()), instrument.name()) >= 0;
    }

    public int size() {
        return instruments.size();
    }

    public Universe without(Set<Instrument> excluded) {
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
    public Universe with(Set<Instrument> added) {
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

    public static void write(StoredWriter out, Instrument instrument) {
        out.writeText(instrument.market());
        out.writeText(instrument.name());
    }

    public static Instrument readInstrument(StoredReader in) {
        return new Instrument(in.readText(), in.readText());
    }

    public void writeTo(StoredWriter out) {
        out.writeMap(namesByMarket, names -> out.writeTexts(names.toArray(String[]::new)));
    }

    public static Universe readFrom(StoredReader in) {
        return new Universe(in.readMap(() -> List.of(in.readTexts())));
    }
}
