package dev.ridgelet.app.files;

import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.layout.Wanted;
import dev.ridgelet.app.files.series.Grid;
import dev.ridgelet.app.files.series.Units;
import dev.ridgelet.app.files.source.Archive;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.ReadOptions.ValueKind;
import dev.ridgelet.app.files.source.Selection;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.LastClose;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.portfolio.Instrument;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Reads daily returns or prices from a file, a folder or standard input. */
public final class PanelReader {

    private static final List<Field> PRICE_FIELDS = List.of(Field.ADJUSTED_PRICE, Field.PLAIN_PRICE, Field.VALUE);

    private static final List<Field> RAW_PRICE_FIELDS = List.of(Field.PLAIN_PRICE, Field.ADJUSTED_PRICE, Field.VALUE);
    private static final int LEAP = 4;

    private final ReadOptions options;
    private final Consumer<String> remarks;
    private final boolean mustFit;

    /** @param remarks receives a line on what was understood, and any warnings */
    public PanelReader(ReadOptions options, Consumer<String> remarks) {
        this(options, remarks, true);
    }

    private PanelReader(ReadOptions options, Consumer<String> remarks, boolean mustFit) {
        this.mustFit = mustFit;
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
        List<String> warnings = new ArrayList<>();
        return panel(grid(path, withActions, forPrices, warnings), withActions, forPrices, warnings);
    }

    /** A reader for a further market's file, which need not have the columns that the user has named. */
    public PanelReader forFollower() {
        return new PanelReader(options, remarks, false);
    }

    /** Lines on what is understood of a file: each column's role, and within a range the first returns, the gaps and the largest moves. */
    public Panel inspect(Path path, LocalDate from, LocalDate to, boolean withActions, Consumer<String> lines) {
        List<String> warnings = new ArrayList<>();
        Grid grid = grid(path, withActions, false, warnings);
        try {
            Panel panel = panel(grid, withActions, false, warnings);
            Inspection.of(grid, panel, from, to).forEach(lines);
            return panel;
        } catch (BadInputException e) {
            Inspection.ofColumns(grid).forEach(lines);
            throw e;
        }
    }

    /** Lines on how each row of some files of actions was understood. */
    public static List<String> inspect(List<FiledAction> actions) {
        return Inspection.ofActions(actions);
    }

    private Grid grid(Path path, boolean withActions, boolean forPrices, List<String> warnings) {
        List<Field> fields = new ArrayList<>(withActions ? RAW_PRICE_FIELDS : PRICE_FIELDS);
        if (!forPrices && !options.values().equals(Optional.of(ValueKind.PRICES))) {
            fields.add(0, Field.RETURN);
            fields.add(Field.RELATIVE_CHANGE);
        }
        return Grid.readDaily(
                path,
                options,
                new Wanted(fields, !withActions && !forPrices, options.selection()),
                mustFit,
                warnings::add);
    }

    private Panel panel(Grid grid, boolean withActions, boolean forPrices, List<String> warnings) {
        if (forPrices) {
            Units.checkArePrices(grid);
        }
        String kinds =
                Units.toReturns(grid, forPrices ? options.with(ValueKind.PRICES) : options, withActions, warnings::add);
        Panel panel = Panel.of(grid);
        if (panel.dates().isEmpty() && forPrices) {
            remarks.accept("Read " + grid.name() + ": " + grid.shape() + ", prices, "
                    + Phrases.count(panel.pricedInstruments(), "instrument") + ".");
            return panel;
        }
        if (panel.dates().isEmpty()) {
            throw new BadInputException(grid.name() + ": no returns follow from it. A return needs two prices at most "
                    + LastClose.LONGEST_GAP
                    + " days apart. To give the service one day's closes, run 'ridgelet feed' with --send prices. "
                    + grid.tables().get(0).layout().hint());
        }
        List<LocalDate> flat = panel.datesWithoutMovement();
        if (!flat.isEmpty()) {
            warnings.add(grid.name() + ": every return is 0 on " + Phrases.count(flat.size(), "date") + " ("
                    + Phrases.list(flat) + "). If those are holidays filled with the last price, remove them");
        }
        List<Move> leaps = withActions
                ? List.of()
                : Move.largest(panel, LocalDate.MIN, LocalDate.MAX).stream()
                        .filter(move -> move.factor() > LEAP)
                        .toList();
        if (!leaps.isEmpty()) {
            warnings.add(grid.name() + ": a price changes more than " + LEAP + "-fold in a day (" + Phrases.list(leaps)
                    + "). Check for a bad price or an unadjusted split");
        }
        warnings.forEach(this::warn);
        long leftOut = grid.tables().stream().mapToLong(Grid.Table::rowsLeftOut).sum();
        remarks.accept("Read " + grid.name() + ": " + grid.shape() + ", " + kinds + ", " + panel.extent() + "."
                + (leftOut == 0
                        ? ""
                        : " Left out " + Phrases.count(leftOut, "row")
                                + (options.selection().where().isEmpty()
                                        ? " whose series is not one of shares."
                                        : " by --where.")));
        return panel;
    }

    /** The exchange rates in some files or folders, as the closes of pairs such as USDJPY. */
    public Panel rates(List<Path> paths) {
        RateFiles files = new RateFiles();
        paths.forEach(path -> files.add(Grid.readDaily(
                path, options, new Wanted(RAW_PRICE_FIELDS, false, options.selection()), true, this::warn)));
        Panel panel = files.toPanel(BadInputException.printable(Phrases.list(paths)));
        remarks.accept("Read " + panel.name() + ": "
                + Phrases.count(panel.instruments().size(), "pair") + " of currencies. " + files.sample());
        return panel;
    }

    /** The actions in some files or folders, in their order: those of one market, or else all. The panel has any closes that they need. */
    public List<FiledAction> actions(List<Path> paths, Optional<String> market, Optional<Panel> panel) {
        ActionFiles files = new ActionFiles(options, market, panel.orElse(Panel.EMPTY), this::warn);
        paths.forEach(path -> Archive.forEachFile(path, this::warn, files::read));
        return files.actions();
    }

    /**
     * The facts of one market in some files or folders, oldest first.
     *
     * @param funds files of holdings, each with the name for its weights
     * @param panel has the names that instruments should get
     */
    public List<Fact> facts(
            List<Path> paths, List<Map.Entry<String, Path>> funds, String market, Optional<Panel> panel) {
        FactFiles files =
                new FactFiles(options, market, panel.map(Panel::aliases).orElse(Map.of()), this::warn);
        paths.forEach(path -> Archive.forEachFile(path, this::warn, files::read));
        if (panel.filter(known -> known.has(Fact.SECTOR)).isPresent()) {
            files.leaveToOthers(Fact.SECTOR);
        }
        Set<String> known = Set.copyOf(panel.map(Panel::instruments).orElse(List.of()));
        funds.forEach(fund -> Archive.forEachFile(
                fund.getValue(), this::warn, source -> files.read(Fact.nameOf(fund.getKey()), source, known)));
        return files.facts();
    }

    /** Adds market capitalisations from a dated table, or from a list with one for each instrument. */
    public Panel withMarketCaps(Panel panel, String market, Path path) {

        try (Source source = Source.of(path)) {
            Optional<Grid> dated = Grid.read(
                    source.path(),
                    options,
                    new Wanted(List.of(Field.MARKET_CAP, Field.VALUE), false, Selection.NONE),
                    this::warn);
            if (dated.isPresent()) {
                return panel.withMarketCaps(dated.get());
            }
            warn(source.name()
                    + ": the capitalisations have no dates, so they hold throughout, which lets a backtest look ahead");
            return withList(source, Field.MARKET_CAP, panel, market);
        }
    }

    /** Adds sectors from a list with one for each instrument. */
    public Panel withSectors(Panel panel, String market, Path path) {
        return Source.read(path, source -> withList(source, Field.SECTOR, panel, market));
    }

    /** A file's market is named after the file, so a list's market column may well call it something else. */
    private Panel withList(Source source, Field column, Panel panel, String market) {
        InstrumentList list = InstrumentList.read(source, options, column, this::warn);
        Set<String> unlisted = panel.instruments().stream()
                .filter(name -> list.text(new Instrument(market, name)).isEmpty())
                .collect(Collectors.toSet());
        List<String> elsewhere = list.keys().stream()
                .filter(key -> unlisted.contains(key.name()))
                .map(key -> BadInputException.printable(key.qualifiedName()))
                .toList();
        if (!elsewhere.isEmpty()) {
            warn(source.name() + ": the rows for " + Phrases.list(elsewhere) + " were not used for " + panel.name()
                    + ", whose market is " + market
                    + ". If they are its instruments, give that market the name in the list");
        }
        return panel.with(column, list, market);
    }

    private void warn(String warning) {
        remarks.accept("Warning: " + warning + ".");
    }
}
