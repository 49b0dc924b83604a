package dev.ridgelet.app.files.layout;

import dev.ridgelet.app.files.cell.Dates;
import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.layout.Layout.Column;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.source.Source;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Recognises the shape of a table from its top rows. */
public final class LayoutDetector {
    private static final int MOST_FIELDS = 12;

    private final TableTop top;

    private LayoutDetector(TableTop top) {
        this.top = top;
    }

    /** Empty if the rows hold no dated numbers. See {@link TableTop#find}. */
    public static Optional<Layout> detect(Source source, List<Row> rows, List<Field> wanted, Dates dates) {
        return TableTop.find(source, rows, wanted, dates).map(top -> new LayoutDetector(top).layout());
    }

    private Layout layout() {
        return longTable()
                .or(new BlockLayout(top)::detect)
                .or(new FieldsLayout(top)::detect)
                .or(this::oneInstrument)
                .orElseGet(this::wide);
    }

    private Optional<Layout> longTable() {
        List<String> headings = top.header.cells();
        int value = Field.findFirst(top.wanted, headings, c -> c != top.date);
        if (value < 0 && headings.size() == 3) {
            value = IntStream.range(0, 3)
                    .filter(c -> c != top.date && !holdsText(c) && !Field.INSTRUMENT.matches(headings.get(c)))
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
                                        * top.data.stream()
                                                .filter(row -> row.cell(c).isEmpty()
                                                        || TableTop.FRACTION
                                                                .matcher(row.cell(c))
                                                                .matches())
                                                .count()
                                < top.data.size());
        if (name < 0 && headings.size() <= MOST_FIELDS) {
            name = IntStream.range(0, headings.size())
                    .filter(c -> c != top.date
                            && c != valueColumn
                            && holdsText(c)
                            && !holdsSparseNumbers(c)
                            && Field.of(headings.get(c)).isEmpty()
                            && (headings.size() == 3 || datesRepeat()))
                    .findFirst()
                    .orElse(-1);
        }
        return name < 0 ? Optional.empty() : top.layout("long table", 0, List.of(described(value, "", name)));
    }

    /** Whether the column's text is only marks such as "-", or it has fractions too. */
    private boolean holdsSparseNumbers(int column) {
        List<String> cells = top.data.stream().map(row -> row.cell(column)).toList();
        return cells.stream().allMatch(cell -> cell.chars().noneMatch(Character::isLetterOrDigit))
                || cells.stream()
                        .anyMatch(cell -> Numbers.isNumber(cell)
                                && TableTop.FRACTION.matcher(cell).matches());
    }

    private boolean datesRepeat() {
        return top.data.stream().map(row -> row.cell(top.date)).distinct().count() < top.data.size();
    }

    private boolean holdsText(int column) {
        return 2
                                * top.data.stream()
                                        .map(row -> row.cell(column))
                                        .filter(cell ->
                                                !cell.isEmpty() && !Numbers.isNumber(cell) && !top.isDate.test(cell))
                                        .count()
                        > top.data.size()
                && top.data.stream()
                        .map(row -> row.cell(column))
                        .anyMatch(cell -> !Numbers.isNumber(cell)
                                && (cell.length() == 1
                                        || !Numbers.isMissing(cell)
                                        || Field.INSTRUMENT.matches(top.header.cell(column))));
    }

    private Column described(int value, String instrument, int nameColumn) {
        return new Column(
                top.date,
                value,
                top.header.cell(value),
                instrument,
                nameColumn,
                Field.MARKET_CAP.find(top.header.cells(), c -> c != value),
                Field.SECTOR.find(top.header.cells(), c -> true));
    }

    /** Yahoo's, Stooq's and Alpha Vantage's: the file's name is the instrument's. */
    private Optional<Layout> oneInstrument() {
        int value = Field.findFirst(top.wanted, top.header.cells(), c -> c != top.date);
        List<String> others = IntStream.range(0, top.header.width())
                .filter(c -> c != top.date)
                .mapToObj(top.header::cell)
                .filter(cell -> !cell.isEmpty())
                .toList();
        long known = others.stream().filter(cell -> Field.of(cell).isPresent()).count();
        if (value < 0
                || (2 * known <= others.size()
                        && !(others.size() <= MOST_FIELDS && isSurelyAPrice(top.header.cell(value))))) {
            return Optional.empty();
        }
        String name = top.namedAbove().orElseGet(() -> top.source.stem().replaceFirst("(?i)^daily_(adjusted_)?", ""));
        return top.layout("one instrument", 0, List.of(described(value, name, -1)));
    }

    /** NAV and LAST could be tickers. */
    private static boolean isSurelyAPrice(String heading) {
        return !heading.matches("\\p{Alpha}{1,4}")
                && (Field.PLAIN_PRICE.matches(heading) || Field.ADJUSTED_PRICE.matches(heading));
    }

    private Layout wide() {
        // A spreadsheet's errors, such as #DIV/0!, stand for numbers.
        IntPredicate remarks = c -> top.data.stream().noneMatch(row -> Numbers.isNumber(row.cell(c)))
                && top.data.stream()
                        .anyMatch(row ->
                                !Numbers.isMissing(row.cell(c)) && !row.cell(c).startsWith("#"));
        List<String> textColumns = IntStream.range(0, top.header.width())
                .filter(c -> c != top.date && remarks.test(c))
                .mapToObj(top.header::cell)
                .toList();
        // Unnamed columns before the dates are a row index.
        List<Column> columns = IntStream.range(0, top.header.width())
                .filter(c -> !textColumns.contains(top.header.cell(c)))
                .filter(c -> c != top.date
                        && !top.header.cell(c).isEmpty()
                        && !(c < top.date && top.header.cell(c).matches("(?i)unnamed: 0|index|#|no\\.?|row")))
                .mapToObj(c -> Column.of(top.date, c, "", CsvOutput.unguarded(top.header.cell(c))))
                .toList();
        return top.layout(Layout.WIDE, 1, columns)
                .map(layout -> layout.withTextColumns(textColumns))
                .orElseThrow(() ->
                        top.source.error(top.header.line(), "this row should name the instruments, and names none"));
    }
}
