package dev.ridgelet.app.cli;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.files.FiledAction;
import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.files.PanelReader;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.run.Feed;
import dev.ridgelet.app.run.Run;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.CurrencyCodes;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.settings.Texts;
import dev.ridgelet.market.MarketSettings;
import dev.ridgelet.market.internal.history.Rates;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.internal.limits.MandateCheck;
import dev.ridgelet.portfolio.internal.names.Names;
import java.io.File;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files and portfolios of a backtest, a replay or an estimate. */
final class RunOptions {
    private static final Pattern NAMED = Pattern.compile("([\\w.+-]+)=(.+)");

    @Parameters(
            paramLabel = "FILE",
            description =
                    "Daily returns or prices: a CSV, .xlsx or Parquet file, a folder or zip archive of them, or - for standard input.")
    private String file = "";

    @Option(
            names = "--follower",
            paramLabel = "FILE",
            description = "Another market, on FILE's calendar. Repeatable. Any file may be given as MARKET=FILE.")
    private List<String> followers = new ArrayList<>();

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "Take the portfolios from a configuration file, instead of from flags.")
    private Optional<Path> config = Optional.empty();

    @Option(
            names = "--rates",
            paramLabel = "FILE",
            description =
                    "Exchange rates, for --currency: pairs such as USDJPY, FRED's daily series, or the European Central Bank's history. Repeatable.")
    private List<Path> rates = new ArrayList<>();

    @Option(
            names = "--market-currency",
            paramLabel = "MARKET=CODE",
            description =
                    "What a market's prices are in, as in JP=JPY. Repeatable. Default: the configuration's, or else the portfolio's.")
    private Map<String, String> currencies = new LinkedHashMap<>();

    @Mixin
    private PortfolioOptions portfolio = new PortfolioOptions();

    @Mixin
    private ReferenceDataOptions referenceData = new ReferenceDataOptions();

    @Mixin
    private SettingFlags markets =
            SettingFlags.overriding(MarketSettings.IMPLAUSIBLE_MOVE, MarketSettings.SUSPECT_MOVES);

    @Mixin
    private FileOptions files = new FileOptions();

    /** Checks the settings, and then reads the files. */
    Run read(Consumer<String> remarks) {
        Optional<Configuration> configured = config.map(this::configuration);
        Map<String, Path> paths = markets(configured);
        Configuration configuration =
                configured.orElseGet(() -> Configuration.DEFAULT.withPortfolios(portfolio.mandates(
                        List.copyOf(paths.keySet()), List.of(PortfolioSettings.ESTIMATOR.byDefault()), remarks)));
        PanelReader reader = files.reader(remarks);
        List<Feed> feeds = new ArrayList<>();
        paths.forEach((market, path) -> {
            Panel panel = referenceData.read(path, market, feeds.isEmpty() ? reader : reader.forFollower(), false);
            List<FiledAction> actions = referenceData.actions(market, Optional.of(panel), reader);
            List<Fact> facts = new ArrayList<>(referenceData.facts(market, Optional.of(panel), reader, remarks));
            if (!panel.currencies().isEmpty()
                    && facts.stream().noneMatch(fact -> fact.name().equals(Fact.CURRENCY))) {
                facts.add(0, Main.checked(() -> Fact.of(Fact.CURRENCY, Fact.UNDATED, panel.currencies(), false)));
            }
            feeds.add(new Feed(market, panel, Feed.opened(panel, files.from, files.to), actions, facts));
        });
        Map<String, Map<String, String>> aliases = feeds.stream()
                .collect(Collectors.toMap(Feed::market, feed -> feed.panel().aliases()));
        Configuration named = configuration.withPortfolios(configuration.portfolios().stream()
                .map(mandate -> Names.withAliases(mandate, aliases))
                .toList());
        check(named, feeds, remarks);
        Configuration whole = withCurrencies(markets.applyToMarkets(named), paths.keySet());
        rates(whole, feeds, reader, remarks).ifPresent(feeds::add);
        return new Run(whole, feeds);
    }

    private Configuration withCurrencies(Configuration configuration, Set<String> known) {
        if (!known.containsAll(currencies.keySet())) {
            throw new BadInputException(
                    "--market-currency names " + BadInputException.printable(Phrases.list(currencies.keySet()))
                            + ", but the markets are " + Phrases.list(known));
        }
        return configuration.withEachMarket((market, values) -> currencies.containsKey(market)
                ? values.read(MarketSettings.CURRENCY, new Texts("--market-currency", List.of(currencies.get(market))))
                : values);
    }

    /** Rates and a need for them go together. Either alone is a slip that would leave yen taken for dollars. */
    private Optional<Feed> rates(
            Configuration configuration, List<Feed> feeds, PanelReader reader, Consumer<String> remarks) {
        SortedSet<String> needs = new TreeSet<>();
        SortedSet<String> assumed = new TreeSet<>();
        for (Mandate mandate : configuration.portfolios()) {
            String own = mandate.get(PortfolioSettings.CURRENCY);
            for (Feed feed : feeds.stream()
                    .filter(one -> !own.isEmpty() && mandate.markets().contains(one.market()))
                    .toList()) {
                List<String> stated = feed.currencies(configuration.market(feed.market()));
                stated.stream()
                        .filter(code -> !CurrencyCodes.major(code).equals(own))
                        .forEach(code -> needs.add(code + " in " + own));
                if (stated.isEmpty()) {
                    assumed.add(feed.market() + " is taken to be in " + own);
                }
            }
        }
        if (needs.isEmpty() != rates.isEmpty()) {
            throw new BadInputException(
                    rates.isEmpty()
                            ? "--rates is needed, for " + Phrases.list(needs)
                            : "nothing needs --rates. Give the portfolio a --currency, and each market in another one its --market-currency");
        }
        if (!assumed.isEmpty() && feeds.size() > 1) {
            remarks.accept(Phrases.list(assumed) + ". If not, give --market-currency.");
        }
        if (rates.isEmpty()) {
            return Optional.empty();
        }
        // The flags on spelling describe the markets' files.
        Panel panel = new PanelReader(ReadOptions.DETECT, remarks).rates(rates);
        List<FiledAction> confirmations =
                referenceData.actions(Rates.MARKET, Optional.of(feeds.get(0).panel()), reader).stream()
                        .filter(row -> panel.instruments().contains(row.action().instrument()))
                        .toList();
        return Optional.of(new Feed(
                Rates.MARKET,
                panel,
                Feed.between(panel, panel.quoted(), LocalDate.MIN, files.to),
                confirmations,
                List.of()));
    }

    private Configuration configuration(Path path) {
        portfolio.firstGiven().ifPresent(flag -> {
            throw new BadInputException(flag + " cannot be used with --config. Put the setting in " + path);
        });
        Configuration read = ServeCommand.withPortfolios(path).withoutSources();
        return read.withPortfolios(
                read.portfolios().stream().map(PortfolioSettings::forBacktest).toList());
    }

    /** Files without a market's name take the configuration's markets in order, or else a name from their own. */
    private Map<String, Path> markets(Optional<Configuration> configuration) {
        List<String> given = Stream.concat(Stream.of(file), followers.stream()).toList();
        List<String> needed = configuration.stream()
                .flatMap(known -> known.portfolios().stream())
                .flatMap(mandate -> mandate.markets().stream())
                .distinct()
                .toList();
        Deque<String> unnamed = new ArrayDeque<>(needed);
        given.stream().flatMap(text -> named(text).stream()).forEach(m -> unnamed.remove(m.group(1)));
        Map<String, Path> paths = new LinkedHashMap<>();
        for (String text : given) {
            Optional<Matcher> named = named(text);
            Path path = Main.checked(() -> Path.of(named.map(m -> m.group(2)).orElse(text)));
            String market = named.map(m -> m.group(1))
                    .orElseGet(() -> unnamed.isEmpty() ? marketOf(path, paths.keySet()) : unnamed.remove());
            if (paths.put(market, path) != null || (configuration.isPresent() && !needed.contains(market))) {
                throw new BadInputException(text + " is a file for the market " + market + ", which "
                        + (needed.contains(market) || configuration.isEmpty()
                                ? "has one already"
                                : "no portfolio uses"));
            }
        }
        if (!unnamed.isEmpty()) {
            throw new BadInputException("the market " + unnamed.peek() + " has no file. Give it one with --follower "
                    + unnamed.peek() + "=FILE");
        }
        return paths;
    }

    /** NAME=FILE, unless a file is called so. */
    static Optional<Matcher> named(String text) {
        return Optional.of(NAMED.matcher(text)).filter(m -> m.matches() && !new File(text).exists());
    }

    /** us-returns.csv.gz is the market US. */
    private static String marketOf(Path path, Set<String> taken) {
        Matcher word = Pattern.compile("[A-Za-z0-9]{1,32}").matcher(String.valueOf(path.getFileName()));
        String name = word.find() ? word.group().toUpperCase(Locale.ROOT) : "MARKET";
        return taken.contains(name) ? name + "-" + (taken.size() + 1) : name;
    }

    private void check(Configuration configuration, List<Feed> feeds, Consumer<String> remarks) {
        MandateCheck.needs(configuration.portfolios())
                .forEach((fact, setting) -> ReferenceDataOptions.require(fact, setting, feeds));
        MandateCheck.runawayLeverage(configuration.portfolios())
                .ifPresent(warning -> remarks.accept("Warning: " + warning + "."));
        Set<String> unknown = MandateCheck.unknownNames(
                configuration.portfolios(),
                new Names(feeds.stream()
                        .flatMap(feed ->
                                feed.panel().instruments().stream().map(name -> new Instrument(feed.market(), name)))
                        .toList()));
        if (config.isEmpty() && !unknown.isEmpty()) {
            remarks.accept("Warning: --include or --exclude names instruments that are in no file: "
                    + BadInputException.printable(Phrases.list(unknown)) + ".");
        }
        for (Feed feed : feeds) {
            feed.checkGaps(remarks);
            feed.checkActions(remarks);
            if (feed.lastClose().plusWeeks(2).isBefore(feeds.get(0).lastClose())) {
                remarks.accept("Warning: " + feed.panel().name() + " ends on " + feed.lastClose() + ", before "
                        + feeds.get(0).panel().name()
                        + ". Its instruments leave the portfolio then; to stop there instead, give --to.");
            }
        }
    }
}
