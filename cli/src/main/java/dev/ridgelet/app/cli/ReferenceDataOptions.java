package dev.ridgelet.app.cli;

import dev.ridgelet.app.files.FiledAction;
import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.files.PanelReader;
import dev.ridgelet.app.run.Feed;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.internal.table.Fact;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
                    "Corporate actions: a table, or a folder of them, with the columns exDate, instrument and kind, or a vendor's table of splits, dividends or renames. Repeatable.")
    private List<Path> actions = new ArrayList<>();

    @Option(
            names = "--facts",
            paramLabel = "[NAME=]FILE",
            description =
                    "Numbers or words about instruments: a table, or a folder of them, with the columns date (optional), instrument and one for each fact. NAME=FILE reads a fund's holdings, and names their weights. Repeatable.")
    private List<String> facts = new ArrayList<>();

    boolean hasFacts() {
        return !facts.isEmpty();
    }

    /** Reads one market's facts, and says what they are. The panel, if there is one, has the names that they should have. */
    List<Fact> facts(String market, Optional<Panel> panel, PanelReader reader, Consumer<String> remarks) {
        List<Path> tables = new ArrayList<>();
        List<Map.Entry<String, Path>> funds = new ArrayList<>();
        for (String text : facts) {
            Optional<Matcher> named = RunOptions.named(text);
            Path path = Main.checked(
                    () -> Path.of(named.map(parts -> parts.group(2)).orElse(text)));
            named.ifPresentOrElse(parts -> funds.add(Map.entry(parts.group(1), path)), () -> tables.add(path));
        }
        List<Fact> all = reader.facts(tables, funds, market, panel);
        Map<String, List<Fact>> byName =
                all.stream().collect(Collectors.groupingBy(Fact::name, TreeMap::new, Collectors.toList()));
        if (hasFacts()) {
            remarks.accept(
                    all.isEmpty()
                            ? "Warning: --facts has no value for the market " + market + "."
                            : BadInputException.printable("Read facts of " + market + ": "
                                    + byName.values().stream()
                                            .map(ReferenceDataOptions::extent)
                                            .collect(Collectors.joining("; "))
                                    + "."));
        }
        Set<String> named = all.stream()
                .flatMap(fact -> Stream.of(fact.values().instruments()))
                .collect(Collectors.toSet());
        panel.filter(any -> !named.isEmpty() && !tables.isEmpty()).ifPresent(known -> {
            List<String> lacking = known.instruments().stream()
                    .filter(name -> !named.contains(name))
                    .toList();
            if (!lacking.isEmpty()) {
                remarks.accept(BadInputException.printable(
                        "Warning: --facts says nothing of " + Phrases.list(lacking) + " in " + known.name() + "."));
            }
        });
        return all;
    }

    private static String extent(List<Fact> dated) {
        Fact last = dated.get(dated.size() - 1);
        String kind = last.withdrawn()
                ? "withdrawn"
                : last.values().word(last.name(), 0).isEmpty() ? "numbers" : "words";
        return last.name() + " (" + kind + ", "
                + (last.date().equals(Fact.UNDATED)
                        ? "with no date, so holding throughout"
                        : Phrases.count(dated.size(), "date") + " up to " + last.date())
                + ")";
    }

    boolean hasActions() {
        return !actions.isEmpty();
    }

    List<FiledAction> actions(String market, Optional<Panel> panel, PanelReader reader) {
        return reader.actions(actions, Optional.of(market), panel);
    }

    /** Reads a market's file, and adds these facts to it. */
    Panel read(Path file, String market, PanelReader reader, boolean forPrices) {
        Panel panel = reader.read(file, hasActions(), forPrices);
        Panel withCaps = marketCaps
                .map(path -> reader.withMarketCaps(panel, market, path))
                .orElse(panel);
        return sectors.map(path -> reader.withSectors(withCaps, market, path)).orElse(withCaps);
    }

    /** Refuses a run in which no market has a fact that a setting needs. */
    static void require(String fact, String setting, List<Feed> feeds) {
        if (feeds.stream()
                .noneMatch(feed -> feed.panel().has(fact)
                        || feed.facts().stream().anyMatch(given -> given.name().equals(fact)))) {
            String lack = ", and none were found for these instruments. Give ";
            throw new BadInputException(setting + " needs "
                    + switch (fact) {
                        case Fact.SECTOR -> "sectors" + lack + "--sectors FILE, or";
                        case Fact.MARKET_CAP -> "market capitalisations" + lack + "--market-caps FILE, or";
                        default -> "values of a fact" + lack.stripTrailing();
                    }
                    + " --facts FILE with a column " + fact);
        }
    }
}
