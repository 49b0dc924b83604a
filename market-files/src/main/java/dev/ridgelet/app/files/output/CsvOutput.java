package dev.ridgelet.app.files.output;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes CSV in which text stays text and numbers keep every bit. */
public final class CsvOutput implements Closeable {
    private static final String STARTS_A_FORMULA = "=+-@\t\r";

    private final CsvWriter writer;

    public CsvOutput(Writer out) {
        writer = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    }

    public static CsvOutput to(Path file) throws IOException {
        return new CsvOutput(Files.newBufferedWriter(file));
    }

    /** NaN is written as a blank. */
    public void row(Object... cells) {
        String[] texts = new String[cells.length];
        Arrays.setAll(texts, k -> text(cells[k]));
        writer.writeRecord(texts);
    }

    /** Begins a whole table of these rows, so that each heading stands beside its cell. */
    public <T> Columns<T> table(List<T> rows) {
        return new Columns<>(rows);
    }

    /** The columns of a table, from the left. */
    public final class Columns<T> {
        private final List<T> rows;
        private final Map<String, Function<T, @Nullable Object>> cells = new LinkedHashMap<>();

        private Columns(List<T> rows) {
            this.rows = rows;
        }

        /** Null is written as a blank. */
        public Columns<T> column(String heading, Function<T, @Nullable Object> cell) {
            cells.put(heading, cell);
            return this;
        }

        public void write() {
            row(cells.keySet().toArray());
            for (T one : rows) {
                row(cells.values().stream()
                        .map(cell -> requireNonNullElse(cell.apply(one), ""))
                        .toArray());
            }
        }
    }

    private static String text(Object cell) {
        if (cell instanceof Double number) {
            return number.isNaN() ? "" : NumberOutput.toString(number, true);
        }
        if (cell instanceof BigDecimal number) {
            return number.toPlainString();
        }
        // A spreadsheet would run such a text. The apostrophe is its own mark for "this is text".
        return cell instanceof String text && startsAFormula(text) ? "'" + text : cell.toString();
    }

    private static boolean startsAFormula(String text) {
        int first = 0;
        while (first < text.length() && text.charAt(first) == '\'') {
            first++;
        }
        return first < text.length() && STARTS_A_FORMULA.indexOf(text.charAt(first)) >= 0;
    }

    /** A name as it was before this class wrote it. */
    public static String unguarded(String cell) {
        return cell.startsWith("'") && startsAFormula(cell) ? cell.substring(1) : cell;
    }

    public void flush() throws IOException {
        writer.flush();
    }

    @Override
    public void close() throws IOException {
        writer.close();
    }
}
