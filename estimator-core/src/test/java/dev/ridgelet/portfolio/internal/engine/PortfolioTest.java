package dev.ridgelet.portfolio.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.internal.feed.MarketInMemory;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.Backtest;
import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Decision;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.ReportArchive;
import dev.ridgelet.portfolio.internal.engine.Portfolio.Step;
import dev.ridgelet.portfolio.internal.rebalance.DueRebalance;
import dev.ridgelet.portfolio.internal.rebalance.MisroutingRule;
import dev.ridgelet.portfolio.internal.rebalance.RebalanceArchive;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PortfolioTest {
    private static final Mandate US = Mandate.of("p", List.of("US")).withWindow(10);
    private static final Mandate BOTH =
            Mandate.of("p", List.of("US", "JP")).withWindow(10).withCostBps(10);

    private final Days us = new Days("US", 14, "2024-01-01", "2024-05-03");
    private final Days japan = new Days("JP", 5, "2024-01-01", "2024-05-03");
    private final Map<String, MarketInMemory> markets = Map.of("US", Days.emptyMarket(), "JP", Days.emptyMarket());
    private final List<PortfolioEvent> events = new ArrayList<>();

    private MarketHistory history(String market) {
        return markets.get(market).history();
    }

    private Portfolio joining(Mandate mandate) {
        Portfolio portfolio = Portfolio.fromStart(mandate, this::history);
        portfolio.skipToLastPeriod();
        return portfolio;
    }

    private static List<String> asOfDates(List<PortfolioEvent> events) {
        return Days.only(Rebalance.class, events).stream()
                .map(rebalance -> rebalance.asOf().toString())
                .toList();
    }

    private static List<Object> comparable(List<PortfolioEvent> events) {
        return events.stream()
                .map(event -> event instanceof Rebalance rebalance ? rebalance.positions() : event)
                .toList();
    }

    @Test
    void monthEndsOnItsLastTradingDayAndAnEmptyMonthIsAnError() {
        us.between("2024-02-28", "2024-03-31").clear();

        List<PortfolioEvent> all = Backtest.run(US, Map.of("US", us.returns()));

        assertThat(asOfDates(all)).containsExactly("2024-01-31", "2024-02-27", "2024-04-30");
        assertThat(Days.advice(Advisory.Code.EMPTY_PERIOD, all))
                .extracting(Advisory::date)
                .containsExactly(LocalDate.parse("2024-03-31"));
    }

    @Test
    void bookDriftsAsCashValuesWouldAndPaysOnTheDayAfterATrade() {
        List<PortfolioEvent> all = Backtest.run(US.withCostBps(10), Map.of("US", us.returns()));
        List<Rebalance> rebalances = Days.only(Rebalance.class, all);
        List<PortfolioEvent.Day> days = Days.only(PortfolioEvent.Day.class, all);
        Map<String, Double> values = new TreeMap<>();
        rebalances
                .get(0)
                .positions()
                .forEach(position -> values.put(position.instrument().name(), position.weight()));
        us.between("2024-02-01", "2024-02-29")
                .forEach(day -> values.replaceAll((name, value) -> value * (1 + day.get(name))));
        double book = values.values().stream().mapToDouble(value -> value).sum();

        assertThat(rebalances.get(1).positions())
                .allSatisfy(position -> assertThat(position.previousWeight())
                        .isCloseTo(values.get(position.instrument().name()) / book, within(1e-12)));
        assertThat(days.stream().filter(day -> day.cost() != 0))
                .map(day -> day.date().toString())
                .containsExactly("2024-02-01", "2024-03-01", "2024-04-01", "2024-05-01");
        assertThat(days.get(21).cost()).isCloseTo(0.001 * rebalances.get(1).turnover(), within(1e-15));
    }

    @Test
    void followersReturnOnALeadHolidayIsCompoundedIntoTheNextDay() {
        us.between("2024-02-19", "2024-02-19").clear();
        List<PortfolioEvent> asSent = Backtest.run(BOTH, Map.of("US", us.returns(), "JP", japan.returns()));
        japan.on("2024-02-20").replaceAll((name, later) -> {
            double first = japan.on("2024-02-19").get(name);
            return first + later + first * later;
        });
        japan.between("2024-02-19", "2024-02-19").clear();

        assertThat(comparable(Backtest.run(BOTH, Map.of("US", us.returns(), "JP", japan.returns()))))
                .isEqualTo(comparable(asSent));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void stoppingStoringAndResumingAtRandomChangesNothing(long seed) {
        Random random = new Random(seed);
        List<LocalDate> dates = List.copyOf(us.returns().keySet());
        Map<String, Integer> sent = new HashMap<>(Map.of("US", 0, "JP", 0));
        byte[] stored = Portfolio.fromStart(BOTH, this::history).toBytes();
        while (sent.get("US") + sent.get("JP") < 2 * dates.size()) {
            String market = random.nextBoolean() ? "US" : "JP";
            int from = sent.get(market);
            int to = Math.min(dates.size(), from + 1 + random.nextInt(15));
            if (from < to) {
                (market.equals("US") ? us : japan)
                        .sendTo(markets.get(market), "" + dates.get(from), "" + dates.get(to - 1));
            }
            sent.put(market, to);
            Portfolio portfolio = new Portfolio(BOTH, Portfolio.Surroundings.of(this::history), Optional.of(stored));
            portfolio.run(events::add);
            stored = portfolio.toBytes();
        }

        assertThat(asOfDates(events)).hasSize(4);
        assertThat(comparable(events))
                .isEqualTo(comparable(Backtest.run(BOTH, Map.of("US", us.returns(), "JP", japan.returns()))));
    }

    @Test
    void portfolioWaitsForItsSlowestMarketAndALateJoinerTradesOnlyTheLastPeriod() {
        us.sendTo(markets.get("US"), "2024-01-01", "2024-04-10");
        japan.sendTo(markets.get("JP"), "2024-01-01", "2024-03-28");
        Portfolio late = joining(BOTH);

        assertThat(late.run(events::add).market()).isEqualTo("JP");
        japan.sendTo(markets.get("JP"), "2024-03-29", "2024-04-10");
        assertThat(late.run(events::add).market()).isEqualTo("US");
        assertThat(asOfDates(events)).containsExactly("2024-03-29");
    }

    @Test
    void removedMarketIsNeverLookedUpUnlessTheCallerSaysThatItIsFed() {
        us.sendTo(markets.get("US"), "2024-01-01", "2024-02-09");
        japan.sendTo(markets.get("JP"), "2024-01-01", "2024-02-09");
        Portfolio before = Portfolio.fromStart(BOTH, this::history);
        before.run(event -> {});
        us.sendTo(markets.get("US"), "2024-02-12", "2024-03-01");

        new Portfolio(US, Portfolio.Surroundings.of(Map.of("US", history("US"))::get), Optional.of(before.toBytes()))
                .run(events::add);

        assertThat(asOfDates(events)).containsExactly("2024-02-29");
        assertThat(Days.advice(Advisory.Code.MARKET_REMOVED, events)).hasSize(1);
        assertThat(new Portfolio(
                                US,
                                new Portfolio.Surroundings(
                                        this::history,
                                        markets.keySet(),
                                        RebalanceArchive.NONE,
                                        ReportArchive.inMemory(),
                                        market -> List.of()),
                                Optional.of(before.toBytes()))
                        .run(event -> {})
                        .market())
                .isEqualTo("JP");
    }

    @ParameterizedTest
    @CsvSource({"2024-01-17, false", "2024-01-18, true", "2024-01-31, true", "2024-02-01, false"})
    void misroutedReturnWithholdsTheRebalanceWhoseWindowLacksIt(LocalDate date, boolean withheld) {
        us.sendTo(markets.get("US"), "2024-01-01", "2024-02-02");
        Portfolio portfolio = joining(US);
        DueRebalance due = ((Step.Due) portfolio.step()).rebalance();
        Function<String, Optional<Decision>> afterLosing =
                instrument -> MisroutingRule.withhold(due, market -> new TreeMap<>(Map.of(date, instrument)));

        assertThat(afterLosing.apply("NEVER-SENT-AGAIN").isPresent()).isEqualTo(withheld);
        assertThat(afterLosing.apply("US03")).isEmpty();
    }

    @Test
    void backtestRefusesAMissingMarketAndAnImpossibleReturnByName() {
        assertThatThrownBy(() -> Backtest.run(BOTH, Map.of("US", us.returns())))
                .hasMessage("there are no returns for the market JP");
        us.on("2024-02-01").put("US03", -2.5);
        assertThatThrownBy(() -> Backtest.run(US, Map.of("US", us.returns())))
                .hasMessageStartingWith("US:US03 has a return of -2.5 on 2024-02-01");
    }
}
