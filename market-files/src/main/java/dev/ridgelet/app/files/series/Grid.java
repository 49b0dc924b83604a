package dev.ridgelet.app.files.series;

import dev.ridgelet.app.files.cell.Dates;
import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.layout.Layout;
import dev.ridgelet.app.files.layout.Wanted;
import dev.ridgelet.app.files.source.Archive;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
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
 * @param columns sorted by name
 * @param tables each table that was read
 */
public record Grid(
        String name, String shape, List<LocalDate> dates, List<Grid.Column> columns, List<Grid.Table> tables) {
    public static final int MOST_INSTRUMENTS = Archive.MOST_INSTRUMENTS;

    /**
     * One file's or worksheet's table.
     *
     * @param usualSize the median size of its first values; NaN if it has too few
     * @param rowsLeftOut by its layout's filters
     */
    public record Table(String name, Layout layout, double usualSize, long rowsLeftOut) {}

    /** One instrument. Arrays have an element for each date: NaN or null where there is none. */
    public static final class Column {
        public final String name;
        /** Its other name, with or without what the vendor has put around it; the same if it has none. */
        public final String alias;
        /** Of several files that have the instrument, the one with its lowest value. */
        public RawInstrument origin;

        public final double[] values;
        /** The numbers that describe or adjust the values. */
        public final Map<Field, double[]> beside = new EnumMap<>(Field.class);
        /** The prices that the values were made from, if they were. */
        public double @Nullable [] prices;
        /** The sector from each place in the calendar on. */
        public final NavigableMap<Integer, String> sectors = new TreeMap<>();
        /** Empty if no row names one. */
        public String currency = "";

        /** By place in the calendar, the values that may be codes for a missing one. */
        final Map<Integer, Double> codes = new TreeMap<>();

        /** Whether a file went on with it that shares no date with the files before. */
        boolean isSpliced;

        Column(String name, RawInstrument origin, int dates) {
            this.name = name;
            this.alias = name.equals(origin.name) ? origin.written : origin.name;
            this.origin = origin;
            this.values = blank(dates);
        }

        static double[] blank(int length) {
            double[] values = new double[length];
            Arrays.fill(values, Double.NaN);
            return values;
        }
    }

    /** All the text above the first table that names no instrument, in lower case. */
    String title() {
        return tables.get(0).layout.title();
    }

    /**
     * Reads a market's file, or every series in a folder or an archive.
     *
     * @param mustFit whether some table must have the columns that the user has named
     */
    public static Grid readDaily(
            Path path, ReadOptions options, Wanted wanted, boolean mustFit, Consumer<String> warnings) {
        Dates dates = new Dates(options);
        TableFinder finder = new TableFinder(options, wanted, dates, warnings);
        finder.read(path, mustFit);
        if (finder.scans.isEmpty()) {
            String none = BadInputException.printable(path.toString()) + ": no file in this "
                    + (Files.isDirectory(path) ? "folder" : "archive") + " holds a series of dated numbers";
            throw finder.refusal()
                    .map(first ->
                            Files.isDirectory(path) ? new BadInputException(none + ". " + first.getMessage()) : first)
                    .orElseGet(() -> new BadInputException(none));
        }
        List<LocalDate> resolved = dates.resolve();
        finder.scans.forEach(scan -> dates.checkDaily(scan.source, scan.usedDates, resolved));
        Grid grid = of(path, finder.scans, dates, resolved, options, warnings);
        BitSet all = new BitSet();
        all.set(0, resolved.size());
        Optional<String> shift = dates.shift(all, resolved).map(words -> grid.name + ": " + words);
        shift.or(() -> shiftedFiles(finder.scans, dates, resolved)).ifPresent(warnings);
        grid.nameOddTables(warnings);
        return grid;
    }

    /** A file of a few days may lack a Friday by chance. */
    private static Optional<String> shiftedFiles(List<TableScan> scans, Dates dates, List<LocalDate> resolved) {
        Map<String, String> shifts = new LinkedHashMap<>();
        scans.stream()
                .filter(scan -> scan.usedDates.cardinality() > 5)
                .forEach(scan -> dates.shift(scan.usedDates, resolved)
                        .ifPresent(shift -> shifts.put(scan.source.name(), shift)));
        return shifts.values().stream().findFirst().map(shift -> Phrases.list(shifts.keySet()) + ": " + shift);
    }

    /** Reads a table whose dates may be far apart; empty if it has no dated numbers. */
    public static Optional<Grid> read(Path path, ReadOptions options, Wanted wanted, Consumer<String> warnings) {
        Dates dates = new Dates(options);
        TableFinder finder = new TableFinder(options, wanted, dates, warnings);
        finder.read(path, true);
        return finder.scans.isEmpty()
                ? Optional.empty()
                : Optional.of(of(path, finder.scans, dates, dates.resolve(), options, warnings));
    }

    private static Grid of(
            Path path,
            List<TableScan> scans,
            Dates dates,
            List<LocalDate> resolved,
            ReadOptions options,
            Consumer<String> warnings) {
        BitSet used = new BitSet();
        scans.forEach(scan -> {
            scan.warnings.forEach(warnings);
            used.or(scan.usedDates);
        });
        List<LocalDate> calendar =
                used.stream().mapToObj(resolved::get).distinct().sorted().toList();
        int[] places = resolved.stream()
                .mapToInt(date -> Collections.binarySearch(calendar, date))
                .toArray();
        Map<String, Column> columns = new TreeMap<>();
        for (TableScan scan : scans) {
            for (RawInstrument raw : scan.taken.instruments.values()) {
                boolean isWritten = options.names() == ReadOptions.Names.WRITTEN
                        && Bounds.nameProblem(raw.written).isEmpty();
                Column column = columns.computeIfAbsent(
                        isWritten ? raw.written : raw.name, name -> new Column(name, raw, calendar.size()));
                merge(raw, column, places, calendar, dates);
            }
            if (columns.size() > MOST_INSTRUMENTS) {
                throw new BadInputException(scan.source.name() + ": more than the limit of "
                        + Phrases.count(MOST_INSTRUMENTS, "instrument"));
            }
        }
        TableScan first = scans.get(0);
        boolean isOne = scans.size() == 1 && !Files.isDirectory(path);
        String many = Files.isDirectory(path)
                ? "folder of "
                        + Phrases.count(scans.size(), first.source.worksheet().isPresent() ? "table" : "file")
                : first.source.worksheet().isPresent()
                        ? "workbook of " + Phrases.count(scans.size(), "worksheet")
                        : "archive of " + Phrases.count(scans.size(), "file");
        return new Grid(
                isOne ? first.source.name() : BadInputException.printable(path.toString()),
                isOne ? first.layout.shape() : many,
                calendar,
                List.copyOf(columns.values()),
                scans.stream()
                        .map(scan -> new Table(
                                scan.source.name(),
                                scan.layout,
                                KindDetector.usualSize(scan.taken.sizes()),
                                scan.rowsLeftOut))
                        .toList());
    }

    /** A file that is read in another way than most of its folder may have been misread. */
    private void nameOddTables(Consumer<String> warnings) {
        Map<String, List<String>> ways = new LinkedHashMap<>();
        for (Table table : tables) {
            String heading = table.layout.columns().get(0).heading().toLowerCase(Locale.ROOT);
            String way = table.layout.shape() + (heading.isEmpty() ? "" : ", from " + BadInputException.quote(heading));
            ways.computeIfAbsent(way, added -> new ArrayList<>()).add(table.name);
        }
        String usual = Collections.max(ways.entrySet(), Map.Entry.comparingByValue(Comparator.comparingInt(List::size)))
                .getKey();
        ways.forEach((way, names) -> {
            if (!way.equals(usual)) {
                warnings.accept(Phrases.list(names) + ": unlike the rest of " + name + ". Read as " + way
                        + ", and the rest as " + usual);
            }
        });
    }

    private static void merge(RawInstrument raw, Column column, int[] places, List<LocalDate> calendar, Dates dates) {
        RawInstrument origin = column.origin;
        if (origin != raw && !Field.of(origin.heading).equals(Field.of(raw.heading))) {
            throw new BadInputException(raw.source.name() + ": " + BadInputException.quote(raw.name) + " comes from "
                    + BadInputException.quote(raw.heading) + " here and from " + BadInputException.quote(origin.heading)
                    + " in " + origin.source.name() + ". Keep one of the files, or choose the same column in both. "
                    + raw.layout.hint());
        }
        boolean[] overlaps = {false};
        raw.values.drain((id, value) -> {
            double old = column.values[places[id]];
            overlaps[0] |= !Double.isNaN(old);
            if (!Double.isNaN(old) && old != value) {
                throw new BadInputException(raw.source.name()
                        + (origin == raw ? ", line " + dates.line(id) : " and " + origin.source.name()) + ": "
                        + RowTaker.twoValues(raw, calendar.get(places[id]), old, value));
            }
            column.values[places[id]] = value;
        });
        raw.codes.drain((id, code) -> column.codes.put(places[id], code));
        raw.beside.forEach((field, series) -> series.drain((id, value) ->
                column.beside.computeIfAbsent(field, added -> Column.blank(calendar.size()))[places[id]] = value));
        if (origin != raw) {
            column.isSpliced |= !overlaps[0];
            column.origin = raw.lowest < origin.lowest ? raw : origin;
            column.origin.withPercentSign = raw.withPercentSign + origin.withPercentSign;
            column.origin.withoutPercentSign = raw.withoutPercentSign + origin.withoutPercentSign;
        }
        column.currency = RowTaker.both(column.currency, raw.currency);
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
