package dev.ridgelet.app.files.series;

import dev.ridgelet.app.files.cell.Dates;
import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.layout.Layout;
import dev.ridgelet.app.files.layout.Layout.Column;
import dev.ridgelet.app.files.sheet.Sheet;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One pass over a table, which gathers each instrument's dated numbers. */
final class TableScan {

    final Source source;
    final Layout layout;
    final RowTaker taken;

    final BitSet usedDates = new BitSet();
    /** By the layout's filters. */
    long rowsLeftOut;

    long datedRows;
    final List<String> warnings = new ArrayList<>();

    private final Dates dates;

    private final int neededWidth;
    private final int[] unnamedColumns;

    /** A row with numbers and no date. At the end of a table it is a summary; within it, a fault. */
    private @Nullable Row undated;

    private TableScan(Source source, Layout layout, Dates dates, Numbers numbers) {
        this.source = source;
        this.layout = layout;
        this.dates = dates;
        taken = new RowTaker(source, layout, numbers);
        neededWidth = layout.namedWidth();
        unnamedColumns = layout.shape().equals(Layout.WIDE)
                ? IntStream.range(layout.columns().get(0).date() + 1, neededWidth)
                        .filter(c -> layout.header().cell(c).isEmpty())
                        .toArray()
                : new int[0];
    }

    static TableScan of(Source source, Layout layout, Dates dates, Sheet sheet, Numbers numbers) throws IOException {
        TableScan scan = new TableScan(source, layout, dates, numbers);
        layout.warnings().forEach(warning -> scan.warnings.add(source.name() + ": " + warning));
        scan.read(sheet);
        Column first = layout.columns().get(0);
        if (first.nameColumn() >= 0
                && !first.written().isEmpty()
                && !source.isPart()
                && scan.taken.instruments.size() == 1
                && scan.usedDates.cardinality() > 1) {
            scan.taken.instruments.values().forEach(only -> only.written = first.written());
        }
        return scan;
    }

    private void read(Sheet sheet) throws IOException {
        Deque<Row> lastRows = new ArrayDeque<>();
        boolean afterText = false;
        Row otherHeader = null;
        for (Row row = sheet.next(); row != null; row = sheet.next()) {
            if (row.line() <= layout.lastLine() || !isChosen(row)) {
                continue;
            }
            if (isDated(row)) {
                if (otherHeader != null) {
                    throw source.error(
                            otherHeader.line(),
                            "the header changes here. Give each table a file of its own, in one folder");
                }
                checkWidth(row, sheet);
                take(row);
                afterText = false;
                lastRows.addLast(row);
                if (lastRows.size() > 20) {
                    lastRows.removeFirst();
                }
                continue;
            }
            boolean repeated = isHeading(row);
            if (!repeated && !isOtherHeading(row)) {
                passOver(row, sheet);
                afterText = true;
            } else if (!repeated && !afterText) {
                otherHeader = row;
                afterText = true;
            } else if (afterText || !row.cells().equals(layout.header().cells())) {
                warnings.add(source.name() + ", line " + row.line()
                        + ": another table starts here. Only the first was read");
                return;
            }
        }
        if (undated != null) {
            warnings.add(source.name() + ", line " + undated.line()
                    + ": the rows from here on have no dates, and were left out");
        } else if (!afterText && sheet.endedMidLine()) {
            checkLastCell(List.copyOf(lastRows));
        }
    }

    private boolean isChosen(Row row) {
        for (Map.Entry<Integer, Set<String>> filter : layout.filters().entrySet()) {
            // A row that ends early is let through, to be refused as truncated.
            if (row.width() > filter.getKey()
                    && filter.getValue().stream().noneMatch(row.cell(filter.getKey())::equalsIgnoreCase)) {
                rowsLeftOut++;
                return false;
            }
        }
        return true;
    }

    private boolean isDated(Row row) {
        for (Column column :
                layout.hasBlocks() ? layout.columns() : layout.columns().subList(0, 1)) {
            if (dates.id(row.cell(column.date()), source, row.line()) >= 0) {
                return true;
            }
        }
        return false;
    }

    /** Whether the row repeats the header, with or without a heading for the dates. */
    private boolean isHeading(Row row) {
        List<String> named =
                layout.header().cells().stream().filter(cell -> !cell.isEmpty()).toList();
        return named.equals(row.cells().stream().filter(cell -> !cell.isEmpty()).toList());
    }

    /** Whether the row heads the dates as a header does, and has other names. Under it, the columns would be misread. */
    private boolean isOtherHeading(Row row) {
        int date = layout.columns().get(0).date();
        long named = row.cells().stream()
                .skip(date + 1L)
                .filter(cell -> cell.chars().anyMatch(Character::isLetter))
                .count();
        return Field.DATE.matches(row.cell(date))
                ? named > 0
                : row.cell(date).equals(layout.header().cell(date)) && 2 * named >= Math.max(2, row.width());
    }

    private void passOver(Row row, Sheet sheet) {
        String date = row.cell(layout.columns().get(0).date());
        boolean hasNumbers = layout.columns().stream().anyMatch(column -> Numbers.isNumber(row.cell(column.value())));
        if (date.matches("\\d[-/.\\d]*") && !hasNumbers && sheet.hasFullRows()) {
            throw source.error(
                    row.line(),
                    "the row ends in or after " + BadInputException.quote(date) + ". The file is truncated or damaged");
        }
        if (hasNumbers && date.chars().anyMatch(Character::isDigit)) {
            throw notADate(row, date);
        }
        undated = undated == null && hasNumbers ? row : undated;
    }

    private BadInputException notADate(Row row, String cell) {
        return source.error(
                row.line(),
                (cell.isEmpty() ? "the row has numbers and no date" : BadInputException.quote(cell) + " is not a date")
                        + ". Correct it, or give the dates' form with --date-format");
    }

    private void checkWidth(Row row, Sheet sheet) {
        int width = layout.header().width();
        int lastValue = layout.columns().get(layout.columns().size() - 1).value();
        boolean endsBetweenBlocks = layout.hasBlocks()
                && layout.columns().stream().noneMatch(c -> !row.cell(c.date()).isEmpty() && row.width() <= c.value());
        if (sheet.hasFullRows() && row.width() < Math.max(neededWidth, lastValue + 1) && !endsBetweenBlocks) {
            throw source.error(
                    row.line(),
                    "the row has " + row.width() + " cells and the header " + width
                            + ". The file is truncated or damaged");
        }
        for (int c = Math.max(neededWidth, lastValue + 1); c < row.width(); c++) {
            if (Numbers.isNumber(row.cell(c))) {
                throw source.error(
                        row.line(),
                        BadInputException.quote(row.cell(c)) + " is in column " + (c + 1)
                                + ", which has no heading. If commas mark both decimals and columns, export with semicolons. "
                                + layout.hint());
            }
        }
        for (int c : unnamedColumns) {
            if (Numbers.isNumber(row.cell(c))) {
                throw source.error(
                        layout.header().line(),
                        "column " + (c + 1) + " has numbers and no instrument's name. " + layout.hint());
            }
        }
    }

    /** A download that stops inside its last number shows only in that the number is shorter than all before it. */
    private void checkLastCell(List<Row> rows) {
        if (rows.size() < 10) {
            return;
        }
        Row last = rows.get(rows.size() - 1);
        int column = last.width() - 1;
        ToIntFunction<Row> decimals =
                row -> row.cell(column).replaceFirst("^[^.,]*[.,]?", "").length();
        int[] usual = rows.subList(0, rows.size() - 1).stream()
                .mapToInt(decimals)
                .distinct()
                .toArray();
        boolean cut = last.cell(column).equals("-") || Numbers.isNumber(last.cell(column));
        if (cut && usual.length == 1 && decimals.applyAsInt(last) < usual[0]) {
            throw source.error(
                    last.line(),
                    "the file ends in " + BadInputException.quote(last.cell(column))
                            + ", with no line break and fewer digits than the rows above. It looks truncated; if it is whole, end it with a line break");
        }
    }

    private void take(Row row) {
        if (undated != null) {
            throw notADate(undated, undated.cell(layout.columns().get(0).date()));
        }
        datedRows++;
        int dateColumn = -1;
        int id = -1;
        for (int k = 0; k < layout.columns().size(); k++) {
            Column column = layout.columns().get(k);
            if (column.date() != dateColumn) {
                dateColumn = column.date();
                id = dates.id(row.cell(dateColumn), source, row.line());
            }
            if (id >= 0) {
                usedDates.set(id);
                taken.take(row, k, id);
            } else if (!Numbers.isMissing(row.cell(column.value()))) {
                throw notADate(row, row.cell(dateColumn));
            }
        }
    }
}
