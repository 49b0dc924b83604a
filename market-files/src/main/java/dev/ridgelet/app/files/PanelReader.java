package dev.ridgelet.app.files;

import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.series.Grid;
import dev.ridgelet.app.files.series.Units;
import dev.ridgelet.app.files.sheet.Sheet;
import dev.ridgelet.app.files.sheet.Tables;
import dev.ridgelet.app.files.source.FileErrors;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.ReadOptions.ValueKind;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.LastClose;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.InstrumentAction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads daily returns or prices from a file, a folder or standard input. */
public final class PanelReader {

    private static final List<Field> PRICE_FIELDS = List.of(Field.ADJUSTED_PRICE, Field.PLAIN_PRICE, Field.VALUE);

    private static final List<Field> RAW_PRICE_FIELDS = List.of(Field.PLAIN_PRICE, Field.ADJUSTED_PRICE, Field.VALUE);
    private static final int LEAP = 4;

    private final ReadOptions options;
    private final Consumer<String> remarks;

    /** @param remarks receives a line on what was understood, and any warnings */
    public PanelReader(ReadOptions options, Consumer<String> remarks) {
        this.options = options;
        this.remarks = remarks;
    }

    public Panel read(Path path) {
        return read(path, false, false);
    }

    /**
     * Reads a market's file.
     *
     * @param withActions whether splits and dividends come apart, so that a plain close is better than an adjusted one
     * @param forPrices whether only the prices are wanted, so that one day is enough
     */
    public Panel read(Path path, boolean withActions, boolean forPrices) {
        ReadOptions options = forPrices
                ? new ReadOptions(
                        Optional.of(ValueKind.PRICES),
                        this.options.dateFormat(),
                        this.options.decimal(),
                        this.options.encoding())
                : this.options;
        List<Field> prices = withActions ? RAW_PRICE_FIELDS : PRICE_FIELDS;
        List<Field> wanted = options.values().equals(Optional.of(ValueKind.PRICES))
                ? prices
                : Stream.concat(Stream.of(Field.RETURN), prices.stream()).toList();
        List<String> warnings = new ArrayList<>();
        List<Source> sources = sources(path, warnings::add);
        try {
            Grid grid = Grid.read(path, sources, options, wanted, true, warnings::add)
                    .orElseThrow(() -> nothingIn(path, sources));
            if (forPrices) {
                Units.checkArePrices(grid);
            }
            String kinds = Units.toReturns(grid, options, withActions, warnings::add);
            Panel panel = Panel.of(grid);
            if (panel.dates().isEmpty() && forPrices) {
                remarks.accept("Read " + grid.name() + ": " + grid.shape() + ", prices, "
                        + Phrases.count(panel.pricedInstruments(), "instrument") + ".");
                return panel;
            }
            if (panel.dates().isEmpty()) {
                throw new BadInputException(grid.name()
                        + ": no returns follow from it. A return needs two prices at most " + LastClose.LONGEST_GAP
                        + " days apart. To give the service one day's closes, run 'ridgelet feed' with --send prices");
            }
            List<LocalDate> flat = panel.datesWithoutMovement();
            if (!flat.isEmpty()) {
                warnings.add(grid.name() + ": every return is 0 on " + Phrases.count(flat.size(), "date") + " ("
                        + Phrases.list(flat) + "). If those are holidays filled with the last price, remove them");
            }
            List<String> leaps = withActions ? List.of() : panel.movesBeyond(LEAP);
            if (!leaps.isEmpty()) {
                warnings.add(grid.name() + ": a price changes more than " + LEAP + "-fold in a day ("
                        + Phrases.list(leaps) + "). Check for a bad price or an unadjusted split");
            }
            warnings.forEach(this::warn);
            remarks.accept("Read " + grid.name() + ": " + grid.shape() + ", " + kinds + ", " + panel.extent() + ".");
            return panel;
        } finally {
            sources.forEach(Source::close);
        }
    }

    /** The actions of one market, in the order of the file. */
    public List<InstrumentAction> actions(Path path, String market) {
        try (Source source = Source.of(path)) {
            return ActionFile.read(source, options, market, this::warn);
        }
    }

    /** Adds market capitalisations from a dated table, or from a list with one for each instrument. */
    public Panel withMarketCaps(Panel panel, String market, Path path) {

        try (Source source = Source.of(path)) {
            Optional<Grid> dated = Grid.read(
                    path, List.of(source), options, List.of(Field.MARKET_CAP, Field.VALUE), false, this::warn);
            if (dated.isPresent()) {
                return panel.withMarketCaps(dated.get());
            }
            warn(source.name()
                    + ": the capitalisations have no dates, so they hold throughout, which lets a backtest look ahead");
            return panel.withMarketCaps(list(source, InstrumentList.Column.MARKET_CAP, panel, market), market);
        }
    }

    /** Adds sectors from a list with one for each instrument. */
    public Panel withSectors(Panel panel, String market, Path path) {
        try (Source source = Source.of(path)) {
            return panel.withSectors(list(source, InstrumentList.Column.SECTOR, panel, market), market);
        }
    }

    /** A file's market is named after the file, so a list's market column may well call it something else. */
    private InstrumentList list(Source source, InstrumentList.Column column, Panel panel, String market) {
        InstrumentList list = InstrumentList.read(source, options, column, this::warn);
        Set<String> unlisted = panel.instruments().stream()
                .filter(name -> list.text(market, name).isEmpty())
                .collect(Collectors.toSet());
        List<String> elsewhere = list.keys().stream()
                .filter(key -> unlisted.contains(key.instrument()))
                .map(key -> BadInputException.printable(key.market()) + ":" + key.instrument())
                .toList();
        if (!elsewhere.isEmpty()) {
            warn(source.name() + ": the rows for " + Phrases.list(elsewhere) + " were not used for " + panel.name()
                    + ", whose market is " + market
                    + ". If they are its instruments, give that market the name in the list");
        }
        return list;
    }

    private void warn(String warning) {
        remarks.accept("Warning: " + warning + ".");
    }

    private static List<Source> sources(Path path, Consumer<String> warnings) {
        if (!Files.isDirectory(path)) {
            return List.of(Source.of(path));
        }
        try (Stream<Path> entries = Files.list(path)) {
            List<Source> sources = new ArrayList<>();
            for (Path entry : entries.sorted().toList()) {
                String name = String.valueOf(entry.getFileName());
                if (Files.isRegularFile(entry)
                        && !name.matches(
                                "(?i)(\\.|~\\$).*|(readme|notes|licen[cs]e)(\\.txt)?|.*\\.(pdf|png|jpe?g|gif|zip|docx?|db|ini|json|md|html?|py|ipynb|bak)")) {
                    sources.add(Source.of(entry));
                } else {
                    warnings.accept(
                            BadInputException.printable(entry.toString()) + ": skipped, since it is no data file");
                }
            }
            return sources;
        } catch (IOException e) {
            throw FileErrors.of(path, e);
        }
    }

    private static BadInputException nothingIn(Path path, List<Source> sources) {
        if (Files.isDirectory(path)) {
            return new BadInputException(path + ": no file in this folder holds a series of dated numbers");
        }
        Source source = sources.get(0);
        Optional<Sheet.Row> monthly = Tables.read(
                source,
                ReadOptions.DETECT,
                ignored -> {},
                rows -> rows.stream()
                        .filter(row -> row.width() > 1 && row.cell(0).matches("(19|20)\\d\\d[-/M]?(0[1-9]|1[0-2])"))
                        .findFirst(),
                (row, sheet, numbers) -> row);
        return monthly.map(row -> source.error(
                        row.line(),
                        BadInputException.quote(row.cell(0))
                                + " is a month, so this is monthly data. Ridgelet needs daily data"))
                .orElseGet(() -> new BadInputException(
                        source.name() + ": found no rows with a date and numbers. Dates must run down a column,"
                                + " under a header; for an unusual form of date, give --date-format"));
    }
}
