package dev.ridgelet.app.files;

import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.names.Names;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** One column of a table that has a row for each instrument, such as lot sizes or sectors. It may have a market column. Book values are by portfolio. */
public final class InstrumentList {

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

    public static InstrumentList ofLotSizes(Source source, ReadOptions options, Consumer<String> warnings) {
        return read(source, options, Field.LOT_SIZE, warnings);
    }

    /** Empty if the table has no such column. */
    public static Optional<InstrumentList> ofAnyLotSizes(Source source, ReadOptions options) {
        return readIfPresent(source, options, Field.LOT_SIZE, ignored -> {});
    }

    public static InstrumentList ofBookValues(Source source, ReadOptions options, Consumer<String> warnings) {
        return read(source, options, Field.BOOK_VALUE, warnings);
    }

    /** Blank cells are left out. Two different values for one instrument are refused. */
    static InstrumentList read(Source source, ReadOptions options, Field column, Consumer<String> warnings) {
        return readIfPresent(source, options, column, warnings)
                .orElseThrow(() -> new BadInputException(source.name() + ": found no header with the columns "
                        + (column == Field.BOOK_VALUE ? "portfolio" : "instrument") + " and " + heading(column)));
    }

    static Optional<InstrumentList> readIfPresent(
            Source source, ReadOptions options, Field column, Consumer<String> warnings) {
        return ListRows.read(
                source, options, warnings, row -> header(row, column), (header, rows) -> scan(column, header, rows));
    }

    private static String heading(Field column) {
        return column.name().toLowerCase(Locale.ROOT);
    }

    private static Optional<Header> header(Row row, Field column) {
        int name = (column == Field.BOOK_VALUE ? Field.PORTFOLIO : Field.INSTRUMENT).find(row.cells(), c -> true);
        int value = column.find(row.cells(), c -> true);
        return name < 0 || value < 0
                ? Optional.empty()
                : Optional.of(new Header(row, Field.MARKET.find(row.cells(), c -> true), name, value));
    }

    private static InstrumentList scan(Field column, Header header, ListRows rows) throws IOException {
        InstrumentList list = new InstrumentList(rows.source().name());
        for (Row row = rows.sheet().next(); row != null; row = rows.sheet().next()) {
            if (rows.isData(row, header.row, header.value)) {
                Instrument key = new Instrument(row.cell(header.market), CsvOutput.unguarded(row.cell(header.name)));
                String cell = column == Field.SECTOR
                        ? row.cell(header.value)
                        : rows.number(row, header.row, header.value, heading(column), key)
                                .map(BigDecimal::toPlainString)
                                .orElse("");
                if (!cell.isEmpty()) {
                    rows.checkName(row, column == Field.SECTOR ? cell : key.name());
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
