package dev.ridgelet.app.files;

import dev.ridgelet.app.files.cell.Dates;
import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.internal.table.Fact;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers one market's facts from tables with the columns date, if they have one, instrument, and one for each fact. */
final class FactFiles {
    private static final int MOST_VALUES = 5_000_000;

    /** In a column of words, most of the marks for a missing number could be real: A is a rating, and NA a country. */
    private static final Pattern NO_WORD = Pattern.compile("(?i)|-{1,2}|nan|null|<na>|#?n/a.*");

    private record Header(Row row, int date, int instrument, int market, int withdrawn) {
        int[] facts() {
            return IntStream.range(0, row.width())
                    .filter(column -> !row.cell(column).isEmpty()
                            && !List.of(date, instrument, market, withdrawn).contains(column))
                    .toArray();
        }
    }

    private record Key(LocalDate date, String name) {}

    /** @param value null to withdraw the fact */
    private record Cell(
            Key key, String instrument, @Nullable Object value, long line) {}

    private final ReadOptions options;
    private final String market;
    private final Map<String, String> aliases;
    private final Consumer<String> warnings;
    private final Map<Key, Map<String, Object>> facts =
            new TreeMap<>(Comparator.comparing(Key::date).thenComparing(Key::name));
    private final Map<Key, String> sources = new HashMap<>();
    private final Set<Key> withdrawn = new HashSet<>();
    private final Set<String> matched = new HashSet<>();

    /** For each fact, the name of the fund that gives it; empty if a table does. */
    private final Map<String, String> givers = new HashMap<>();

    private long values;

    FactFiles(ReadOptions options, String market, Map<String, String> aliases, Consumer<String> warnings) {
        this.options = options;
        this.market = market;
        this.aliases = aliases;
        this.warnings = warnings;
    }

    /** Rows that name another market are left out. Files may share a fact and a date, as long as they agree. */
    void read(Source source) {
        if (FundHoldings.isOne(source)) {
            throw new BadInputException(
                    source.name() + " is a fund's holdings. Give its weights a name, as in --facts sp500=FILE");
        }
        add(source, table(source));
    }

    /**
     * Reads a fund's holdings, or else a table whose column weight gets the name. Such a file comes after all others, since its
     * sectors and countries count only if nothing else gives them.
     *
     * @param known the instruments that have returns
     */
    void read(String name, Source source, Set<String> known) {
        Optional<FundHoldings> fund = FundHoldings.read(source, warnings);
        List<Cell> cells = new ArrayList<>();
        if (fund.isEmpty()) {
            table(source)
                    .forEach(cell -> cells.add(
                            cell.key.name.equals("weight")
                                    ? new Cell(new Key(cell.key.date, name), cell.instrument, cell.value, cell.line)
                                    : cell));
            if (cells.stream().noneMatch(cell -> cell.key.name.equals(name))) {
                throw new BadInputException(source.name()
                        + ": found no column weight, and no fund's holdings under a line with their date");
            }
        }
        fund.ifPresent(holdings -> {
            Map<String, String> respelled = holdings.respellings(known);
            respelled.forEach((ticker, own) -> {
                if (matched.add(ticker)) {
                    warnings.accept(source.name() + ": " + ticker + " is taken to be " + own);
                }
            });
            for (FundHoldings.Member member : holdings.members()) {
                String instrument =
                        respelled.getOrDefault(member.ticker(), aliases.getOrDefault(member.ticker(), member.ticker()));
                BiConsumer<String, Object> add = (fact, value) ->
                        cells.add(new Cell(new Key(holdings.date(), fact), instrument, value, member.line()));
                add.accept(name, member.weight());
                Map.of(Fact.SECTOR, member.sector(), "country", member.country())
                        .forEach((fact, word) -> {
                            if (!word.isEmpty()
                                    && givers.computeIfAbsent(fact, free -> name)
                                            .equals(name)) {
                                add.accept(fact, word);
                            }
                        });
            }
        });
        add(source, cells);
    }

    /** Something else gives this fact. */
    void leaveToOthers(String fact) {
        givers.put(fact, "");
    }

    private List<Cell> table(Source source) {
        List<Cell> cells = ListRows.read(source, options, warnings, FactFiles::header, this::scan)
                .orElseThrow(() -> new BadInputException(
                        source.name() + ": found no header with the column instrument and one for each fact"));
        cells.forEach(cell -> leaveToOthers(cell.key.name));
        return cells;
    }

    private void add(Source source, List<Cell> cells) {
        values += cells.size();
        if (values > MOST_VALUES) {
            throw new BadInputException(
                    source.name() + ": more than the limit of " + Phrases.count(MOST_VALUES, "value") + " of facts");
        }
        for (Cell cell : cells) {
            Map<String, Object> known = facts.computeIfAbsent(cell.key, key -> new TreeMap<>());
            sources.put(cell.key, source.name());
            Object old = cell.value == null ? null : known.put(cell.instrument, cell.value);
            if (old != null
                    && !old.equals(cell.value)
                    && !(old instanceof String one
                            && cell.value instanceof String other
                            && Fact.wordKey(cell.key.name, one).equals(Fact.wordKey(cell.key.name, other)))) {
                throw source.error(
                        cell.line,
                        BadInputException.quote(cell.instrument) + " has two values of "
                                + BadInputException.quote(cell.key.name)
                                + (cell.key.date.equals(Fact.UNDATED)
                                        ? ", and there is no date column: "
                                        : " on " + cell.key.date + ": ")
                                + BadInputException.quote(old.toString()) + " and "
                                + BadInputException.quote(String.valueOf(cell.value)));
            }
            if (cell.value == null) {
                withdrawn.add(cell.key);
            }
            if (withdrawn.contains(cell.key) && !known.isEmpty()) {
                throw source.error(
                        cell.line,
                        "the fact " + BadInputException.quote(cell.key.name)
                                + " of this date is both given and withdrawn");
            }
        }
    }

    private static Optional<Header> header(Row row) {
        Function<String, Integer> column = word -> Field.find(List.of(word), row.cells(), any -> true);
        int date = Math.max(Field.DATE.find(row.cells(), any -> true), column.apply("effectivedate"));
        Header header = new Header(
                row,
                date,
                Field.INSTRUMENT.find(row.cells(), any -> true),
                column.apply("market"),
                column.apply("withdrawn"));
        return Optional.of(header).filter(found -> found.instrument >= 0 && found.facts().length > 0);
    }

    private List<Cell> scan(Header header, ListRows list) throws IOException {
        Dates dates = new Dates(options);
        List<Row> rows = new ArrayList<>();
        List<Integer> dateIds = new ArrayList<>();
        int[] columns = header.facts();
        for (Row row = list.sheet().next(); row != null; row = list.sheet().next()) {
            if (list.isData(row, header.row, columns[columns.length - 1])
                    && List.of("", market).contains(row.cell(header.market))) {
                rows.add(row);
                dateIds.add(header.date < 0 ? -1 : list.dateId(dates, row, header.date));
            }
            if (values + (long) rows.size() * columns.length > MOST_VALUES) {
                throw list.source()
                        .error(
                                row.line(),
                                "more than the limit of " + Phrases.count(MOST_VALUES, "value") + " of facts");
            }
        }
        List<LocalDate> resolved = header.date < 0 || rows.isEmpty() ? List.of() : dates.resolve();
        List<Cell> cells = new ArrayList<>();
        for (int column : columns) {
            String heading = header.row.cell(column);
            String name = Fact.nameOf(heading);
            boolean isText = holdsWords(
                    heading, rows.stream().map(row -> row.cell(column)).toList());
            for (int k = 0; k < rows.size(); k++) {
                Row row = rows.get(k);
                Key key = new Key(header.date < 0 ? Fact.UNDATED : resolved.get(dateIds.get(k)), name);
                String instrument = CsvOutput.unguarded(row.cell(header.instrument));
                String cell = CsvOutput.unguarded(row.cell(column));
                if (list.isWithdrawn(row, header.withdrawn)) {
                    cells.add(new Cell(key, instrument, null, row.line()));
                } else if (isText ? !NO_WORD.matcher(cell).matches() : !Numbers.isMissing(cell)) {
                    list.checkName(row, instrument);
                    Object value = isText ? cell : (Object) list.numbers().read(cell, row.line(), heading);
                    cells.add(new Cell(key, aliases.getOrDefault(instrument, instrument), value, row.line()));
                }
            }
        }
        return cells;
    }

    /** Where most cells are numbers, any other is a slip. Codes such as a CUSIP only look like numbers. */
    private static boolean holdsWords(String heading, List<String> cells) {
        Fact.Kind kind = Fact.kindOf(Fact.nameOf(heading));
        if (kind != Fact.Kind.ANY || Field.INSTRUMENT.matches(heading)) {
            return kind != Fact.Kind.SIZE;
        }
        long numbers = cells.stream().filter(Numbers::isNumber).count();
        return numbers == 0
                || 2 * numbers
                        < cells.stream()
                                .filter(cell -> !Numbers.isMissing(cell))
                                .count();
    }

    /** Oldest first. A date on which a column is blank throughout has no fact of that name. */
    List<Fact> facts() {
        if (facts.keySet().stream().map(Key::name).distinct().count() > Fact.MOST_NAMES) {
            throw new BadInputException(Phrases.list(new TreeSet<>(sources.values())) + ": more than the limit of "
                    + Fact.MOST_NAMES + " facts for one market");
        }
        List<Fact> all = new ArrayList<>();
        facts.forEach((key, known) -> {
            try {
                all.add(Fact.of(key.name, key.date, known, withdrawn.contains(key)));
            } catch (IllegalArgumentException e) {
                throw new BadInputException(sources.get(key) + (key.date.equals(Fact.UNDATED) ? "" : ", " + key.date)
                        + ": " + e.getMessage());
            }
        });
        return all;
    }
}
