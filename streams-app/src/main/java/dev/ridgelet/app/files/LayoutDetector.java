package dev.ridgelet.app.files;

import dev.ridgelet.app.BadInputException;
import dev.ridgelet.app.files.Layout.Column;
import dev.ridgelet.app.files.Sheet.Row;
import dev.ridgelet.market.Bounds;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Recognises the shape of a table from its top rows. */
final class LayoutDetector {
    private static final Pattern UNIT = Pattern.compile("[(\\[]?(|-+|%|\\p{Sc})[)\\]]?");
    private static final Pattern FRACTION = Pattern.compile("-.*|\\d*[.,]\\d*[1-9]\\d*");

    private final Source source;
    private final Optional<Row> unitRow;
    private final List<String> textColumns = new ArrayList<>();
    private final List<Field> wanted;
    private final List<Row> above;
    private final List<Row> data;
    private final Row header;
    private final int date;
    private final Predicate<String> isDate;

    private LayoutDetector(
            Source source, List<Field> wanted, List<Row> rows, int first, int date, Predicate<String> isDate) {
        this.source = source;
        this.wanted = wanted;
        Row units = rows.get(first - 1);
        boolean hasUnits = first > 1 && units.cells().stream().allMatch(UNIT.asMatchPredicate());
        this.unitRow = hasUnits ? Optional.of(units) : Optional.empty();
        this.above = rows.subList(0, hasUnits ? first - 1 : first);
        this.data = rows.subList(first, rows.size()).stream()
                .filter(row -> isDate.test(row.cell(date)))
                .toList();
        this.header = aligned(above.get(above.size() - 1), rows.get(first), date);
        this.date = date;
        this.isDate = isDate;
    }

    /**
     * Empty if the rows hold no dated numbers.
     *
     * @param wanted the fields to take as the value, best first
     */
    static Optional<Layout> detect(Source source, List<Row> rows, List<Field> wanted, Dates dates) {
        for (boolean serials : new boolean[] {false, true}) {
            Predicate<String> isDate = cell -> dates.parse(cell, serials).isPresent()
                    || DateText.of(cell, false).isPresent();
            for (int r = 0; r < rows.size(); r++) {
                int date = dateColumn(rows, r, isDate, serials);
                if (date >= 0) {
                    int first = r;
                    while (first > 0
                            && isDate.test(rows.get(first - 1).cell(date))
                            && rows.get(first - 1).width() == rows.get(r).width()) {
                        first--;
                    }
                    if (first == 0) {
                        throw source.error(
                                rows.get(0).line(), "the data starts at once. A header row must name the columns");
                    }
                    return Optional.of(new LayoutDetector(source, wanted, rows, first, date, isDate).layout());
                }
            }
        }
        return Optional.empty();
    }

    /** The column of dates if row r is data: it has a date and a number, and the next row has a date in the same place. */
    private static int dateColumn(List<Row> rows, int r, Predicate<String> isDate, boolean serials) {
        Row row = rows.get(r);
        List<String> headings = r > 0 ? rows.get(r - 1).cells() : List.of();
        IntPredicate holdsDate = c -> isDate.test(row.cell(c));
        // A column called "date" wins over an earlier one, which may be an identifier or another kind of date.
        int named = Field.DATE.find(headings.subList(0, Math.min(headings.size(), 100)), holdsDate);
        int date = named >= 0 || (serials && r == 0)
                ? named
                : IntStream.range(0, Math.min(row.width(), serials ? 1 : 20))
                        .filter(holdsDate)
                        .findFirst()
                        .orElse(-1);
        if (date < 0 || (serials && named < 0 && !rows.get(r - 1).cell(0).isEmpty())) {
            return -1;
        }
        boolean continues = named >= 0
                || r + 1 == rows.size()
                || isDate.test(rows.get(r + 1).cell(date));
        boolean hasNumber = IntStream.range(0, row.width()).anyMatch(c -> c != date && Numbers.isNumber(row.cell(c)));
        return continues && row.width() > 1 && (hasNumber || named >= 0) ? date : -1;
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

    private Layout layout() {
        return longTable()
                .or(this::blocks)
                .or(this::twoRowHeader)
                .or(this::oneInstrument)
                .orElseGet(this::wide);
    }

    private Optional<Layout> longTable() {
        List<String> headings = header.cells();
        int value = Field.findFirst(wanted, headings, c -> c != date);
        if (value < 0 && headings.size() == 3) {
            value = IntStream.range(0, 3)
                    .filter(c -> c != date && !holdsText(c) && !Field.INSTRUMENT.matches(headings.get(c)))
                    .findFirst()
                    .orElse(-1);
        }
        if (value < 0) {
            return Optional.empty();
        }
        int valueColumn = value;
        // In a wide table ID or CODE may be a ticker; its cells then have fractions.
        int name = Field.INSTRUMENT.find(
                headings,
                c -> holdsText(c)
                        || 2
                                        * data.stream()
                                                .filter(row -> row.cell(c).isEmpty()
                                                        || FRACTION.matcher(row.cell(c))
                                                                .matches())
                                                .count()
                                < data.size());
        if (name < 0 && headings.size() <= 12) {
            name = IntStream.range(0, headings.size())
                    .filter(c -> c != date
                            && c != valueColumn
                            && holdsText(c)
                            && Field.of(headings.get(c)).isEmpty()
                            && (headings.size() == 3 || datesRepeat()))
                    .findFirst()
                    .orElse(-1);
        }
        return name < 0 ? Optional.empty() : layout("long table", 0, List.of(described(value, "", name)));
    }

    private boolean datesRepeat() {
        return data.stream().map(row -> row.cell(date)).distinct().count() < data.size();
    }

    private boolean holdsText(int column) {
        return 2
                                * data.stream()
                                        .map(row -> row.cell(column))
                                        .filter(cell ->
                                                !cell.isEmpty() && !Numbers.isNumber(cell) && !isDate.test(cell))
                                        .count()
                        > data.size()
                && data.stream()
                        .map(row -> row.cell(column))
                        .anyMatch(cell -> !Numbers.isNumber(cell)
                                && (cell.length() == 1
                                        || !Numbers.isMissing(cell)
                                        || Field.INSTRUMENT.matches(header.cell(column))));
    }

    private Column described(int value, String instrument, int nameColumn) {
        return new Column(
                date,
                value,
                header.cell(value),
                instrument,
                nameColumn,
                Field.MARKET_CAP.find(header.cells(), c -> c != value),
                Field.SECTOR.find(header.cells(), c -> true));
    }

    /** Bloomberg's: each instrument has its own column of dates, with its values to the right. */
    private Optional<Layout> blocks() {
        Row first = data.get(0);
        int width = Math.max(header.width(), first.width());
        int[] starts = IntStream.range(0, width)
                .filter(c -> c == date
                        || (Field.DATE.matches(header.cell(c))
                                && Numbers.isMissing(first.cell(c))
                                && header.cell(c).equals(header.cell(date)))
                        || (isDate.test(first.cell(c))
                                && (!Numbers.isNumber(first.cell(c))
                                        || header.cell(c).equals(header.cell(date)))))
                .toArray();
        if (starts.length < 2) {
            return Optional.empty();
        }
        if (IntStream.range(0, starts[0]).anyMatch(c -> !header.cell(c).isEmpty() && Numbers.isNumber(first.cell(c)))) {
            throw source.error(
                    header.line(),
                    "there are values to the left of the first block's dates. Each block must start with its dates");
        }
        List<Column> columns = new ArrayList<>();
        for (int b = 0; b < starts.length; b++) {
            int from = starts[b];
            List<String> headings = IntStream.range(from, b + 1 < starts.length ? starts[b + 1] : width)
                    .mapToObj(header::cell)
                    .toList();
            int field = Field.findFirst(wanted, headings, c -> c > 0);
            List<String> names = field < 0
                    ? headings
                    : IntStream.range(from, from + headings.size())
                            .mapToObj(row(1)::cell)
                            .toList();
            String name = IntStream.range(0, names.size())
                    .filter(c -> !names.get(c).isEmpty() && !(field < 0 && c == 0 && Field.DATE.matches(names.get(c))))
                    .mapToObj(names::get)
                    .findFirst()
                    .orElseThrow(() -> source.error(
                            header.line(),
                            "the block that starts in column " + (from + 1) + " has no instrument's name above it"));
            columns.add(Column.of(from, from + Math.max(field, 1), field < 0 ? "" : headings.get(field), name));
        }
        return layout("side-by-side blocks", 2, columns);
    }

    /** The k-th row above the header; an empty one if there is none. */
    private Row row(int k) {
        return k == 0 ? header : k < above.size() ? above.get(above.size() - 1 - k) : new Row(0, List.of());
    }

    /** yfinance's: a row of fields and a row of instruments, in either order, and perhaps a row that only names the dates. */
    private Optional<Layout> twoRowHeader() {
        // A workbook's rows end at their last value, so no one row gives the width.
        int width = Stream.concat(data.stream(), Stream.of(row(0), row(1), row(2)))
                        .flatMapToInt(row -> IntStream.range(0, row.width())
                                .filter(c -> !row.cell(c).isEmpty()))
                        .max()
                        .orElse(0)
                + 1;
        if (width <= date + 1) {
            return Optional.empty();
        }
        int skip = IntStream.range(date + 1, width).allMatch(c -> header.cell(c).isEmpty()) ? 1 : 0;
        for (int fieldsAt : new int[] {skip + 1, skip}) {
            List<String> fields = filledRight(row(fieldsAt), width);
            List<String> names = filledRight(row(2 * skip + 1 - fieldsAt), width);
            boolean mostlyFields = 2
                            * fields.stream()
                                    .filter(cell -> Field.of(cell).isPresent())
                                    .count()
                    >= width - date - 1;
            if (mostlyFields
                    && Field.findFirst(wanted, fields, c -> true) >= 0
                    && !names.get(date + 1).isEmpty()
                    && !holdsProse(names)) {
                Map<String, List<Integer>> byName = IntStream.range(date + 1, width)
                        .boxed()
                        .collect(Collectors.groupingBy(names::get, LinkedHashMap::new, Collectors.toList()));
                List<Column> columns = new ArrayList<>();
                byName.forEach((name, own) -> {
                    int best = Field.findFirst(
                            wanted, own.stream().map(fields::get).toList(), c -> true);
                    if (best >= 0) {
                        int value = own.get(best);
                        if (own.stream()
                                        .filter(c -> fields.get(c).equals(fields.get(value)))
                                        .count()
                                > 1) {
                            throw source.error(
                                    header.line(),
                                    BadInputException.quote(name) + " has several columns of "
                                            + BadInputException.quote(fields.get(value)));
                        }
                        columns.add(Column.of(date, value, fields.get(value), name));
                    }
                });
                return layout("table of fields by instrument", skip + 2, columns);
            }
        }
        return Optional.empty();
    }

    private boolean holdsProse(List<String> names) {
        return isDate.test(names.get(date + 1))
                || Bounds.nameProblem(names.get(date + 1)).isPresent();
    }

    /** The cells after the dates, with each blank taking the one to its left, as under a merged cell. */
    private List<String> filledRight(Row row, int width) {
        List<String> cells = new ArrayList<>();
        for (int c = 0; c < width; c++) {
            cells.add(c <= date ? "" : row.cell(c).isEmpty() ? cells.get(c - 1) : row.cell(c));
        }
        return cells;
    }

    /** Yahoo's, Stooq's and Alpha Vantage's: the file's name is the instrument's. */
    private Optional<Layout> oneInstrument() {
        int value = Field.findFirst(wanted, header.cells(), c -> c != date);
        List<String> others = IntStream.range(0, header.width())
                .filter(c -> c != date)
                .mapToObj(header::cell)
                .filter(cell -> !cell.isEmpty())
                .toList();
        if (value < 0
                || 2
                                * others.stream()
                                        .filter(cell -> Field.of(cell).isPresent())
                                        .count()
                        <= others.size()) {
            return Optional.empty();
        }
        return layout(
                "one instrument",
                0,
                List.of(described(value, source.stem().replaceFirst("(?i)^daily_(adjusted_)?", ""), -1)));
    }

    private Layout wide() {
        IntPredicate remarks = c -> data.stream().noneMatch(row -> Numbers.isNumber(row.cell(c)))
                && data.stream().anyMatch(row -> !Numbers.isMissing(row.cell(c)));
        IntStream.range(0, header.width())
                .filter(c -> c != date && remarks.test(c))
                .forEach(c -> textColumns.add(header.cell(c)));
        // Unnamed columns before the dates are a row index.
        List<Column> columns = IntStream.range(0, header.width())
                .filter(c -> !textColumns.contains(header.cell(c)))
                .filter(c -> c != date
                        && !header.cell(c).isEmpty()
                        && !(c < date && header.cell(c).matches("(?i)unnamed: 0|index|#|no\\.?|row")))
                .mapToObj(c -> Column.of(date, c, "", CsvOutput.unguarded(header.cell(c))))
                .toList();
        return layout(Layout.WIDE, 1, columns)
                .orElseThrow(() -> source.error(header.line(), "this row should name the instruments, and names none"));
    }

    private int namedWidth(int nameRows) {
        return IntStream.range(0, Math.max(1, nameRows))
                        .mapToObj(this::row)
                        .flatMapToInt(row -> IntStream.range(0, row.width())
                                .filter(c -> !row.cell(c).isEmpty()))
                        .reduce(date, Math::max)
                + 1;
    }

    /** @param nameRows how many of the header's rows hold instruments' names */
    private Optional<Layout> layout(String shape, int nameRows, List<Column> columns) {
        String title = above.subList(0, Math.max(0, above.size() - nameRows)).stream()
                        .flatMap(row -> row.cells().stream())
                        .collect(Collectors.joining(" "))
                        .toLowerCase(Locale.ROOT)
                + (unitRow.filter(row -> row.cell(
                                                columns.isEmpty()
                                                        ? 0
                                                        : columns.get(0).value())
                                        .contains("%"))
                                .isPresent()
                        ? " (%)"
                        : "");
        return columns.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        new Layout(shape, header, namedWidth(nameRows), title, columns, List.copyOf(textColumns)));
    }
}
