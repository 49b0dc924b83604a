package dev.ridgelet.app.files.layout;

import dev.ridgelet.app.files.cell.DateText;
import dev.ridgelet.app.files.cell.Dates;
import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.layout.Layout.Column;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first rows of a table, split into what stands above the data and the data itself. */
final class TableTop {
    private static final Pattern UNIT = Pattern.compile("[(\\[]?(|-+|%|\\p{Sc})[)\\]]?");
    static final Pattern FRACTION = Pattern.compile("-.*|\\d*[.,]\\d*[1-9]\\d*");

    final Source source;
    final List<Field> wanted;
    final Row header;
    final List<Row> data;
    /** The first column of dates. */
    final int date;

    final Predicate<String> isDate;

    private final Optional<Row> unitRow;
    private final List<Row> above;

    private TableTop(Source source, List<Field> wanted, List<Row> rows, int first, int date, Predicate<String> isDate) {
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
        checkHeader();
    }

    /** A first row of data with a bad date must not lend its numbers as names. Names may be whole numbers, as in Tokyo. */
    private void checkHeader() {
        String label = header.cell(date);
        boolean underAHeader =
                !label.isEmpty() && !Field.INSTRUMENT.matches(label) && Field.DATE.matches(row(1).cell(date));
        if (!Field.DATE.matches(label)
                && header.cells().stream()
                        .filter(Numbers::isNumber)
                        .anyMatch(cell -> underAHeader || FRACTION.matcher(cell).matches())) {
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

    /**
     * Empty if the rows hold no dated numbers.
     *
     * @param wanted the fields to take as the value, best first
     */
    static Optional<TableTop> find(Source source, List<Row> rows, List<Field> wanted, Dates dates) {
        for (boolean serials : new boolean[] {false, true}) {
            Predicate<String> isDate = cell -> dates.parse(cell, serials).isPresent()
                    || DateText.of(cell, false).isPresent();
            for (int r = 0; r < rows.size(); r++) {
                int date = dateColumn(rows, r, isDate, serials);
                if (date >= 0) {
                    int first = r;
                    // A workbook's row ends at its date if it has no numbers.
                    while (first > 0
                            && isDate.test(rows.get(first - 1).cell(date))
                            && (rows.get(first - 1).width() == rows.get(r).width()
                                    || rows.get(first - 1).width() == date + 1)) {
                        first--;
                    }
                    if (first == 0) {
                        throw source.error(
                                rows.get(0).line(), "the data starts at once. A header row must name the columns");
                    }
                    return Optional.of(new TableTop(source, wanted, rows, first, date, isDate));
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

    /** The k-th row above the header; an empty one if there is none. */
    Row row(int k) {
        return k == 0 ? header : k < above.size() ? above.get(above.size() - 1 - k) : new Row(0, List.of());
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
    Optional<Layout> layout(String shape, int nameRows, List<Column> columns) {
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
                : Optional.of(new Layout(shape, header, namedWidth(nameRows), title, columns, List.of()));
    }
}
