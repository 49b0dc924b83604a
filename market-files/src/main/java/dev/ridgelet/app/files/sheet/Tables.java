package dev.ridgelet.app.files.sheet;

import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.source.Encodings;
import dev.ridgelet.app.files.source.FileKind;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Finds the table in a source: its encoding, its delimiter or worksheet, and its decimal mark. */
public final class Tables {
    private static final int SAMPLE_ROWS = 300;
    private static final int SAMPLE_CELLS = 300_000;
    private static final int SAMPLE_CHARACTERS = 16 << 20;

    private Tables() {}

    /** Reads a whole sheet whose layout is known. It may be called again, so it must have no effect but its result. */
    public interface Scan<L, T> {
        T read(L layout, Sheet sheet, Numbers numbers) throws IOException;
    }

    private interface Opener {
        Sheet open() throws IOException;
    }

    /** @param pointByDefault whether the form implies a decimal point where the numbers leave it open */
    private record Candidate(String worksheet, boolean pointByDefault, Opener opener) {}

    /**
     * Scans the first reading of the source whose top rows {@code detect} recognises.
     *
     * @return empty if it recognises none
     */
    public static <L, T> Optional<T> read(
            Source source,
            ReadOptions options,
            Consumer<String> warnings,
            Function<List<Sheet.Row>, Optional<L>> detect,
            Scan<L, T> scan) {
        return Encodings.attempt(source, options.encoding(), charset -> {
            List<Candidate> candidates = candidates(source, charset);
            List<BadInputException> failures = new ArrayList<>();
            for (Candidate candidate : candidates) {
                Optional<L> layout = detect.apply(sample(candidate, failures));
                if (layout.isPresent()) {
                    T result = scan(source, options, candidate, layout.get(), scan);
                    if (!candidate.worksheet.isEmpty() && candidates.size() > 1) {
                        warnings.accept(source.name() + ": only the worksheet "
                                + BadInputException.quote(candidate.worksheet) + " was read");
                    }
                    if (options.encoding().isEmpty()
                            && !charset.name().startsWith("UTF")
                            && !Encodings.byHeadings(source).equals(Optional.of(charset))) {
                        warnings.accept(source.name() + ": not UTF-8, so read as " + charset.name()
                                + ". If names look wrong, use --encoding");
                    }
                    return Optional.of(result);
                }
            }
            // A download that failed is often a message in JSON or HTML. That is no table, rather than a damaged one.
            if (!failures.isEmpty() && !source.startsWith('{') && !source.startsWith('<')) {
                throw failures.get(0);
            }
            return Optional.empty();
        });
    }

    /** What {@code detect} makes of the top rows, without a scan or a warning. */
    public static <L> Optional<L> peek(
            Source source, ReadOptions options, Function<List<Sheet.Row>, Optional<L>> detect) {
        return read(source, options, ignored -> {}, detect, (layout, sheet, numbers) -> layout);
    }

    private static List<Candidate> candidates(Source source, Charset charset) throws IOException {
        return switch (FileKind.of(source)) {
            case UNREADABLE -> throw FileKind.refusal(source);
            case ZIP ->
                throw new BadInputException(
                        source.name() + ": a zip archive, where one table is needed. Unpack it first");
            case PARQUET -> List.of(new Candidate("", true, () -> new ParquetSheet(source)));
            case WORKBOOK ->
                (source.worksheet().isPresent() ? List.of(source) : worksheets(source))
                        .stream()
                                .map(sheet -> new Candidate(
                                        sheet.stem(),
                                        true,
                                        () -> new XlsxSheet(
                                                source, sheet.worksheet().orElseThrow())))
                                .toList();
            case TEXT -> {
                source.checkNotBlank();
                yield source.head().startsWith("[{")
                        ? List.of(new Candidate("", true, () -> new JsonSheet(source, charset)))
                        : CsvSheet.DELIMITERS.stream()
                                .map(delimiter -> new Candidate(
                                        "", delimiter == ',', () -> new CsvSheet(source, charset, delimiter)))
                                .toList();
            }
        };
    }

    /** Each worksheet of a workbook, as a source of its own. */
    public static List<Source> worksheets(Source workbook) throws IOException {
        List<String> names = XlsxSheet.names(workbook);
        return IntStream.range(0, names.size())
                .mapToObj(k -> workbook.worksheet(k, names.get(k)))
                .toList();
    }

    /** The top rows, up to any that cannot be read this way. */
    private static List<Sheet.Row> sample(Candidate candidate, List<BadInputException> failures) throws IOException {
        List<Sheet.Row> rows = new ArrayList<>();
        try (Sheet sheet = candidate.opener.open()) {
            int cells = 0;
            long characters = 0;
            for (Sheet.Row row = sheet.next(); row != null; row = sheet.next()) {
                rows.add(row);
                cells += row.width();
                characters += row.cells().stream().mapToInt(String::length).sum();
                if (rows.size() == SAMPLE_ROWS
                        || ((cells > SAMPLE_CELLS || characters > SAMPLE_CHARACTERS) && rows.size() >= 8)) {
                    break;
                }
            }
        } catch (BadInputException e) {
            if (candidate.pointByDefault) {
                failures.add(e);
            }
        }
        return rows;
    }

    /** Reads a second time if numbers such as 1.234 came before the ones that showed what they mean. */
    private static <L, T> T scan(Source source, ReadOptions options, Candidate candidate, L layout, Scan<L, T> scan)
            throws IOException {
        Numbers numbers = new Numbers(source, options.decimal());
        while (true) {
            T result;
            try (Sheet sheet = candidate.opener.open()) {
                result = scan.read(layout, sheet, numbers);
            }
            Optional<Numbers> better = numbers.secondThoughts(candidate.pointByDefault);
            if (better.isEmpty()) {
                return result;
            }
            numbers = better.get();
        }
    }
}
