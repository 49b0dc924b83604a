package dev.ridgelet.portfolio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.internal.Cash;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.internal.settings.Texts;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.Advisory.Code;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.InstrumentAction.Kind;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.MarketSettings;
import dev.ridgelet.market.internal.closing.DayCloser;
import dev.ridgelet.market.internal.closing.MarketClock;
import dev.ridgelet.market.internal.feed.Announcements;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.MarketUpdate;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.market.internal.table.Rows;
import dev.ridgelet.market.internal.table.Table;
import dev.ridgelet.portfolio.PortfolioEvent.Day;
import dev.ridgelet.portfolio.internal.book.Report;
import dev.ridgelet.portfolio.internal.controls.Controls;
import dev.ridgelet.portfolio.internal.controls.TradingBook;
import dev.ridgelet.portfolio.internal.engine.Portfolio;
import dev.ridgelet.portfolio.internal.rebalance.RebalanceArchive;
import dev.ridgelet.portfolio.internal.rebalance.RebalanceRecord;
import dev.ridgelet.portfolio.internal.rebalance.TargetBook;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The portfolio "us" and its markets, in memory. After each input, the portfolio moves as far as it can.
 *
 * <p>Settings are written as in {@code "markets=US,JP window=10 instrument-bounds=US07,0.1:0.2"}, and may be the markets' too. Of two
 * with one name, the later counts. The only market is US unless they say otherwise.
 */
public final class Desk {
    private final Map<String, Market> markets = new HashMap<>();
    private final Map<String, byte[]> records = new HashMap<>();
    private final ReportArchive reports = ReportArchive.inMemory();
    private final List<PortfolioEvent> events = new ArrayList<>();
    private final Map<LocalDate, Reconciliation> reconciliations = new HashMap<>();
    private final RebalanceArchive archive = new RebalanceArchive() {
        @Override
        public void write(Rebalance rebalance, Supplier<RebalanceRecord> record) {
            records.put(rebalance.id(), record.get().toBytes());
        }

        @Override
        public Optional<RebalanceRecord> read(String id) {
            return Optional.ofNullable(records.get(id)).map(RebalanceRecord::fromBytes);
        }
    };
    private SettingValues marketSettings = SettingValues.DEFAULTS;
    private List<List<String>> use;
    private Portfolio portfolio;
    private int reported;

    private final class Market implements DayCloser.Listener {
        final String name;
        final MarketHistory closed = MarketHistory.inMemory();
        final Map<LocalDate, List<Table>> journal = new TreeMap<>();
        final Map<String, InstrumentAction> actions = new TreeMap<>();
        final Announcements announced = new Announcements();
        MarketHistory history = MarketHistory.inMemory();
        DayCloser closer;

        Market(String name) {
            this.name = name;
            closer = new DayCloser(MarketSettings.inUse(name, marketSettings, use), MarketClock.START, closed, this);
        }

        void restart() {
            byte[] doubts = closer.doubtsToBytes();
            closer = new DayCloser(MarketSettings.inUse(name, marketSettings, use), closer.clock(), closed, this);
            actions.values().stream().filter(action -> !action.withdrawn()).forEach(closer::restoreAction);
            journal.forEach((date, batches) -> batches.forEach(rows -> closer.restore(date, rows)));
            closer.restoreDoubts(doubts);
        }

        @Override
        public void update(MarketUpdate update) {
            history.apply(update);
            if (update.isRetraction()) {
                portfolio.afterRetraction(name).forEach(Desk.this::emit);
            }
        }

        @Override
        public void advise(Advisory advisory) {
            emit(new PortfolioEvent.Advice(advisory));
        }

        @Override
        public void journal(LocalDate date, Table rows) {
            journal.computeIfAbsent(date, first -> new ArrayList<>()).add(rows);
        }

        @Override
        public void keep(InstrumentAction action) {
            actions.put(action.key(), action);
            announced.put(action);
        }

        @Override
        public void forget(LocalDate date) {
            journal.remove(date);
        }
    }

    public Desk(String settings) {
        portfolio = open(read(settings), Optional.empty());
    }

    private Mandate read(String settings) {
        Map<String, List<String>> given = new HashMap<>(Map.of("markets", List.of("US")));
        Stream.of(settings.split(" ", -1))
                .map(pair -> pair.split("=", 2))
                .forEach(pair -> given.put(pair[0], List.of(pair[1].split(",", -1))));
        Mandate mandate = Mandate.of("us", given.remove("markets"));
        for (Setting<?> setting : PortfolioSettings.all()) {
            mandate =
                    given.containsKey(setting.name()) ? with(mandate, setting, given.remove(setting.name())) : mandate;
        }
        if (given.containsKey("market-currencies")) {
            mandate = with(mandate, PortfolioSettings.MARKET_CURRENCIES, given.remove("market-currencies"));
        }
        use = List.of(mandate.markets());
        marketSettings = SettingValues.DEFAULTS;
        for (Setting<?> setting : MarketSettings.ALL.all()) {
            if (given.containsKey(setting.name())) {
                marketSettings = marketSettings.read(setting, Texts.stored(given.remove(setting.name())));
            }
        }
        assertThat(given).as("unknown settings").isEmpty();
        return mandate;
    }

    private static <T> Mandate with(Mandate mandate, Setting<T> setting, List<String> texts) {
        return mandate.with(setting, setting.read(Texts.stored(texts)));
    }

    private Portfolio open(Mandate mandate, Optional<byte[]> bytes) {
        return new Portfolio(
                mandate,
                new Portfolio.Surroundings(
                        name -> market(name).history,
                        markets.keySet(),
                        archive,
                        reports,
                        name -> market(name).announced.after(market(name).history)),
                bytes);
    }

    private Market market(String name) {
        return markets.computeIfAbsent(name, Market::new);
    }

    /** A new portfolio and new closers, which know only what the old ones stored. */
    public Desk restart() {
        return restart(portfolio.mandate());
    }

    public Desk restart(String settings) {
        return restart(read(settings));
    }

    private Desk restart(Mandate mandate) {
        markets.values().forEach(Market::restart);
        portfolio = open(mandate, Optional.of(portfolio.toBytes()));
        portfolio.run(this::emit);
        return this;
    }

    /** The portfolio finds another desk's days in place of its own, as if they had been damaged. */
    public Desk restartOnDaysOf(Desk other) {
        markets.forEach((name, market) -> market.history = other.market(name).history);
        return restart();
    }

    public Portfolio portfolio() {
        return portfolio;
    }

    private void emit(PortfolioEvent event) {
        events.add(event);
        if (event instanceof Day day) {
            portfolio.books().reconciliationOfLastDay().ifPresent(found -> reconciliations.put(day.date(), found));
        }
    }

    public Desk feed(String market, Consumer<DayCloser> input) {
        input.accept(market(market).closer);
        market(market).closer.publishCorrections();
        portfolio.run(this::emit);
        return this;
    }

    public Desk send(Days days) {
        return send(days, "1900-01-01", "2100-01-01");
    }

    /** Sends each date of a range, with a close that names the next. */
    public Desk send(Days days, String from, String to) {
        return feed(
                days.market,
                closer -> days.byDate().subMap(date(from), true, date(to), true).forEach((date, day) -> {
                    accept(closer, date, days.column, day);
                    closer.close(date, Optional.ofNullable(days.byDate().higherKey(date)));
                }));
    }

    /** Sends one date without a close. */
    public Desk sendRows(Days days, String date) {
        return feed(days.market, closer -> accept(closer, date(date), days.column, days.on(date)));
    }

    /** Sends returns of US without a close. For a closed date they are a correction. */
    public Desk sendRows(String date, Map<String, Double> returns) {
        return feed("US", closer -> accept(closer, date(date), Column.RETURN, returns));
    }

    private static void accept(DayCloser closer, LocalDate date, String column, Map<String, Double> numbers) {
        List<InstrumentReturn> rows = new ArrayList<>();
        numbers.forEach((name, number) -> rows.add(InstrumentReturn.of(name, number)));
        assertThat(closer.accept(date, Rows.toTable(column, rows)).refusal()).isEmpty();
    }

    public Desk act(String date, String instrument, Kind kind, double size) {
        return feed(
                "US",
                closer -> closer.acceptAction(new InstrumentAction(date(date), instrument, kind, size, "", false)));
    }

    public Desk rename(String date, String instrument, String newName) {
        return feed(
                "US",
                closer -> closer.acceptAction(
                        new InstrumentAction(date(date), instrument, Kind.RENAME, 0, newName, false)));
    }

    public Desk fact(String date, String name, Map<String, ?> values) {
        return feed("US", closer -> closer.acceptFact(Fact.of(name, date(date), values, false)));
    }

    public Desk retract(String date) {
        return feed("US", closer -> assertThat(closer.retract(date(date))).isTrue());
    }

    /** Reports each instrument's value, at a price of 10 and without its market. The report's id starts with its date. */
    public Outcome report(String date, double cash, Map<String, Double> values) {
        List<Report.Stake> stakes = new ArrayList<>();
        new TreeMap<>(values)
                .forEach((name, value) -> stakes.add(new Report.Stake(Instrument.bare(name), value / 10, 10)));
        return report(date, cash, Optional.empty(), stakes.toArray(Report.Stake[]::new));
    }

    public Outcome report(String date, double cash, Optional<Double> flow, Report.Stake... stakes) {
        return command(
                controls -> portfolio.take(date + "@" + reported++, date(date), List.of(stakes), Cash.of(cash), flow));
    }

    public TradingBook book() {
        return new TradingBook(
                portfolio, weights().stream().reduce((earlier, later) -> later).map(TargetBook::of));
    }

    public Outcome command(Function<Controls, Outcome> command) {
        Outcome outcome = command.apply(new Controls(portfolio, due -> due::decide));
        outcome.events().forEach(this::emit);
        portfolio.run(this::emit);
        return outcome;
    }

    /** Runs a command that needs an estimate. */
    public Outcome job(Function<Controls, Controls.Job> job) {
        return command(controls -> job.apply(controls)
                .estimate((message, surprise) -> {
                    throw new AssertionError(message, surprise);
                })
                .get());
    }

    public static Outcome done(Outcome outcome) {
        assertThat(outcome.isDone()).as(outcome.message()).isTrue();
        return outcome;
    }

    public Desk restrict(String instrument, Restriction rule) {
        done(command(controls -> controls.restrict(instrument, rule)));
        return this;
    }

    /** Rebalances on demand, and gives the id. */
    public String rebalance() {
        return done(job(Controls::rebalance)).rebalanceId().orElseThrow();
    }

    public void assertMadeAgain(String id) {
        assertThat(done(job(controls -> controls.explain(id, Optional.empty()))).message())
                .contains("bit for bit");
    }

    /** Those that were published, and not only proposed. */
    public List<Rebalance> weights() {
        return Days.only(Rebalance.class, events).stream()
                .filter(weights -> !weights.isProposal())
                .toList();
    }

    public List<String> asOfDates() {
        return weights().stream().map(weights -> weights.asOf().toString()).toList();
    }

    public Rebalance weightsAsOf(String date) {
        return weights().get(asOfDates().indexOf(date));
    }

    public Rebalance lastWeights() {
        return weights().get(weights().size() - 1);
    }

    /** What each rebalance published, in a form that is equal only if that is. */
    public List<List<Object>> published() {
        return weights().stream()
                .map(one -> List.<Object>of(
                        one.id(),
                        one.supersedes(),
                        one.reportId(),
                        one.settings(),
                        one.positions(),
                        one.exclusions(),
                        one.bindingLimits(),
                        one.diagnostics(),
                        one.forecastVolatility()))
                .toList();
    }

    public List<Day> risks() {
        return Days.only(Day.class, events);
    }

    public Day riskOn(String date) {
        return risks().stream()
                .filter(day -> day.date().equals(date(date)))
                .reduce((first, last) -> last)
                .orElseThrow();
    }

    public Reconciliation reconciliationOn(String date) {
        return reconciliations.get(date(date));
    }

    /** Of the portfolio and of its markets. */
    public List<Advisory> advice(Code code) {
        return Days.advice(code, events);
    }

    public List<String> messages(Code code) {
        return advice(code).stream().map(Advisory::message).toList();
    }

    public static Position position(Rebalance weights, String name) {
        return weights.positions().stream()
                .filter(position -> position.instrument().name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** The weights that are not 0, by name. */
    public static Map<String, Double> held(Rebalance weights) {
        return weights.positions().stream()
                .filter(position -> position.weight() != 0)
                .collect(Collectors.toMap(position -> position.instrument().name(), Position::weight));
    }

    /** The same rebalances, with the same weights and drifted weights but for rounding. */
    public void assertWeightsCloseTo(Desk expected) {
        assertThat(weights()).isNotEmpty().zipSatisfy(expected.weights(), (found, wanted) -> {
            assertThat(found.id()).isEqualTo(wanted.id());
            assertThat(found.positions()).zipSatisfy(wanted.positions(), (one, other) -> {
                assertThat(one.instrument()).isEqualTo(other.instrument());
                assertThat(one.weight()).isCloseTo(other.weight(), within(1e-9));
                assertThat(one.previousWeight()).isCloseTo(other.previousWeight(), within(1e-9));
            });
        });
    }

    public static double sum(Map<String, Double> values) {
        return values.values().stream().mapToDouble(value -> value).sum();
    }

    public static LocalDate date(String text) {
        return LocalDate.parse(text);
    }
}
