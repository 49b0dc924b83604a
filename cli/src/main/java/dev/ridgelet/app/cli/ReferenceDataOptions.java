package dev.ridgelet.app.cli;

import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.files.PanelReader;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.portfolio.internal.MandateCheck;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import picocli.CommandLine.Option;

/** Facts about instruments that a file of returns does not hold. */
final class ReferenceDataOptions {

    @Option(
            names = "--market-caps",
            paramLabel = "FILE",
            description = "Market capitalisations, by date and instrument.")
    private Optional<Path> marketCaps = Optional.empty();

    @Option(
            names = "--sectors",
            paramLabel = "FILE",
            description = "A table with the columns instrument and sector, and optionally market.")
    private Optional<Path> sectors = Optional.empty();

    @Option(
            names = "--actions",
            paramLabel = "FILE",
            description =
                    "Splits, dividends, renames and delistings: a table with the columns exDate, instrument and kind.")
    private Optional<Path> actions = Optional.empty();

    boolean hasActions() {
        return actions.isPresent();
    }

    List<InstrumentAction> actions(String market, PanelReader reader) {
        return actions.map(path -> reader.actions(path, market)).orElse(List.of());
    }

    /** Reads a market's file, and adds these facts to it. */
    Panel read(Path file, String market, PanelReader reader, boolean forPrices) {
        Panel panel = reader.read(file, hasActions(), forPrices);
        Panel withCaps = marketCaps
                .map(path -> reader.withMarketCaps(panel, market, path))
                .orElse(panel);
        return sectors.map(path -> reader.withSectors(withCaps, market, path)).orElse(withCaps);
    }

    /** Refuses a run in which no panel has what a setting needs. */
    static void require(MandateCheck.Need need, List<Panel> panels) {
        record Supply(Predicate<Panel> isIn, String flag) {}
        Supply supply = switch (need) {
            case MARKET_CAPS -> new Supply(Panel::hasMarketCaps, "--market-caps");
            case SECTORS -> new Supply(Panel::hasSectors, "--sectors");
        };
        if (panels.stream().noneMatch(supply.isIn)) {
            throw new BadInputException(
                    need.reason() + ", and none were found for these instruments. Give " + supply.flag + " FILE");
        }
    }
}
