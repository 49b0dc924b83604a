package dev.ridgelet.portfolio.internal.limits;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Draft;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.market.internal.table.Table;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.internal.names.Universe;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a portfolio knows of its instruments: a table of facts for each market, and the parent that one of them makes. Immutable. */
public record Facts(SortedMap<String, Table> byMarket, Parent parent) {
    public static final Facts NONE = new Facts(Collections.emptySortedMap());

    public Facts(SortedMap<String, Table> byMarket) {
        this(byMarket, Parent.NONE);
    }

    /** With the parent that a mandate names, if it names one. It is not stored. */
    public Facts withParentOf(Mandate mandate, Predicate<Instrument> hasReturns) {
        return new Facts(byMarket, Parent.of(PortfolioSettings.parentOf(mandate), this, hasReturns));
    }

    /** From the two facts that released rows have. */
    public static Facts ofRows(
            List<Instrument> rows, IntToDoubleFunction marketCap, IntFunction<@Nullable String> sector) {
        Map<String, Draft> drafts = new HashMap<>();
        for (int i = 0; i < rows.size(); i++) {
            Draft draft = drafts.computeIfAbsent(rows.get(i).market(), market -> new Draft(new String[0]));
            int row = draft.rowOf(rows.get(i).name());
            draft.set(row, Fact.MARKET_CAP, marketCap.applyAsDouble(i));
            draft.set(row, Fact.SECTOR, requireNonNullElse(sector.apply(i), ""));
        }
        SortedMap<String, Table> tables = new TreeMap<>();
        drafts.forEach((market, draft) -> tables.put(market, draft.toTable()));
        return new Facts(tables);
    }

    public Table of(String market) {
        return byMarket.getOrDefault(market, Table.EMPTY);
    }

    /** NaN if it has none. */
    public double number(String fact, Instrument instrument) {
        Table table = of(instrument.market());
        return table.number(fact, table.rowOf(instrument.name()));
    }

    /** Empty if it has none. */
    public String word(String fact, Instrument instrument) {
        Table table = of(instrument.market());
        return table.word(fact, table.rowOf(instrument.name()));
    }

    /** The word, or else the number as one, since a sector or an issuer may go by a code. Empty if it has neither. */
    public String group(String fact, Instrument instrument) {
        double code = number(fact, instrument);
        return Double.isNaN(code)
                ? word(fact, instrument)
                : BigDecimal.valueOf(code).stripTrailingZeros().toPlainString();
    }

    /** The net weight in each group of a fact, sorted. */
    public SortedMap<String, Double> byGroup(String fact, Map<Instrument, Double> weights) {
        SortedMap<String, Double> sums = new TreeMap<>();
        weights.forEach((instrument, weight) -> sums.merge(group(fact, instrument), weight, Double::sum));
        sums.remove("");
        return sums;
    }

    /** The instruments that have this word, in any spelling. */
    public Predicate<Instrument> having(String fact, String word) {
        String key = Fact.wordKey(fact, word);
        Map<String, Boolean> known = new HashMap<>();
        return instrument -> known.computeIfAbsent(
                word(fact, instrument),
                own -> !own.isEmpty() && Fact.wordKey(fact, own).equals(key));
    }

    /** Such as "sector Energy", for each fact that an instrument has. */
    public List<String> describe(Instrument instrument) {
        Table table = of(instrument.market());
        int row = table.rowOf(instrument.name());
        return table.columns().stream()
                .filter(column -> row >= 0 && column.has(row))
                .map(column -> column.name() + " " + group(column.name(), instrument))
                .toList();
    }

    /** With each market's table changed. */
    public Facts map(BiFunction<String, Table, Table> change) {
        SortedMap<String, Table> changed = new TreeMap<>(byMarket);
        changed.replaceAll(change);
        return new Facts(changed);
    }

    /** With each word in the spelling that it has most often, so that whatever groups by it finds one group. */
    public Facts inOneSpelling() {
        Map<String, Map<String, Integer>> counts = new HashMap<>();
        byMarket.values().stream()
                .flatMap(table -> table.columns().stream())
                .forEach(column -> Stream.of(column.words())
                        .filter(word -> !word.isEmpty())
                        .forEach(word -> counts.computeIfAbsent(column.name(), fact -> new TreeMap<>())
                                .merge(word, 1, Integer::sum)));
        Map<List<String>, String> usual = new HashMap<>();
        counts.forEach((fact, words) -> {
            Map<String, String> byKey = new HashMap<>();
            words.keySet().stream()
                    .sorted(Comparator.comparing(word -> -words.getOrDefault(word, 0)))
                    .forEach(word -> usual.put(
                            List.of(fact, word), byKey.computeIfAbsent(Fact.wordKey(fact, word), key -> word)));
        });
        return map((market, table) -> Table.of(
                table.instruments(),
                table.columns().stream()
                        .map(column -> new Column(
                                column.name(),
                                column.numbers(),
                                Stream.of(column.words())
                                        .map(word -> usual.getOrDefault(List.of(column.name(), word), word))
                                        .toArray(String[]::new)))
                        .toArray(Column[]::new)));
    }

    public void writeTo(StoredWriter out) {
        out.writeMap(byMarket, table -> table.writeTo(out));
    }

    public static Facts readFrom(StoredReader in) {
        return new Facts(new TreeMap<>(in.readMap(() -> Table.readFrom(in))));
    }

    /** Reads what release 0.3.0 and earlier stored: each instrument's market capitalisation and sector. */
    public static Facts readRowsFrom(StoredReader in) {
        var rows = in.readMap(() -> Universe.readInstrument(in), () -> Map.entry(in.readDouble(), in.readText()));
        var known = List.copyOf(rows.values());
        return ofRows(
                List.copyOf(rows.keySet()),
                i -> known.get(i).getKey(),
                i -> known.get(i).getValue());
    }
}
