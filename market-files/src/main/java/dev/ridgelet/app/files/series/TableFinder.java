package dev.ridgelet.app.files.series;

import dev.ridgelet.app.files.cell.Dates;
import dev.ridgelet.app.files.layout.Layout;
import dev.ridgelet.app.files.layout.LayoutDetector;
import dev.ridgelet.app.files.layout.Wanted;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.sheet.Tables;
import dev.ridgelet.app.files.source.Archive;
import dev.ridgelet.app.files.source.FileErrors;
import dev.ridgelet.app.files.source.FileKind;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Selection;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Finds and scans the tables of a file, an archive or a folder. */
final class TableFinder {
    final List<TableScan> scans = new ArrayList<>();

    private final ReadOptions options;
    private final Wanted wanted;
    private final Dates dates;
    private final Consumer<String> warnings;
    /** The tables that lack a column which the user has named, and were read without those flags. */
    private final List<TableScan> unselected = new ArrayList<>();
    /** Why each file gave nothing, as a warning and as a refusal. */
    private final List<Map.Entry<String, BadInputException>> skipped = new ArrayList<>();

    TableFinder(ReadOptions options, Wanted wanted, Dates dates, Consumer<String> warnings) {
        this.options = options;
        this.wanted = wanted;
        this.dates = dates;
        this.warnings = warnings;
    }

    /** Why nothing was found; empty if there was not even a file. */
    Optional<BadInputException> refusal() {
        return skipped.stream().map(Map.Entry::getValue).findFirst();
    }

    /** @param mustFit whether some table must have the columns that the user has named */
    void read(Path path, boolean mustFit) {
        Archive.forEachFile(path, warnings, source -> {
            try {
                FileKind kind = FileKind.of(source);
                if (kind == FileKind.UNREADABLE && !source.stem().matches("(?i).*\\.xls")) {
                    BadInputException refusal = FileKind.refusal(source);
                    skipped.add(Map.entry(
                            String.valueOf(refusal.getMessage()).replaceFirst(": this is", ": skipped, since it is"),
                            refusal));
                } else {
                    (kind == FileKind.WORKBOOK ? partsOf(source) : List.of(source)).forEach(this::read);
                }
            } catch (IOException e) {
                throw FileErrors.of(source.name(), e);
            }
        });
        if (!scans.isEmpty()) {
            skipped.forEach(file -> warnings.accept(file.getKey()));
        }
        if (!unselected.isEmpty()) {
            TableScan first = unselected.get(0);
            String lack = "no column "
                    + wanted.selection().columns().stream()
                            .filter(name ->
                                    Selection.find(name, first.layout.header().cells()) < 0)
                            .map(BadInputException::quote)
                            .findFirst()
                            .orElse("of dates where --columns says");
            if (mustFit && unselected.size() == scans.size()) {
                throw new BadInputException(first.source.name() + ": there is " + lack + ". " + first.layout.hint());
            }
            warnings.accept(Phrases.list(
                            unselected.stream().map(scan -> scan.source.name()).toList())
                    + ": read without --columns and --where, since there is " + lack);
        }
    }

    /** Each worksheet, if several hold one instrument each. Otherwise the workbook, of which the first table counts. */
    private List<Source> partsOf(Source workbook) throws IOException {
        List<Source> sheets = Tables.worksheets(workbook);
        return sheets.size() > 1
                        && sheets.stream()
                                        .filter(this::holdsOneInstrument)
                                        .limit(2)
                                        .count()
                                == 2
                ? sheets
                : List.of(workbook);
    }

    private boolean holdsOneInstrument(Source sheet) {
        try {
            return Tables.peek(
                            sheet,
                            options,
                            rows -> LayoutDetector.detect(sheet, rows, wanted, dates, options)
                                    .filter(layout -> isOfOne(layout, rows, sheet.stem())))
                    .isPresent();
        } catch (BadInputException e) {
            return false;
        }
    }

    private static boolean isOfOne(Layout layout, List<Row> rows, String instrument) {
        int name = layout.columns().get(0).nameColumn();
        return layout.shape().equals(Layout.ONE)
                || layout.shape().equals(Layout.BARS)
                || (name >= 0
                        && rows.stream()
                                .skip(1)
                                .filter(row -> row.line() > layout.lastLine())
                                .allMatch(row -> row.cell(name).equalsIgnoreCase(instrument)));
    }

    private void read(Source source) {
        Optional<TableScan> scan = scan(source, wanted);
        if (scan.isEmpty() && !wanted.selection().equals(Selection.NONE)) {
            scan = scan(source, wanted.with(Selection.NONE));
            scan.filter(TableFinder::hasNumbers).ifPresent(unselected::add);
        }
        Optional<Layout> layout = scan.map(found -> found.layout);
        scan.filter(TableFinder::hasNumbers)
                .ifPresentOrElse(
                        scans::add,
                        () -> skipped.add(Map.entry(
                                source.name() + ": skipped, since it holds no series", nothingIn(source, layout))));
    }

    private static boolean hasNumbers(TableScan scan) {
        return scan.taken.instruments.values().stream().anyMatch(instrument -> Double.isFinite(instrument.lowest));
    }

    /** A date that comes again may show only far down that the table is a long one. It is then read once more. */
    private Optional<TableScan> scan(Source source, Wanted what) {
        Optional<DatedByName> byName = DatedByName.of(source, what.selection(), dates);
        Wanted sought = byName.isEmpty() ? what : what.with(what.selection().with("date", Selection.FILE_NAME));
        try {
            return Tables.read(
                            source,
                            options,
                            warnings,
                            rows -> LayoutDetector.detect(
                                    source,
                                    byName.map(dated -> rows.stream()
                                                    .map(dated::apply)
                                                    .toList())
                                            .orElse(rows),
                                    sought,
                                    dates,
                                    options),
                            (layout, sheet, numbers) -> TableScan.of(
                                    source,
                                    layout,
                                    dates,
                                    byName.map(dated -> dated.apply(sheet)).orElse(sheet),
                                    numbers))
                    .map(found -> withoutRowIds(found, what));
        } catch (RowTaker.Repeat repeat) {
            if (what.repeat().isPresent()) {
                throw repeat.refusal;
            }
            return scan(source, what.withRepeat(repeat.row));
        }
    }

    /** A list of one day's closes also has each name once, so the first reading stands unless another column does better. */
    private TableScan withoutRowIds(TableScan first, Wanted what) {
        int names = first.layout.columns().get(0).nameColumn();
        int found = first.taken.instruments.size();
        if (names < 0
                || what.selection().instrument().isPresent()
                || first.usedDates.cardinality() < 2
                || first.datedRows > found) {
            return first;
        }
        try {
            return scan(first.source, what.withRowId(names))
                    .filter(second ->
                            !second.layout.shape().equals(Layout.WIDE) && 2 * second.taken.instruments.size() <= found)
                    .orElse(first);
        } catch (BadInputException e) {
            return first;
        }
    }

    private BadInputException nothingIn(Source source, Optional<Layout> layout) {
        if (layout.isPresent() && !layout.get().filters().isEmpty()) {
            return new BadInputException(source.name() + ": --where leaves no rows with numbers. "
                    + layout.get().hint());
        }
        Predicate<List<Row>> haveColumns =
                rows -> rows.stream().filter(row -> row.width() > 1).count() > rows.size() / 2;
        List<Row> top = Tables.peek(source, options, rows -> Optional.of(rows).filter(haveColumns))
                .orElse(List.of());
        Optional<Row> monthly = top.stream()
                .filter(row -> row.width() > 1 && row.cell(0).matches("(19|20)\\d\\d[-/M]?(0[1-9]|1[0-2])"))
                .findFirst();
        if (monthly.isPresent()) {
            return source.error(
                    monthly.get().line(),
                    BadInputException.quote(monthly.get().cell(0))
                            + " is a month, so this is monthly data. Ridgelet needs daily data");
        }
        return new BadInputException(source.name()
                + ": found no rows with a date and numbers. Dates must run down a column, under a header. For an unusual form of date, give --date-format; if the date is only in the file's name, give --columns date="
                + Selection.FILE_NAME
                + top.stream()
                        .limit(20)
                        .max(Comparator.comparingInt(Row::width))
                        .map(header -> ". " + Layout.hint(header.cells(), -1))
                        .orElse(""));
    }
}
