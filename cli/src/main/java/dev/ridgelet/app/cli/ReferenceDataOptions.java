package dev.ridgelet.app.cli;

import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.files.PanelReader;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Option;

/** Facts about instruments that a file of returns does not hold. */
final class ReferenceDataOptions {

    @Option(
            names = "--market-caps",
            paramLabel = "FILE",
            description = "Market capitalisations, by date and instrument.")
    private Optional<Path> marketCaps = Optional.empty();

    @Option(names = "--sectors", paramLabel = "FILE", description = "A table with the columns instrument and sector.")
    private Optional<Path> sectors = Optional.empty();

    Panel addTo(Panel panel, PanelReader reader) {
        Panel withCaps =
                marketCaps.map(path -> reader.withMarketCaps(panel, path)).orElse(panel);
        return sectors.map(path -> reader.withSectors(withCaps, path)).orElse(withCaps);
    }
}
