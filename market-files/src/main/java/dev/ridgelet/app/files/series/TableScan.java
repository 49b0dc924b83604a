package dev.ridgelet.app.files.series;

import dev.ridgelet.app.files.cell.Dates;
import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.layout.Layout;
import dev.ridgelet.app.files.layout.Layout.Column;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.files.sheet.Sheet;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One pass over a table, which gathers each instrument's dated numbers. */
public final class TableScan {
    public static final int MOST_INSTRUMENTS = 100_000;

    /** CRSP's codes for a missing return, and the French library's. */
    private static final Set<Double> MISSING_CODES =
            Set.of(-44.0, -55.0, -66.0, -77.0, -88.0, -99.0, -99.99, -999.0, -9999.0);

    final Source source;
    final Layout layout;
    final Map<String, RawInstrument> instruments = new LinkedHashMap<>();
    final BitSet usedDates = new BitSet();
    final List<String> warnings = new ArrayList<>();

    private final Dates dates;
    private final Numbers numbers;
    private final @Nullable RawInstrument[] byColumn;
    private final int neededWidth;
    private final int[] unnamedColumns;
    private final Map<String, String> sectorNames = new HashMap<>();
    /** A row with numbers and no date. At the end of a table it is a summary; within it, a fault. */
    private @Nullable Row undated;

    private TableScan(Source source, Layout layout, Dates dates, Numbers numbers) {
        this.source = source;
        this.layout = layout;
        this.dates = dates;
        this.numbers = numbers;
        byColumn = new RawInstrument[layout.columns().size()];
        neededWidth = layout.namedWidth();
        unnamedColumns = layout.shape().equals(Layout.WIDE)
                ? IntStream.range(layout.columns().get(0).date() + 1, neededWidth)
                        .filter(c -> layout.header().cell(c).isEmpty())
                        .toArray()
                : new int[0];
    }

    static TableScan of(Source source, Layout layout, Dates dates, Sheet sheet, Numbers numbers) throws IOException {
        TableScan scan = new TableScan(source, layout, dates, numbers);
        if (!layout.textColumns().isEmpty()) {
            scan.warnings.add(source.name() + ": left out for holding only text: "
                    + Phrases.list(layout.textColumns().stream()
                            .map(BadInputException::quote)
                            .toList()));
        }
        scan.read(sheet);
        return scan;
    }

    private void read(Sheet sheet) throws IOException {
        Deque<Row> lastRows = new ArrayDeque<>();
        boolean afterText = false;
        Row otherHeader = null;
        for (Row row = sheet.next(); row != null; row = sheet.next()) {
            if (row.line() <= layout.header().line()) {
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
                                + ", which has no heading. If commas mark both decimals and columns, export with semicolons");
            }
        }
        for (int c : unnamedColumns) {
            if (Numbers.isNumber(row.cell(c))) {
                throw source.error(
                        layout.header().line(), "column " + (c + 1) + " has numbers and no instrument's name");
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
        int dateColumn = -1;
        int id = -1;
        for (int k = 0; k < byColumn.length; k++) {
            Column column = layout.columns().get(k);
            if (column.date() != dateColumn) {
                dateColumn = column.date();
                id = dates.id(row.cell(dateColumn), source, row.line());
            }
            if (id >= 0) {
                usedDates.set(id);
                take(row, column, id, instrument(row, k));
            } else if (!Numbers.isMissing(row.cell(column.value()))) {
                throw notADate(row, row.cell(dateColumn));
            }
        }
    }

    private RawInstrument instrument(Row row, int k) {
        Column column = layout.columns().get(k);
        RawInstrument instrument = byColumn[k];
        if (instrument == null || column.nameColumn() >= 0) {
            String name = column.nameColumn() < 0 ? column.instrument() : name(row.cell(column.nameColumn()));
            instrument = instruments.computeIfAbsent(name, added -> {
                checkName("instrument", name, column.nameColumn() < 0 ? layout.header() : row);
                if (instruments.size() == MOST_INSTRUMENTS) {
                    throw source.error(
                            row.line(), "more than the limit of " + Phrases.count(MOST_INSTRUMENTS, "instrument"));
                }
                return new RawInstrument(name, column.heading(), source);
            });
            byColumn[k] = instrument;
        }
        return instrument;
    }

    /** pandas writes the identifier 10001 as 10001.0 once its column has a gap. */
    private static String name(String cell) {
        return cell.endsWith(".0") && cell.matches("\\d+\\.0")
                ? cell.substring(0, cell.length() - 2)
                : CsvOutput.unguarded(cell);
    }

    private void checkName(String what, String name, Row row) {
        Bounds.nameProblem(name).ifPresent(problem -> {
            throw source.error(row.line(), "the " + what + " " + BadInputException.quote(name) + " " + problem);
        });
    }

    private void take(Row row, Column column, int id, RawInstrument instrument) {
        String heading = column.nameColumn() < 0 ? instrument.name : column.heading();
        double value = numbers.read(row.cell(column.value()), row.line(), heading);
        if (!Double.isNaN(value) && !(value <= -44 && MISSING_CODES.contains(value))) {
            instrument.withPercentSign += numbers.hadPercentSign() ? 1 : 0;
            instrument.withoutPercentSign += numbers.hadPercentSign() || value == 0 ? 0 : 1;
            if (value < instrument.lowest) {
                instrument.lowest = value;
                instrument.lowestLine = row.line();
            }
            double old = instrument.values.put(id, value);
            if (!Double.isNaN(old) && old != value) {
                throw source.error(
                        row.line(),
                        BadInputException.quote(instrument.name) + " has two different values on "
                                + row.cell(column.date()) + ": " + old + " and " + value + ". Remove one");
            }
        }
        if (column.marketCap() >= 0) {
            double marketCap = numbers.read(
                    row.cell(column.marketCap()), row.line(), layout.header().cell(column.marketCap()));
            if (marketCap > 0) {
                instrument.marketCaps.put(id, marketCap);
            }
        }
        String sector = row.cell(column.sector());
        if (!sector.isEmpty() && (sector.length() == 1 || !Numbers.isMissing(sector))) {
            checkName("sector", sector, row);
            instrument.sectors.put(id, sectorNames.computeIfAbsent(sector, Function.identity()));
        }
    }
}
