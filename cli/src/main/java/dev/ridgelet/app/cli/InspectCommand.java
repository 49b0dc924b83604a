package dev.ridgelet.app.cli;

import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.files.PanelReader;
import dev.ridgelet.internal.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description =
                "Show what is understood of a file: each column's role, the first returns, gaps, the largest moves, and each corporate action.")
final class InspectCommand extends Subcommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "Daily returns or prices: a file, a folder, or - for standard input.")
    private Optional<Path> file = Optional.empty();

    @Option(
            names = "--actions",
            paramLabel = "FILE",
            description = "A table of corporate actions, or a folder of them. Repeatable.")
    private List<Path> actions = new ArrayList<>();

    @Mixin
    private FileOptions files = new FileOptions();

    /** What other commands remark on is part of the answer here. */
    @Override
    void run() {
        if (file.isEmpty() && actions.isEmpty()) {
            throw new BadInputException("inspect needs a FILE, or --actions");
        }
        PanelReader reader = files.reader(out()::println);
        Optional<Panel> panel =
                file.map(path -> reader.inspect(path, files.from, files.to, !actions.isEmpty(), out()::println));
        if (!actions.isEmpty()) {
            PanelReader.inspect(reader.actions(actions, Optional.empty(), panel))
                    .forEach(out()::println);
        }
    }
}
