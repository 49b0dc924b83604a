package dev.ridgelet.app.files.layout;

import dev.ridgelet.app.files.cell.Dates;
import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.layout.Layout.Column;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Selection;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.app.files.source.Vocabulary;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Recognises the shape of a table from its top rows. */
public final class LayoutDetector {
    private static final int MOST_FIELDS = 12;
    private static final List<Field> NAMES = List.of(Field.INSTRUMENT, Field.LISTING);

    private final TableTop top;
    private final Selection chosen;
    private final boolean isKindGiven;

    private LayoutDetector(TableTop top, boolean isKindGiven) {
        this.isKindGiven = isKindGiven;
        chosen = top.wanted.selection();
        this.top = top;
    }

    /** Empty if the rows hold no dated numbers, or lack a column that the user has named. */
    public static Optional<Layout> detect(
            Source source, List<Row> rows, Wanted wanted, Dates dates, ReadOptions options) {
        return TableTop.find(source, rows, wanted, dates)
                .map(top -> new LayoutDetector(top, options.values().isPresent()).layout());
    }

    private Layout layout() {
        return longTable()
                .or(() -> isPlainBar() ? oneInstrument() : Optional.empty())
                .or(new BlockLayout(top)::detect)
                .or(new FieldsLayout(top)::detect)
                .or(this::oneInstrument)
                .orElseGet(this::wide);
    }

    /** A second column of dates beside an open, a high and a low starts no block. Nor does one beside a value that the user has chosen. */
    private boolean isPlainBar() {
        List<String> headings =
                top.header.cells().stream().filter(cell -> !cell.isEmpty()).toList();
        return Set.copyOf(headings).size() == headings.size()
                && (chosen.value().isPresent()
                        || headings.stream().filter(Field.UNUSED::matches).count() >= 3)
                && top.row(1).width() < top.header.width();
    }

    private Optional<Layout> longTable() {
        List<String> headings = top.header.cells();
        int given =
                chosen.instrument().map(name -> Selection.find(name, headings)).orElse(-1);
        int known = top.wanted.value(headings, c -> c != top.date && c != given);
        int value = known >= 0 || headings.size() != 3 || chosen.value().isPresent()
                ? known
                : IntStream.range(0, 3)
                        .filter(c -> c != top.date
                                && c != given
                                && !holdsText(c)
                                && Field.findFirst(NAMES, headings, other -> other == c) < 0)
                        .findFirst()
                        .orElse(-1);
        if (value < 0 && given >= 0) {
            throw top.refusal("no column is known to hold the returns or prices");
        }
        int name = value < 0 || given >= 0 ? given : nameColumn(value);
        return name < 0 ? Optional.empty() : top.layout(Layout.LONG, 0, List.of(described(value, "", name)));
    }

    private int nameColumn(int value) {
        List<String> headings = top.header.cells();
        IntPredicate isFree =
                c -> c != value && c != top.date && !top.wanted.rowIds().contains(c);
        // In a wide table ID or CODE may be a ticker; its cells then have fractions.
        IntPredicate mostlyWhole = c -> 2
                        * top.column(c)
                                .filter(TableTop.IS_FRACTION.or(String::isEmpty))
                                .count()
                < top.data.size();
        int named = Field.findFirst(NAMES, headings, c -> isFree.test(c) && (holdsText(c) || mostlyWhole.test(c)));
        if (named >= 0) {
            return named;
        }
        List<Integer> unknown = IntStream.range(0, headings.size())
                .filter(c -> isFree.test(c)
                        && !headings.get(c).isEmpty()
                        && Field.of(headings.get(c)).isEmpty())
                .boxed()
                .toList();
        return top.wanted
                .repeat()
                .flatMap(repeat ->
                        unknown.stream().filter(c -> tellsApart(c, repeat)).findFirst())
                .or(() -> IntStream.range(0, headings.size() <= MOST_FIELDS ? headings.size() : 0)
                        .filter(c -> isFree.test(c)
                                && Field.of(headings.get(c)).isEmpty()
                                && holdsText(c)
                                && !holdsSparseNumbers(c)
                                && (headings.size() == 3 || datesRepeat()))
                        .boxed()
                        .findFirst())
                .orElse(-1);
    }

    /** Whether a column could name the instruments, given a row that repeats a date: it has few values, that row's is new, and each has a date once. */
    private boolean tellsApart(int column, Row repeat) {
        List<Row> earlier =
                top.data.stream().filter(row -> row.line() < repeat.line()).toList();
        Set<String> names = earlier.stream().map(row -> row.cell(column)).collect(Collectors.toSet());
        boolean isCode = ((names.size() == 1 && earlier.size() > 5)
                        || (!top.wanted.rowIds().isEmpty()
                                && 2 * top.column(column).distinct().count() <= top.data.size()))
                && repeat.cell(column).matches("\\d{3,}");
        return (isCode || (holdsText(column) && !holdsSparseNumbers(column)))
                && !names.contains(repeat.cell(column))
                && top.data.stream()
                                .map(row -> List.of(row.cell(column), row.cell(top.date)))
                                .distinct()
                                .count()
                        == top.data.size();
    }

    /** Whether the column's text is only marks such as "-", or it has fractions too. */
    private boolean holdsSparseNumbers(int column) {
        return top.column(column).allMatch(cell -> cell.chars().noneMatch(Character::isLetterOrDigit))
                || top.column(column).filter(Numbers::isNumber).anyMatch(TableTop.IS_FRACTION);
    }

    private boolean datesRepeat() {
        return top.column(top.date).distinct().count() < top.data.size();
    }

    private boolean holdsText(int column) {
        List<String> texts =
                top.column(column).filter(cell -> !Numbers.isNumber(cell)).toList();
        boolean isNamed = Field.INSTRUMENT.matches(top.header.cell(column));
        return 2
                                * texts.stream()
                                        .filter(cell -> !cell.isEmpty() && !top.isDate.test(cell))
                                        .count()
                        > top.data.size()
                && texts.stream().anyMatch(cell -> isNamed || cell.length() == 1 || !Numbers.isMissing(cell));
    }

    /** The written name of a long table's column is for a file that turns out to hold one instrument under a code of the vendor's. */
    private Column described(int value, String written, int nameColumn) {
        boolean isNamedByFile = nameColumn >= 0
                && Field.LISTING.matches(top.header.cell(nameColumn))
                && top.header.width() > 3
                && chosen.instrument().isEmpty();
        String bare = Vocabulary.unwrapped(written);
        return new Column(
                top.date,
                value,
                top.header.cell(value),
                bare,
                isNamedByFile ? top.source.stem() : top.header.line() == 0 ? bare : written,
                nameColumn,
                top.wanted.beside(value, top.header.cells(), c -> true));
    }

    /** Yahoo's, Stooq's and Alpha Vantage's: the file's name is the instrument's. */
    private Optional<Layout> oneInstrument() {
        int value = top.wanted.value(top.header.cells(), c -> c != top.date);
        List<String> others = IntStream.range(0, top.header.width())
                .filter(c -> c != top.date)
                .mapToObj(top.header::cell)
                .filter(cell -> !cell.isEmpty())
                .toList();
        long known = others.stream().filter(cell -> Field.of(cell).isPresent()).count();
        if (value < 0
                || (2 * known <= others.size()
                        && chosen.value().isEmpty()
                        && top.header.line() > 0
                        && !(others.size() <= MOST_FIELDS && isSurelyAPrice(top.header.cell(value))))) {
            return Optional.empty();
        }
        String name = top.namedAbove().orElseGet(() -> top.source.stem().replaceFirst("(?i)^daily_(adjusted_)?", ""));
        return top.layout(top.header.line() == 0 ? Layout.BARS : Layout.ONE, 0, List.of(described(value, name, -1)));
    }

    /** NAV and LAST could be tickers. */
    private static boolean isSurelyAPrice(String heading) {
        return !heading.matches("\\p{Alpha}{1,4}")
                && (Field.PLAIN_PRICE.matches(heading) || Field.ADJUSTED_PRICE.matches(heading));
    }

    private Layout wide() {
        if (chosen.value().isPresent()) {
            throw top.refusal("--columns value="
                    + BadInputException.printable(chosen.value().get()) + " names no column of returns or prices");
        }
        // A spreadsheet's errors, such as #DIV/0!, stand for numbers.
        IntPredicate remarks = c -> top.column(c).noneMatch(Numbers::isNumber)
                && top.column(c).anyMatch(cell -> !Numbers.isMissing(cell) && !cell.startsWith("#"));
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
        Layout wide = top.layout(Layout.WIDE, 1, columns)
                .orElseThrow(() -> top.refusal("this row should name the instruments, and names none"));
        if (!textColumns.isEmpty()) {
            wide = wide.warning("left out for holding only text: "
                    + Phrases.list(
                            textColumns.stream().map(BadInputException::quote).toList()));
        }
        List<Integer> places = columns.stream().map(Column::value).toList();
        List<Integer> bar = Bars.among(top.data, places);
        if (bar.isEmpty()) {
            List<Integer> twins = Bars.twins(top.data, places);
            return twins.isEmpty()
                    ? wide
                    : wide.warning(
                            headings(twins)
                                    + " move like two prices of one instrument, and were read as two instruments. If they are not, give --columns");
        }
        String problem = headings(bar) + " move like the high, the low and the open or close of one instrument";
        if (!isKindGiven) {
            throw top.refusal(problem + ". If they are instruments all the same, insist with --values prices");
        }
        return wide.warning(problem + ", and were read as instruments. If they are not, give --columns");
    }

    private String headings(List<Integer> columns) {
        return Phrases.list(columns.stream()
                .map(c -> BadInputException.quote(top.header.cell(c)))
                .toList());
    }
}
