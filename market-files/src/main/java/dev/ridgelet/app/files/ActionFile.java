package dev.ridgelet.app.files;

import dev.ridgelet.app.files.cell.Dates;
import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.portfolio.Instrument;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** A table with a row for each corporate action. Its columns are named as the fields of the event are. */
final class ActionFile {
    private record Header(Row row, int date, int instrument, int kind) {
        int column(String... words) {
            return Field.find(List.of(words), row.cells(), column -> true);
        }
    }

    /** The order of day and month is known only when every date has been seen. */
    private record Draft(int dateId, long line, Function<LocalDate, InstrumentAction> action) {}

    private ActionFile() {}

    /** Rows that name another market are left out. */
    static List<InstrumentAction> read(Source source, ReadOptions options, String market, Consumer<String> warnings) {
        return ListRows.read(
                        source,
                        options,
                        warnings,
                        ActionFile::header,
                        (header, rows) -> scan(new Dates(options), market, header, rows))
                .orElseThrow(() -> new BadInputException(
                        source.name() + ": found no header with the columns exDate, instrument and kind"));
    }

    private static Optional<Header> header(Row row) {
        int exDate = Field.find(List.of("exdate", "effectivedate"), row.cells(), column -> true);
        int date = exDate < 0 ? Field.DATE.find(row.cells(), column -> true) : exDate;
        int instrument = Field.INSTRUMENT.find(row.cells(), column -> true);
        int kind = Field.find(List.of("kind", "action", "type"), row.cells(), column -> true);
        return Optional.of(new Header(row, date, instrument, kind))
                .filter(any -> date >= 0 && instrument >= 0 && kind >= 0);
    }

    private static List<InstrumentAction> scan(Dates dates, String market, Header header, ListRows rows)
            throws IOException {
        Source source = rows.source();
        List<Draft> drafts = new ArrayList<>();
        for (Row row = rows.sheet().next(); row != null; row = rows.sheet().next()) {
            String own = row.cell(header.column("market"));
            if (rows.isData(row, header.row, header.kind) && (own.isEmpty() || own.equals(market))) {
                drafts.add(draft(dates, header, rows, row));
            }
        }
        List<LocalDate> resolved = drafts.isEmpty() ? List.of() : dates.resolve();
        Map<String, InstrumentAction> actions = new LinkedHashMap<>();
        for (Draft draft : drafts) {
            InstrumentAction action;
            try {
                action = draft.action.apply(resolved.get(draft.dateId));
            } catch (IllegalArgumentException e) {
                throw source.error(draft.line, String.valueOf(e.getMessage()));
            }
            InstrumentAction old = actions.put(action.key(), action);
            if (old != null && !old.equals(action)) {
                throw source.error(
                        draft.line,
                        BadInputException.quote(action.instrument()) + " has a second " + action.kind() + " on "
                                + action.exDate() + ". Give them one row; for dividends, their sum");
            }
        }
        return List.copyOf(actions.values());
    }

    private static Draft draft(Dates dates, Header header, ListRows rows, Row row) {
        int dateId = rows.dateId(dates, row, header.date);
        String instrument = CsvOutput.unguarded(row.cell(header.instrument));
        ToDoubleFunction<String> number = heading -> {
            int column = header.column(heading);
            return column < 0
                    ? Double.NaN
                    : rows.number(row, header.row, column, header.row.cell(column), Instrument.bare(instrument))
                            .map(BigDecimal::doubleValue)
                            .orElse(Double.NaN);
        };
        double ratio = number.applyAsDouble("ratio");
        double amount = number.applyAsDouble("amount");
        double lastReturn = number.applyAsDouble("lastreturn");
        boolean withdrawn = rows.isWithdrawn(row, header.column("withdrawn"));
        return new Draft(
                dateId,
                row.line(),
                date -> InstrumentAction.of(
                        date,
                        instrument,
                        row.cell(header.kind),
                        ratio,
                        amount,
                        lastReturn,
                        CsvOutput.unguarded(row.cell(header.column("newname"))),
                        withdrawn));
    }
}
