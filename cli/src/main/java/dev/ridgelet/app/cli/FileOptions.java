package dev.ridgelet.app.cli;

import dev.ridgelet.app.files.PanelReader;
import dev.ridgelet.app.files.source.ReadOptions;
import java.time.LocalDate;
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

    PanelReader reader(Consumer<String> remarks) {
        return new PanelReader(spelling.with(values, dateFormat), remarks);
    }
}
