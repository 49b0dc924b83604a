package dev.ridgelet.app.files.series;

import dev.ridgelet.app.files.cell.Dates;
import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.layout.LayoutDetector;
import dev.ridgelet.app.files.sheet.Tables;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of a file or folder on one calendar, in whatever unit they came.
 *
 * @param shape in a user's words
 * @param title the text above the data, in lower case
 * @param columns sorted by name
 */
public record Grid(String name, String shape, String title, List<LocalDate> dates, List<Grid.Column> columns) {

    /** One instrument. Arrays have an element for each date: NaN or null where there is none. */
    public static final class Column {
        /** Of several files that have the instrument, the one with its lowest value. */
        public RawInstrument origin;

        public final double[] values;
        public double @Nullable [] marketCaps;

        /** The prices that the values were made from, if they were. */
        public double @Nullable [] prices;
        /** The sector from each place in the calendar on. */
        public final NavigableMap<Integer, String> sectors = new TreeMap<>();

        Column(RawInstrument origin, int dates) {
            this.origin = origin;
            this.values = blank(dates);
        }

        static double[] blank(int length) {
            double[] values = new double[length];
            Arrays.fill(values, Double.NaN);
            return values;
        }
    }

    /**
     * Reads a file, or every series in a folder.
     *
     * @param wanted the fields to take as the value, best first
     * @return empty if there are no dated numbers
     */
    public static Optional<Grid> read(
            Path path,
            List<Source> sources,
            ReadOptions options,
            List<Field> wanted,
            boolean daily,
            Consumer<String> warnings) {
        boolean folder = Files.isDirectory(path);
        Dates dates = new Dates(options.dateFormat());
        List<TableScan> scans = new ArrayList<>();
        for (Source source : sources) {
            Optional<TableScan> scan = Tables.read(
                            source,
                            options,
                            warnings,
                            rows -> LayoutDetector.detect(source, rows, wanted, dates),
                            (layout, sheet, numbers) -> TableScan.of(source, layout, dates, sheet, numbers))
                    .filter(found -> found.instruments.values().stream()
                            .anyMatch(instrument -> Double.isFinite(instrument.lowest)));
            scan.ifPresent(scans::add);
            if (scan.isEmpty() && folder) {
                warnings.accept(source.name() + ": skipped, since it holds no series");
            }
        }
        if (scans.isEmpty()) {
            return Optional.empty();
        }
        List<LocalDate> resolved = dates.resolve();
        for (TableScan scan : scans) {
            scan.warnings.forEach(warnings);
            if (daily) {
                dates.checkDaily(scan.source, scan.usedDates, resolved);
            }
        }
        List<LocalDate> calendar = resolved.stream().distinct().sorted().toList();
        int[] places = resolved.stream()
                .mapToInt(date -> Collections.binarySearch(calendar, date))
                .toArray();
        Map<String, Column> columns = new TreeMap<>();
        for (TableScan scan : scans) {
            scan.instruments.forEach((name, raw) -> merge(
                    raw,
                    columns.computeIfAbsent(name, added -> new Column(raw, calendar.size())),
                    places,
                    calendar,
                    dates));
        }
        TableScan first = scans.get(0);
        return Optional.of(new Grid(
                folder ? BadInputException.printable(path.toString()) : first.source.name(),
                folder ? "folder of " + Phrases.count(scans.size(), "file") : first.layout.shape(),
                first.layout.title(),
                calendar,
                List.copyOf(columns.values())));
    }

    private static void merge(RawInstrument raw, Column column, int[] places, List<LocalDate> calendar, Dates dates) {
        RawInstrument origin = column.origin;
        if (origin != raw && !Field.of(origin.heading).equals(Field.of(raw.heading))) {
            throw new BadInputException(raw.source.name() + ": " + BadInputException.quote(raw.name) + " comes from "
                    + BadInputException.quote(raw.heading) + " here and from " + BadInputException.quote(origin.heading)
                    + " in " + origin.source.name() + ". Keep one of the files");
        }
        raw.values.drain((id, value) -> {
            double old = column.values[places[id]];
            if (!Double.isNaN(old) && old != value) {
                throw new BadInputException(raw.source.name()
                        + (origin == raw ? ", line " + dates.line(id) : " and " + origin.source.name()) + ": "
                        + BadInputException.quote(raw.name) + " has two different values on " + calendar.get(places[id])
                        + ": " + old + " and " + value + ". Remove one");
            }
            column.values[places[id]] = value;
        });
        raw.marketCaps.drain((id, value) -> {
            column.marketCaps = column.marketCaps == null ? Column.blank(calendar.size()) : column.marketCaps;
            column.marketCaps[places[id]] = value;
        });
        if (origin != raw) {
            column.origin = raw.lowest < origin.lowest ? raw : origin;
            column.origin.withPercentSign = raw.withPercentSign + origin.withPercentSign;
            column.origin.withoutPercentSign = raw.withoutPercentSign + origin.withoutPercentSign;
        }
        NavigableMap<Integer, String> sectors = new TreeMap<>(column.sectors);
        raw.sectors.forEach((id, sector) -> sectors.put(places[id], sector));
        raw.sectors.clear();
        column.sectors.clear();
        sectors.forEach((place, sector) -> {
            if (column.sectors.isEmpty()
                    || !column.sectors.lastEntry().getValue().equals(sector)) {
                column.sectors.put(place, sector);
            }
        });
    }
}
