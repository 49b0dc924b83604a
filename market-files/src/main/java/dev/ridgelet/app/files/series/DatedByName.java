package dev.ridgelet.app.files.series;

import dev.ridgelet.app.files.cell.Dates;
import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.sheet.Sheet;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.source.Selection;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives the table of one day a column with its date, which the exchange has written only in the file's name. */
record DatedByName(String date) {
    /** The Bombay Stock Exchange's EQ010421.CSV, which is read so without a flag. */
    private static final Pattern BOMBAY = Pattern.compile("(?i)EQ(?:_ISINCODE_)?(\\d\\d)(\\d\\d)(\\d\\d)");

    private static final Pattern DATE = Pattern.compile(
            "(?<!\\d)(\\d{4}[-_.]\\d\\d[-_.]\\d\\d|\\d\\d[-_.]\\d\\d[-_.]\\d{4}|\\d\\d-?\\p{Alpha}{3}-?\\d{4}|\\d{8}|\\d{6})(?!\\d)");

    /** Empty unless this file's dates are to come from its name. */
    static Optional<DatedByName> of(Source source, Selection selection, Dates dates) {
        Matcher bombay = BOMBAY.matcher(source.stem());
        boolean isAsked = selection.date().equals(Optional.of(Selection.FILE_NAME));
        if (bombay.matches() && (isAsked || selection.date().isEmpty())) {
            return Optional.of(new DatedByName(bombay.replaceFirst("20$3-$2-$1")));
        }
        return !isAsked
                ? Optional.empty()
                : Optional.of(new DatedByName(DATE.matcher(source.stem())
                        .results()
                        .map(found -> found.group().replace('_', '-'))
                        .filter(text -> dates.parse(text, false).isPresent())
                        .findFirst()
                        .orElseThrow(() -> new BadInputException(source.name()
                                + ": found no date in the file's name. For an unusual form, give --date-format"))));
    }

    /** The date goes last, so that the other columns keep their numbers. */
    Row apply(Row row) {
        return new Row(
                row.line(),
                Stream.concat(
                                row.cells().stream(),
                                Stream.of(
                                        row.cells().stream().anyMatch(Numbers::isNumber) ? date : Selection.FILE_NAME))
                        .toList());
    }

    Sheet apply(Sheet sheet) {
        return new Sheet() {
            @Override
            public @Nullable Row next() throws IOException {
                Row row = sheet.next();
                return row == null ? null : apply(row);
            }

            @Override
            public boolean hasFullRows() {
                return sheet.hasFullRows();
            }

            @Override
            public void close() throws IOException {
                sheet.close();
            }
        };
    }
}
