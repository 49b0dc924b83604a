package dev.ridgelet.app.files;

import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.files.series.TableScan;
import dev.ridgelet.app.files.sheet.Sheet;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.sheet.Tables;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** One column of a table that has a row for each instrument, such as holdings or prices. It may have a market column. */
public final class InstrumentList {

    /** The columns that can be asked for. */
    public enum Column {
        QUANTITY("quantity", Field.QUANTITY),
        PRICE("price", Field.PLAIN_PRICE),
        LOT_SIZE("lot_size", Field.LOT),
        MARKET_CAP("market_cap", Field.MARKET_CAP),
        SECTOR("sector", Field.SECTOR),
        /** For a file of single figures, whose rows are named by portfolio. */
        BOOK_VALUE("book_value", Field.BOOK_VALUE);

        private final String heading;
        private final Field field;

        Column(String heading, Field field) {
            this.heading = heading;
            this.field = field;
        }
    }

    /** A row's identity. The market is empty if the table has no such column, or leaves it blank. */
    public record Key(String market, String instrument) {}

    private record Header(Row row, int market, int name, int value) {}

    private final String source;
    private final Map<Key, String> cells = new LinkedHashMap<>();

    private InstrumentList(String source) {
        this.source = source;
    }

    /** Blank cells are left out. Two different values for one instrument are refused. */
    public static InstrumentList read(Source source, ReadOptions options, Column column, Consumer<String> warnings) {
        return readIfPresent(source, options, column, warnings)
                .orElseThrow(() -> new BadInputException(source.name() + ": found no header with the columns "
                        + (column == Column.BOOK_VALUE ? "portfolio" : "instrument") + " and " + column.heading));
    }

    /** Empty if the table has no such column. */
    public static Optional<InstrumentList> readIfPresent(
            Source source, ReadOptions options, Column column, Consumer<String> warnings) {
        return Tables.read(
                source,
                options,
                warnings,
                rows -> rows.stream()
                        .flatMap(row -> header(row, column).stream())
                        .findFirst(),
                (header, sheet, numbers) -> scan(source, column, header, sheet, numbers));
    }

    private static Optional<Header> header(Row row, Column column) {
        int name = (column == Column.BOOK_VALUE ? Field.PORTFOLIO : Field.INSTRUMENT).find(row.cells(), c -> true);
        int value = column.field.find(row.cells(), c -> true);
        return name < 0 || value < 0
                ? Optional.empty()
                : Optional.of(new Header(row, Field.MARKET.find(row.cells(), c -> true), name, value));
    }

    private static InstrumentList scan(Source source, Column column, Header header, Sheet sheet, Numbers numbers)
            throws IOException {
        numbers.requireExactScale();
        InstrumentList list = new InstrumentList(source.name());
        for (Row row = sheet.next(); row != null; row = sheet.next()) {
            // A remark is a sentence on a line of its own, or starts with #.
            boolean comment = row.cell(header.value).isEmpty()
                    && (row.cell(0).startsWith("#")
                            || (row.width() == 1 && row.cell(0).split(" ", -1).length > 3));
            if (row.line() > header.row.line() && !comment && !row.cells().equals(header.row.cells())) {
                checkWidth(source, header, row, sheet);
                list.add(source, column, header, row, numbers);
            }
        }
        return list;
    }

    private static void checkWidth(Source source, Header header, Row row, Sheet sheet) {
        boolean extra = row.cells().stream().skip(header.row.width()).anyMatch(cell -> !cell.isEmpty());
        if (extra || (sheet.hasFullRows() && row.width() <= header.value)) {
            throw source.error(
                    row.line(),
                    "the row has " + Phrases.count(row.width(), "cell") + " and the header " + header.row.width()
                            + ". The file is truncated or damaged");
        }
    }

    private void add(Source source, Column column, Header header, Row row, Numbers numbers) {
        String name = CsvOutput.unguarded(row.cell(header.name));
        String cell = row.cell(header.value);
        if (column != Column.SECTOR) {
            double value = numbers.read(cell, row.line(), header.row.cell(header.value));
            // A holding left blank is not a holding of 0: trading on that guess would buy it a second time.
            if (numbers.hadPercentSign() || (Double.isNaN(value) && column == Column.QUANTITY)) {
                throw source.error(
                        row.line(),
                        "the " + column.heading + " of " + BadInputException.quote(name) + " is "
                                + BadInputException.quote(cell) + ", and must be a plain number");
            }
            cell = Double.isNaN(value)
                    ? ""
                    : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
        }
        if (cell.isEmpty()) {
            return;
        }
        for (String text : column == Column.SECTOR ? List.of(name, cell) : List.of(name)) {
            Bounds.nameProblem(text).ifPresent(problem -> {
                throw source.error(row.line(), "the name " + BadInputException.quote(text) + " " + problem);
            });
        }
        String old = cells.put(new Key(row.cell(header.market), name), cell);
        // Two equal holdings may be one row twice or two lots, so they are refused as well.
        if (old != null && (!old.equals(cell) || column == Column.QUANTITY)) {
            throw source.error(
                    row.line(),
                    BadInputException.quote(name) + " is listed twice, with " + old + " and " + cell
                            + ". Give it one row");
        }
        if (cells.size() > TableScan.MOST_INSTRUMENTS) {
            throw source.error(
                    row.line(), "more than the limit of " + Phrases.count(TableScan.MOST_INSTRUMENTS, "instrument"));
        }
    }

    /** The file's name, for messages. */
    public String source() {
        return source;
    }

    public Set<Key> keys() {
        return Collections.unmodifiableSet(cells.keySet());
    }

    /** The row for this market and instrument, or else one for the instrument that names no market. */
    public Optional<BigDecimal> number(String market, String instrument) {
        return text(market, instrument).map(BigDecimal::new);
    }

    Optional<String> text(String market, String instrument) {
        return Optional.ofNullable(cells.getOrDefault(new Key(market, instrument), cells.get(new Key("", instrument))));
    }
}
