package dev.ridgelet.app.files;

import dev.ridgelet.app.files.cell.Dates;
import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.series.Grid;
import dev.ridgelet.app.files.sheet.Sheet;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.sheet.Tables;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.portfolio.Instrument;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** What is checked in every table that has a row for each instrument. */
record ListRows(Source source, Sheet sheet, Numbers numbers) {
    ListRows {
        numbers.requireExactScale();
    }

    interface Scan<H, T> {
        T read(H header, ListRows rows) throws IOException;
    }

    /** Scans the table under the first row that makes a header; empty if none does. */
    static <H, T> Optional<T> read(
            Source source,
            ReadOptions options,
            Consumer<String> warnings,
            Function<Row, Optional<H>> headerOf,
            Scan<H, T> scan) {
        return Tables.read(
                source,
                options,
                warnings,
                top -> top.stream().map(headerOf).flatMap(Optional::stream).findFirst(),
                (header, sheet, numbers) -> scan.read(header, new ListRows(source, sheet, numbers)));
    }

    /** False above the header, for a repeat of it, and for a remark: a sentence on a line of its own, or a line that starts with #. */
    boolean isData(Row row, Row header, int neededColumn) {
        boolean remark = row.cell(neededColumn).isEmpty()
                && (row.cell(0).startsWith("#")
                        || (row.width() == 1 && row.cell(0).split(" ", -1).length > 3));
        if (row.line() <= header.line() || remark || row.cells().equals(header.cells())) {
            return false;
        }
        boolean extra = row.cells().stream().skip(header.width()).anyMatch(cell -> !cell.isEmpty());
        if (extra || (sheet.hasFullRows() && row.width() <= neededColumn)) {
            throw source.error(
                    row.line(),
                    "the row has " + Phrases.count(row.width(), "cell") + " and the header " + header.width()
                            + ". The file is truncated or damaged");
        }
        return true;
    }

    /** Empty if the cell is blank, or marks a missing value. */
    Optional<BigDecimal> number(Row row, Row header, int column, String what, Instrument key) {
        double value = numbers.read(row.cell(column), row.line(), header.cell(column));
        if (numbers.hadPercentSign()) {
            throw notPlain(row, column, what, key);
        }
        return Double.isNaN(value)
                ? Optional.empty()
                : Optional.of(new BigDecimal(
                        BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()));
    }

    BadInputException notPlain(Row row, int column, String what, Instrument key) {
        return source.error(
                row.line(),
                "the " + what + " of " + BadInputException.quote(key.name()) + " is "
                        + BadInputException.quote(row.cell(column)) + ", and must be a plain number");
    }

    /** The order of day and month is known only when every date has been seen, so this gives an id to be resolved then. */
    int dateId(Dates dates, Row row, int column) {
        int id = dates.id(row.cell(column), source, row.line());
        if (id < 0) {
            throw source.error(row.line(), BadInputException.quote(row.cell(column)) + " is not a date");
        }
        return id;
    }

    boolean isWithdrawn(Row row, int column) {
        String cell = row.cell(column);
        if (!cell.isEmpty() && !cell.matches("(?i)true|false")) {
            throw source.error(
                    row.line(), "withdrawn must be true, false or blank; found " + BadInputException.quote(cell));
        }
        return Boolean.parseBoolean(cell);
    }

    void checkName(Row row, String text) {
        Bounds.nameProblem(text).ifPresent(problem -> {
            throw source.error(row.line(), "the name " + BadInputException.quote(text) + " " + problem);
        });
    }

    <T> void put(Map<Instrument, T> values, Row row, Instrument key, T value, boolean mayRepeat) {
        checkName(row, key.name());
        T old = values.put(key, value);
        if (old != null && !(mayRepeat && old.equals(value))) {
            throw source.error(
                    row.line(),
                    BadInputException.quote(key.name()) + " is listed twice, with " + old + " and " + value
                            + ". Give it one row");
        }
        if (values.size() > Grid.MOST_INSTRUMENTS) {
            throw source.error(
                    row.line(), "more than the limit of " + Phrases.count(Grid.MOST_INSTRUMENTS, "instrument"));
        }
    }
}
