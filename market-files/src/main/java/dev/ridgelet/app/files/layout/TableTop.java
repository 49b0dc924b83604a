package dev.ridgelet.app.files.layout;

import dev.ridgelet.app.files.cell.Dates;
import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.layout.Layout.Column;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.source.Selection;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first rows of a table, split into what stands above the data and the data itself. */
final class TableTop {
    private static final Pattern UNIT = Pattern.compile("[(\\[]?(|-+|%|\\p{Sc})[)\\]]?");
    static final Predicate<String> IS_FRACTION =
            Pattern.compile("-.*|\\d*[.,]\\d*[1-9]\\d*").asMatchPredicate();

    /** The series under which shares trade in India. One company may move between them. */
    private static final List<String> SHARES = List.of("EQ", "BE", "BZ", "SM", "ST", "SZ");

    private static final Row BLANK = new Row(0, List.of());

    final Source source;
    final Wanted wanted;
    final Row header;
    final List<Row> data;
    /** The first column of dates. */
    final int date;

    final Predicate<String> isDate;

    private final Row units;
    private final List<Row> above;
    private final long lastLine;

    private TableTop(Source source, Wanted wanted, List<Row> given, DataStart start) {
        date = start.date();
        isDate = start.isDate();
        List<Row> rows = new ArrayList<>(given);
        if (start.row() == 0) {
            rows.add(0, madeUpHeader(source, given, date, wanted));
        }
        int first = Math.max(1, start.row());
        this.source = source;
        this.wanted = wanted;
        boolean hasUnits = first > 1 && rows.get(first - 1).cells().stream().allMatch(UNIT.asMatchPredicate());
        this.units = hasUnits ? rows.get(first - 1) : BLANK;
        this.above = toNames(toHeadings(rows.subList(0, hasUnits ? first - 1 : first), date, wanted), date);
        this.lastLine = rows.get(hasUnits ? first - 2 : first - 1).line();
        this.data = rows.subList(first, rows.size()).stream()
                .filter(row -> isDate.test(row.cell(date)))
                .toList();
        this.header = aligned(above.get(above.size() - 1), rows.get(first), date);
        checkHeader();
    }

    /** CSMAR puts a row of descriptions and one of units under the headings of a long table. */
    private static List<Row> toHeadings(List<Row> above, int date, Wanted wanted) {
        int headings = above.size() - 1;
        for (int r = above.size() - 1; r >= Math.max(0, above.size() - 3); r--) {
            List<String> cells = above.get(r).cells();
            if (wanted.date(cells, c -> true) == date
                    && wanted.value(cells, c -> c != date) >= 0
                    && Field.findFirst(List.of(Field.INSTRUMENT, Field.LISTING), cells, c -> true) >= 0) {
                headings = r;
            }
            if (cells.stream().anyMatch(Numbers::isNumber)) {
                break;
            }
        }
        return above.subList(0, headings + 1);
    }

    /** Datastream ends its header with a row of currencies, below the row that names the instruments. */
    private static List<Row> toNames(List<Row> above, int date) {
        boolean isDescribed = above.size() > 1
                && above.get(above.size() - 1).cell(date).equalsIgnoreCase("currency")
                && Field.INSTRUMENT.matches(above.get(above.size() - 2).cell(date));
        return isDescribed ? above.subList(0, above.size() - 1) : above;
    }

    /** A first row of data with a bad date must not lend its numbers as names. Names may be whole numbers, as in Tokyo. */
    private void checkHeader() {
        String label = header.cell(date);
        boolean underAHeader =
                !label.isEmpty() && !Field.INSTRUMENT.matches(label) && Field.DATE.matches(row(1).cell(date));
        if (!Field.DATE.matches(label)
                && wanted.selection().date().isEmpty()
                && header.cells().stream()
                        .filter(Numbers::isNumber)
                        .anyMatch(cell -> underAHeader || IS_FRACTION.test(cell))) {
            throw source.error(
                    header.line(),
                    BadInputException.quote(label) + " is not a date, but its row has numbers. Correct it");
        }
    }

    /** The instrument that a line such as "Security,AAPL" above the header names. */
    Optional<String> namedAbove() {
        return above.subList(0, above.size() - 1).stream()
                .filter(row ->
                        Field.INSTRUMENT.matches(row.cell(0)) && !row.cell(1).isEmpty())
                .map(row -> row.cell(1))
                .findFirst();
    }

    /** Empty if the rows hold no dated numbers, or lack a column that the user has named. */
    static Optional<TableTop> find(Source source, List<Row> rows, Wanted wanted, Dates dates) {
        return DataStart.find(rows, wanted, dates)
                .map(start -> new TableTop(source, wanted, rows, start))
                .filter(top -> wanted.selection().columns().stream().allMatch(top::has));
    }

    /** A value may also be named by one of the fields in a header of several rows, or in joined headings. */
    private boolean has(String column) {
        return Selection.find(column, header.cells()) >= 0
                || (wanted.selection().value().equals(Optional.of(column))
                        && IntStream.range(0, 3)
                                .mapToObj(this::row)
                                .flatMap(row -> row.cells().stream())
                                .anyMatch(
                                        cell -> cell.equalsIgnoreCase(column) || FieldsLayout.hasField(cell, column)));
    }

    /** The headings of bars, or else the columns' numbers for the user to choose from. It is on line 0. */
    private static Row madeUpHeader(Source source, List<Row> rows, int date, Wanted wanted) {
        Row first = rows.get(0);
        List<String> headings = new ArrayList<>(IntStream.rangeClosed(1, first.width())
                .mapToObj(Integer::toString)
                .toList());
        if (wanted.selection().value().isEmpty()) {
            int open = first.cell(date + 1).contains(":") ? date + 2 : date + 1;
            List<Row> own = date == 1
                    ? rows.stream()
                            .filter(row -> row.cell(0).equals(first.cell(0)))
                            .toList()
                    : rows;
            if (date > 1 || !Bars.areAt(own, open) || (date == 1 && Numbers.isNumber(first.cell(0)))) {
                throw source.error(
                        first.line(),
                        "the data starts at once, and its columns are not a date, an open, a high, a low and a close. Add a header row, or else: "
                                + Layout.hint(headings, date).replaceFirst("The headings are .*?\\. Say", "say"));
            }
            headings.set(0, "instrument");
            headings.set(date, "date");
            IntStream.range(0, 4)
                    .forEach(k -> headings.set(
                            open + k, List.of("open", "high", "low", "close").get(k)));
        }
        return new Row(0, headings);
    }

    BadInputException refusal(String problem) {
        return source.error(header.line(), problem + ". " + Layout.hint(header.cells(), date));
    }

    /** R, and text aligned by spaces, give the column of dates no heading at all. */
    private static Row aligned(Row header, Row first, int date) {
        if (date > 0
                || header.width() != first.width() - 1
                || header.cell(0).isEmpty()
                || Field.DATE.matches(header.cell(0))
                || first.cell(first.width() - 1).isEmpty()) {
            return header;
        }
        return new Row(
                header.line(),
                Stream.concat(Stream.of(""), header.cells().stream()).toList());
    }

    /** The k-th row above the header; an empty one if there is none. */
    Row row(int k) {
        return k == 0 ? header : k < above.size() ? above.get(above.size() - 1 - k) : BLANK;
    }

    /** The data's cells in a column. */
    Stream<String> column(int c) {
        return data.stream().map(row -> row.cell(c));
    }

    /** How many columns there are up to the last that any of these rows fills. */
    static int filledWidth(Stream<Row> rows) {
        return rows.flatMapToInt(row -> IntStream.range(0, row.width())
                                .filter(c -> !row.cell(c).isEmpty()))
                        .reduce(0, Math::max)
                + 1;
    }

    /**
     * Whether the rows may have more cells than the header, as Euronext's do. Mostly that means that a number has fallen apart at its
     * comma, but not if there is one cell more and every number up to the value has its decimals.
     */
    private boolean hasSpareCells(int value) {
        return data.get(0).width() > header.width()
                && (wanted.selection().value().isPresent()
                        || (Field.DATE.matches(header.cell(date))
                                && data.stream().allMatch(row -> row.width() == header.width() + 1)
                                && IntStream.rangeClosed(date + 1, value)
                                        .allMatch(c -> column(c).anyMatch(IS_FRACTION))));
    }

    /** @param nameRows how many of the header's rows hold instruments' names */
    Optional<Layout> layout(String shape, int nameRows, List<Column> columns) {
        if (columns.isEmpty()) {
            return Optional.empty();
        }
        int value = columns.get(0).value();
        String title = above.subList(0, Math.max(0, above.size() - nameRows)).stream()
                        .flatMap(row -> row.cells().stream())
                        .collect(Collectors.joining(" "))
                        .toLowerCase(Locale.ROOT)
                + (units.cell(value).contains("%") ? " (%)" : "");
        int named = Math.max(
                date + 1, filledWidth(IntStream.range(0, Math.max(1, nameRows)).mapToObj(this::row)));
        int width = nameRows == 0 && hasSpareCells(value) ? data.get(0).width() : named;
        return Optional.of(new Layout(shape, header, lastLine, width, title, columns, filters(), List.of()));
    }

    /** The user's. Without any on the series, an Indian exchange's file gives its shares only. */
    private Map<Integer, Set<String>> filters() {
        Map<Integer, Set<String>> filters = new LinkedHashMap<>();
        wanted.selection()
                .where()
                .forEach((column, values) -> filters.put(Selection.find(column, header.cells()), values));
        int series = Field.SERIES.find(header.cells(), c -> column(c).anyMatch(SHARES.get(0)::equals));
        if (series >= 0) {
            filters.putIfAbsent(series, new LinkedHashSet<>(SHARES));
        }
        return filters;
    }
}
