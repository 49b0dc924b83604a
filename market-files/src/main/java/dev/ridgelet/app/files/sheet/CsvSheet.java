package dev.ridgelet.app.files.sheet;

import static java.util.Objects.requireNonNullElse;

import de.siegmar.fastcsv.reader.CloseableIterator;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.ridgelet.app.files.source.Encodings;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.io.EOFException;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Delimited text. */
final class CsvSheet implements Sheet {
    static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|', ' ');

    private final Source source;
    private final char delimiter;
    private final CloseableIterator<CsvRecord> records;
    private char lastCharacter = '\n';
    /** Whether the last line that has any text ends inside quotes. The parser lets that pass at the end of a file. */
    private boolean insideQuotes;

    /** A cell that spans lines rightly leaves one quote on the last of them. */
    private boolean lastCellsSpanLines;

    private long line;

    CsvSheet(Source source, Charset charset, char delimiter) throws IOException {
        this.source = source;
        this.delimiter = delimiter;
        Reader watched = new FilterReader(Encodings.open(source, charset)) {
            @Override
            public int read(char[] buffer, int offset, int length) throws IOException {
                int read = super.read(buffer, offset, length);
                watch(buffer, offset, offset + read);
                return read;
            }
        };
        records = CsvReader.builder()
                .fieldSeparator(delimiter)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .trimWhitespacesAroundQuotes(delimiter != ' ' && delimiter != '\t')
                .build(
                        CsvRecordHandler.of(
                                limits -> limits.maxFields(MOST_COLUMNS).maxFieldSize(LONGEST_CELL)),
                        watched)
                .iterator();
    }

    private void watch(char[] buffer, int from, int to) {
        int end = to;
        while (end > from && isBreak(buffer[end - 1])) {
            end--;
        }
        int start = end;
        while (start > from && !isBreak(buffer[start - 1])) {
            start--;
        }
        insideQuotes &= start == end || (start == from && !isBreak(lastCharacter));
        for (int k = start; k < end; k++) {
            insideQuotes ^= buffer[k] == '"';
        }
        lastCharacter = to > from ? buffer[to - 1] : lastCharacter;
    }

    private static boolean isBreak(char c) {
        return c == '\n' || c == '\r';
    }

    @Override
    public @Nullable Row next() throws IOException {
        try {
            while (records.hasNext()) {
                CsvRecord record = records.next();
                line = record.getStartingLineNumber();
                List<String> cells = record.getFields();
                lastCellsSpanLines = insideQuotes
                        && cells.stream().anyMatch(cell -> cell.strip().indexOf('\n') >= 0);
                Row row = Row.of(
                        line,
                        delimiter == ' '
                                ? cells.stream().filter(cell -> !cell.isEmpty()).toList()
                                : cells);
                if (row != null) {
                    return row;
                }
            }
            if (insideQuotes && !lastCellsSpanLines) {
                throw source.error(line, "the file ends inside a quoted cell, so it is truncated");
            }
            return null;
        } catch (UncheckedIOException | CsvParseException e) {
            Throwable cause = requireNonNullElse(e.getCause(), e);
            if (cause instanceof EOFException) {
                throw source.error(line + 1, "the file is truncated: its compressed data ends early");
            }
            if (cause instanceof IOException failure) {
                throw failure;
            }
            if (cause instanceof BadInputException refusal) {
                throw refusal;
            }
            throw source.error(
                    line + 1,
                    "this is not well-formed CSV within the limits of " + Phrases.count(MOST_COLUMNS, "column")
                            + " and 1 MiB a cell (" + BadInputException.printable(String.valueOf(cause.getMessage()))
                            + ")");
        }
    }

    @Override
    public boolean endedMidLine() {
        return !isBreak(lastCharacter);
    }

    @Override
    public void close() throws IOException {
        records.close();
    }
}
