package dev.ridgelet.app.cli;

import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.internal.BadInputException;
import java.nio.charset.Charset;
import java.util.Optional;
import picocli.CommandLine.Option;

/** What can be said of any table's spelling. */
final class SpellingOptions {

    @Option(
            names = "--decimal",
            paramLabel = "MARK",
            description = "The decimal mark: point or comma. Detected by default.")
    private Optional<ReadOptions.DecimalMark> decimal = Optional.empty();

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "Such as windows-1252 or Shift_JIS. Detected by default.")
    private Optional<String> encoding = Optional.empty();

    ReadOptions with(Optional<ReadOptions.ValueKind> values, Optional<String> dateFormat) {
        return new ReadOptions(values, dateFormat, decimal, encoding.map(SpellingOptions::charset));
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "--encoding " + BadInputException.quote(name) + " is not a character set that Java knows");
        }
    }
}
