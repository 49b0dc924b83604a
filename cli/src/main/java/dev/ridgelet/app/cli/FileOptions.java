package dev.ridgelet.app.cli;

import dev.ridgelet.app.files.PanelReader;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Selection;
import dev.ridgelet.internal.BadInputException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to read a file, and which of its dates to use. */
final class FileOptions {

    @Option(names = "--from", paramLabel = "DATE", description = "Leave out returns before this date.")
    LocalDate from = LocalDate.MIN;

    @Option(names = "--to", paramLabel = "DATE", description = "Leave out returns after this date.")
    LocalDate to = LocalDate.MAX;

    @Option(
            names = "--values",
            paramLabel = "KIND",
            description = "What the numbers are: decimal, percent or prices. Detected by default.")
    private Optional<ReadOptions.ValueKind> values = Optional.empty();

    @Mixin
    private SpellingOptions spelling = new SpellingOptions();

    @Option(names = "--date-format", paramLabel = "PATTERN", description = "Such as dd/MM/yyyy. Detected by default.")
    private Optional<String> dateFormat = Optional.empty();

    @Option(
            names = "--columns",
            paramLabel = "ROLES",
            description =
                    "Which columns to read, by heading or number, as in date=Day,instrument=Code,value=Close. Any of the three may be left out. With date=filename, the date is in each file's name.")
    private List<String> columns = new ArrayList<>();

    @Option(
            names = "--where",
            paramLabel = "COLUMN=VALUE",
            description = "Read only the rows with this value. Repeatable: several values of one column all count.")
    private List<String> where = new ArrayList<>();

    @Option(
            names = "--time-zone",
            paramLabel = "ZONE",
            description = "The market's zone, such as Europe/Berlin, for a file whose times are in UTC.")
    private Optional<String> zone = Optional.empty();

    @Option(
            names = "--names",
            paramLabel = "FORM",
            description =
                    "bare or written: whether HistoricalData_AAPL is called AAPL, or stays as it is. Default: bare, but written for feed.")
    Optional<ReadOptions.Names> names = Optional.empty();

    private static ZoneId zone(String name) {
        try {
            return ZoneId.of(name);
        } catch (DateTimeException e) {
            throw new BadInputException(
                    "--time-zone " + BadInputException.quote(name) + " is not a zone such as Europe/Berlin or +09:00");
        }
    }

    PanelReader reader(Consumer<String> remarks) {
        return reader(remarks, ReadOptions.Names.BARE);
    }

    PanelReader reader(Consumer<String> remarks, ReadOptions.Names byDefault) {
        return new PanelReader(
                spelling.with(values, dateFormat)
                        .with(Selection.of(Selection.OF_SERIES, columns, where))
                        .with(zone.map(FileOptions::zone), names.orElse(byDefault)),
                remarks);
    }
}
