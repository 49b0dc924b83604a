package dev.ridgelet.app.files.sheet;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.jspecify.annotations.Nullable;

/** One worksheet of an Excel workbook. */
final class XlsxSheet implements Sheet {
    /** A format that shows a day or a year, outside quotes and brackets. */
    private static final Pattern DATE_FORMAT = Pattern.compile("(?i)(?:[^\"\\[dy]|\"[^\"]*\"|\\[[^]]*])*+[dy].*");

    private final Source source;
    private final ReadableWorkbook workbook;
    private final Iterator<org.dhatim.fastexcel.reader.Row> rows;

    XlsxSheet(Source source, int index) throws IOException {
        this.source = source;
        workbook = open(source);
        rows = workbook.getSheet(index).orElseThrow().openStream().iterator();
    }

    /** The names of the worksheets. Checks first that the workbook unpacks within bounds. */
    static List<String> names(Source source) throws IOException {
        try (ZipFile zip = new ZipFile(source.path().toFile())) {
            List<InputStream> parts = new ArrayList<>();
            for (ZipEntry entry : zip.stream().limit(10_000).toList()) {
                parts.add(zip.getInputStream(entry));
            }
            source.bounded(new SequenceInputStream(Collections.enumeration(parts)))
                    .transferTo(OutputStream.nullOutputStream());
        } catch (ZipException e) {
            throw damaged(source);
        }
        try (ReadableWorkbook workbook = open(source)) {
            return workbook.getSheets().map(sheet -> sheet.getName()).toList();
        }
    }

    private static ReadableWorkbook open(Source source) throws IOException {
        try {
            return new ReadableWorkbook(source.path().toFile(), new ReadingOptions(true, true));
        } catch (RuntimeException e) {
            throw damaged(source);
        }
    }

    private static BadInputException damaged(Source source) {
        return new BadInputException(source.name() + ": the workbook is truncated or damaged");
    }

    @Override
    public @Nullable Row next() {
        try {
            while (rows.hasNext()) {
                var cells = rows.next();
                Row row = Row.of(
                        cells.getRowNum(), cells.stream().map(XlsxSheet::text).toList());
                if (row != null) {
                    return row;
                }
            }
            return null;
        } catch (RuntimeException e) {
            throw damaged(source);
        }
    }

    private static String text(@Nullable Cell cell) {
        if (cell == null) {
            return "";
        }
        return switch (cell.getType()) {
            case STRING -> cell.asString();
            case BOOLEAN -> cell.asBoolean() ? "TRUE" : "FALSE";
            default -> {
                String raw = requireNonNullElse(cell.getRawValue(), "");
                yield isDate(cell) && raw.matches("\\d+(\\.\\d+)?")
                        ? cell.asDate()
                                .plusNanos(500_000_000)
                                .truncatedTo(ChronoUnit.SECONDS)
                                .toString()
                                .replace("T00:00", "")
                                .replaceFirst("(?<=-\\d\\d):\\d\\d$", "")
                        : raw;
            }
        };
    }

    private static boolean isDate(Cell cell) {
        int id = requireNonNullElse(cell.getDataFormatId(), 0);
        String format = cell.getDataFormatString();
        return (id >= 14 && id <= 17)
                || id == 22
                || (format != null && DATE_FORMAT.matcher(format).matches());
    }

    @Override
    public boolean hasFullRows() {
        return false;
    }

    @Override
    public void close() throws IOException {
        workbook.close();
    }
}
