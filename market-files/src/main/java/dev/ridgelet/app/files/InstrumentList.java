package dev.ridgelet.app.files;

import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.files.sheet.Sheet;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.sheet.Tables;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.names.Names;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** One column of a table that has a row for each instrument, such as lot sizes or sectors. It may have a market column. */
public final class InstrumentList {

    /** The columns that can be asked for. */
    public enum Column {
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

    private record Header(Row row, int market, int name, int value) {}

    private final String source;
    private final Map<Instrument, String> cells = new LinkedHashMap<>();

    private InstrumentList(String source) {
        this.source = source;
    }

    /** A list of numbers that did not come from a column of their own. */
    public static InstrumentList of(String source, Map<Instrument, BigDecimal> numbers) {
        InstrumentList list = new InstrumentList(source);
        numbers.forEach((key, number) -> list.cells.put(key, number.toPlainString()));
        return list;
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
        ListRows rows = new ListRows(source, sheet, numbers);
        InstrumentList list = new InstrumentList(source.name());
        for (Row row = sheet.next(); row != null; row = sheet.next()) {
            if (rows.isData(row, header.row, header.value)) {
                Instrument key = new Instrument(row.cell(header.market), CsvOutput.unguarded(row.cell(header.name)));
                String cell = column == Column.SECTOR
                        ? row.cell(header.value)
                        : rows.number(row, header.row, header.value, column.heading, key)
                                .map(BigDecimal::toPlainString)
                                .orElse("");
                if (!cell.isEmpty()) {
                    rows.checkName(row, column == Column.SECTOR ? cell : key.name());
                    rows.put(list.cells, row, key, cell, true);
                }
            }
        }
        return list;
    }

    /** The file's name, for messages. */
    public String source() {
        return source;
    }

    public Set<Instrument> keys() {
        return Collections.unmodifiableSet(cells.keySet());
    }

    /** The row for this market and instrument, or else one for the instrument that names no market. */
    public Optional<BigDecimal> number(Instrument instrument) {
        return text(instrument).map(BigDecimal::new);
    }

    Optional<String> text(Instrument instrument) {
        return Names.lookUp(cells, instrument);
    }
}
