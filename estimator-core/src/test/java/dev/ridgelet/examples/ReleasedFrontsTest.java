package dev.ridgelet.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.Advisory.Code;
import dev.ridgelet.market.ClosedDay;
import dev.ridgelet.market.ClosingPrice;
import dev.ridgelet.market.DayArchive;
import dev.ridgelet.market.DayCloser;
import dev.ridgelet.market.DayReturns;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.InstrumentAction.Kind;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.Lineage;
import dev.ridgelet.market.MarketClock;
import dev.ridgelet.market.MarketHistory;
import dev.ridgelet.market.MarketSettings;
import dev.ridgelet.market.MarketUpdate;
import dev.ridgelet.market.MarketView;
import dev.ridgelet.market.Receipt;
import dev.ridgelet.market.Retraction;
import dev.ridgelet.portfolio.Backtest;
import dev.ridgelet.portfolio.Bookkeeper;
import dev.ridgelet.portfolio.Controls;
import dev.ridgelet.portfolio.Decision;
import dev.ridgelet.portfolio.DueRebalance;
import dev.ridgelet.portfolio.Eligibility;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.Portfolio;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.PortfolioEvent.Day;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.RebalanceArchive;
import dev.ridgelet.portfolio.RebalanceRecord;
import dev.ridgelet.portfolio.Reconciliation;
import dev.ridgelet.portfolio.ReportArchive;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.SharedWindows;
import dev.ridgelet.portfolio.Step;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/**
 * A program that was written against release 0.3.0. It must compile and pass against that release's jar too, so it names no
 * machinery, but for the types that the released signatures have.
 */
class ReleasedFrontsTest {
    private static final LocalDate NEVER = MarketHistory.NEVER;
    private static final List<String> NAMES = List.of("A", "B", "C", "D", "E", "F");
    private static final Mandate MANDATE = Mandate.of("us", List.of("US")).withWindow(10);
    private static final String JANUARY = "us/2024-01-31";

    private final NavigableMap<LocalDate, List<InstrumentReturn>> returns = weekdays();
    private final Feed feed = new Feed();
    private final MarketHistory history = feed.history;
    private final DayCloser closer = DayCloser.of(DayCloser.IMPLAUSIBLE_MOVE, feed);
    private final List<PortfolioEvent> events = new ArrayList<>();

    /** A program's own store of days, as bytes. */
    private record StoredDays(Map<Long, byte[]> bytes) implements DayArchive {
        @Override
        public void write(ClosedDay day) {
            bytes.put(day.sequence(), day.toBytes());
        }

        @Override
        public ClosedDay read(LocalDate date, long sequence) {
            ClosedDay day = ClosedDay.fromBytes(bytes.get(sequence));
            assertThat(day.date()).isEqualTo(date);
            return day;
        }

        @Override
        public void delete(LocalDate date, long sequence) {
            bytes.remove(sequence);
        }

        MarketHistory reopen(LocalDate completeThrough) {
            MarketHistory reopened = new MarketHistory(new StoredDays(new HashMap<>(bytes)), completeThrough);
            bytes.values().stream().map(ClosedDay::fromBytes).forEach(reopened::restore);
            return reopened;
        }
    }

    private record StoredRebalances(Map<String, byte[]> bytes) implements RebalanceArchive {
        @Override
        public void write(Rebalance rebalance, Supplier<RebalanceRecord> record) {
            bytes.put(rebalance.id(), record.get().toBytes());
        }

        @Override
        public Optional<RebalanceRecord> read(String id) {
            return Optional.ofNullable(bytes.get(id)).map(RebalanceRecord::fromBytes);
        }
    }

    private static final class Feed implements DayCloser.Listener {
        final StoredDays days = new StoredDays(new HashMap<>());
        final MarketHistory history = new MarketHistory(days, NEVER);
        final Map<LocalDate, List<InstrumentReturn>> returns = new TreeMap<>();
        final Map<LocalDate, List<ClosingPrice>> prices = new TreeMap<>();
        final List<byte[]> actions = new ArrayList<>();
        final List<Code> advice = new ArrayList<>();
        final List<Retraction> retractions = new ArrayList<>();

        @Override
        public void update(MarketUpdate update) {
            history.apply(update);
        }

        @Override
        public void retract(Retraction retraction) {
            history.apply(retraction);
            retractions.add(retraction);
        }

        @Override
        public void advise(Advisory advisory) {
            advice.add(advisory.code());
        }

        @Override
        public void journal(LocalDate date, List<InstrumentReturn> rows) {
            returns.computeIfAbsent(date, first -> new ArrayList<>()).addAll(rows);
        }

        @Override
        public void journalPrices(LocalDate date, List<ClosingPrice> rows) {
            prices.computeIfAbsent(date, first -> new ArrayList<>()).addAll(rows);
        }

        @Override
        public void keep(InstrumentAction action) {
            actions.add(action.toBytes());
        }

        @Override
        public void forget(LocalDate date) {
            returns.remove(date);
            prices.remove(date);
        }

        DayCloser restart(DayCloser old) {
            DayCloser closer = new DayCloser(
                    DayCloser.IMPLAUSIBLE_MOVE, old.clock(), days.reopen(history.completeThrough()), this);
            actions.stream().map(InstrumentAction::fromBytes).forEach(closer::restoreAction);
            returns.forEach(closer::restore);
            prices.forEach(closer::restorePrices);
            closer.restoreDoubts(old.doubtsToBytes());
            return closer;
        }
    }

    private static LocalDate jan(int day) {
        return LocalDate.of(2024, 1, day);
    }

    private static LocalDate feb(int day) {
        return LocalDate.of(2024, 2, day);
    }

    private static NavigableMap<LocalDate, List<InstrumentReturn>> weekdays() {
        Random random = new Random(1);
        NavigableMap<LocalDate, List<InstrumentReturn>> days = new TreeMap<>();
        jan(2).datesUntil(LocalDate.of(2024, 3, 6))
                .filter(date -> date.getDayOfWeek().getValue() <= 5)
                .forEach(date -> days.put(
                        date,
                        NAMES.stream()
                                .map(name -> InstrumentReturn.of(name, 0.01 * random.nextGaussian()))
                                .toList()));
        return days;
    }

    private MarketHistory market(String name) {
        return Map.of("US", history).get(name);
    }

    private void send(LocalDate from, LocalDate to) {
        returns.subMap(from, true, to, true).forEach((date, rows) -> {
            closer.accept(date, rows);
            closer.close(date, Optional.ofNullable(returns.higherKey(date)));
        });
    }

    private double returnOfA(LocalDate date) {
        return returns.get(date).get(0).value();
    }

    /** Days and advice as they are, and each rebalance as its id and positions. */
    private static List<Object> comparable(List<PortfolioEvent> events) {
        return events.stream()
                .<Object>map(event ->
                        event instanceof Rebalance weights ? List.of(weights.id(), weights.positions()) : event)
                .toList();
    }

    private static Rebalance weightsOf(List<PortfolioEvent> events) {
        return events.stream()
                .filter(Rebalance.class::isInstance)
                .map(Rebalance.class::cast)
                .findFirst()
                .orElseThrow();
    }

    private static void rethrow(String message, Throwable surprise) {
        throw new AssertionError(message, surprise);
    }

    private static Outcome finish(Controls.Job job) {
        return job.estimate(ReleasedFrontsTest::rethrow).get();
    }

    @Test
    void openDateSurvivesARestartFromTheJournal() {
        assertThat(closer.clock()).isEqualTo(MarketClock.START);
        send(jan(2), jan(5));
        List<InstrumentReturn> monday = returns.get(jan(8));
        assertThat(closer.accept(jan(8), monday.subList(0, 4))).isEqualTo(new Receipt(4, 0, 0, Optional.empty()));
        assertThat(feed.returns).containsExactly(entry(jan(8), monday.subList(0, 4)));

        DayCloser again = feed.restart(closer);

        assertThat(again.clock()).isEqualTo(new MarketClock(jan(7), jan(7), false, false));
        assertThat(again.openDates()).isEqualTo(1);
        assertThat(again.unclosedDates()).containsExactly(jan(8));
        assertThat(again.firstOpenDate()).contains(jan(8));
        assertThat(again.accept(jan(8), monday.subList(3, 6))).isEqualTo(new Receipt(2, 0, 1, Optional.empty()));
        again.close(jan(8), Optional.empty());
        assertThat(again.nextExpectedDate()).contains(jan(9));
        assertThat(history.latest().returns(jan(5), jan(8)).rows()).isEqualTo(monday);
        assertThat(feed.returns).isEmpty();
    }

    @Test
    void doubtAboutAPartialDaySurvivesARestartUntilAnOperatorConfirms() {
        send(jan(2), jan(9));
        closer.accept(jan(10), returns.get(jan(10)).subList(0, 1));
        closer.close(jan(10), Optional.empty());

        DayCloser again = feed.restart(closer);

        assertThat(feed.advice).containsExactly(Code.PARTIAL_DAY);
        assertThat(again.doubtfulDates()).containsExactly(jan(10));
        again.confirmClose(jan(10), Optional.empty());
        assertThat(again.doubtfulDates()).isEmpty();
        assertThat(history.completeThrough()).isEqualTo(jan(10));
    }

    @Test
    void viewCompoundsTradingDaysAndPassesOverTheWeekend() {
        send(jan(2), jan(9));
        MarketView view = history.latest();
        DayReturns both = view.returns(jan(4), jan(8));
        List<DayReturns> each = view.estimable(jan(4), List.of(jan(5), jan(8)), jan(9));

        assertThat(List.of(history.firstDate(), history.lastClose(), history.completeThrough()))
                .containsExactly(jan(2), jan(9), jan(9));
        assertThat(history.nextClose(jan(5))).contains(new MarketHistory.Close(jan(8), 5, jan(7)));
        assertThat(history.hasExpired(jan(1))).isFalse();
        assertThat(view.tradingDays(jan(4), jan(8)))
                .containsExactly(jan(5), jan(8))
                .isEqualTo(view.lastTradingDays(jan(8), 2));
        assertThat(view.lastTradingDay(jan(7))).contains(jan(5));
        assertThat(List.of(jan(5), jan(6))).map(view::isTradingDay).containsExactly(true, false);
        assertThat(List.of("A", "Z")).map(name -> view.hasReturn(jan(5), name)).containsExactly(true, false);
        assertThat(view.reachOf(jan(5))).isEqualTo(jan(2));
        assertThat(both.size()).isEqualTo(6);
        assertThat(both.valuesOf(List.of("A"))[0])
                .isCloseTo((1 + returnOfA(jan(5))) * (1 + returnOfA(jan(8))) - 1, within(1e-15));
        assertThat(DayReturns.instrumentsOf(each)).isEqualTo(NAMES);
        assertThat(DayReturns.valuesOf(each, List.of("A", "Z"))).isEqualTo(new double[][] {
            {returnOfA(jan(5)), Double.NaN}, {returnOfA(jan(8)), Double.NaN}
        });
        assertThat(List.of(both, view.returns(jan(5), jan(7))))
                .map(DayReturns.EMPTY::hasReturnsOf)
                .containsExactly(false, true);
    }

    @Test
    void correctionIsANewVersionThatStaysWhileARebalanceHasReadIt() {
        send(jan(2), jan(5));
        for (double value : List.of(0.01, 0.02)) {
            assertThat(closer.accept(jan(3), List.of(InstrumentReturn.of("A", value)))
                            .corrected())
                    .isEqualTo(1);
            assertThat(closer.hasUnpublishedCorrections()).isTrue();
            closer.publishCorrections();
            assertThat(closer.hasUnpublishedCorrections()).isFalse();
        }

        assertThat(List.of(history.lastSequence(), history.latest().lastSequence()))
                .containsOnly(6L);
        assertThat(List.of(4L, 5L, 6L))
                .map(sequence -> history.view(NEVER, sequence)
                        .returns(jan(2), jan(3))
                        .rows()
                        .get(0)
                        .value())
                .containsExactly(returnOfA(jan(3)), 0.01, 0.02);
        assertThat(history.latest().revisionsAfter(5)).containsExactly(entry(6L, jan(3)));
        assertThat(List.of(jan(2), jan(3)))
                .map(after -> history.latest().isRevised(after, jan(5)))
                .containsExactly(true, false);

        history.trim(jan(31), (date, from, to) -> date.equals(jan(3)) && from == 5 && to == 6);
        assertThat(feed.days.bytes()).containsKey(5L);
        MarketHistory unread = new MarketHistory(feed.days, history.completeThrough());
        feed.days.bytes().values().stream().map(ClosedDay::fromBytes).forEach(unread::restore);
        unread.trim(jan(31));
        assertThat(feed.days.bytes()).containsOnlyKeys(1L, 2L, 3L, 4L, 6L);
    }

    @Test
    void dayThatSharesNamesIsTheSameDayInAnyArchive() {
        send(jan(2), jan(3));
        ClosedDay day = feed.days.read(jan(3), 2).sharingNamesWith(feed.days.read(jan(2), 1));
        DayArchive heap = DayArchive.inMemory();

        heap.write(day);
        assertThat(heap.read(jan(3), 2).toBytes()).isEqualTo(feed.days.bytes().get(2L));
        heap.delete(jan(3), 2);
        assertThatThrownBy(() -> heap.read(jan(3), 2)).isInstanceOf(NullPointerException.class);
    }

    @Test
    void pricesBecomeReturnsThroughASplitARenameAndARestart() {
        closer.acceptAction(new InstrumentAction(jan(4), "A", Kind.SPLIT, 2, "", false));
        closer.acceptAction(new InstrumentAction(jan(4), "B", Kind.RENAME, 0, "X", false));
        closer.acceptPrices(jan(2), List.of(ClosingPrice.of("A", 100), new ClosingPrice("B", 50, 1e9, "Oil")));
        closer.close(jan(2), Optional.empty());
        closer.acceptPrices(jan(3), List.of(ClosingPrice.of("A", 102), ClosingPrice.of("B", 51)));
        closer.close(jan(3), Optional.empty());
        closer.acceptPrices(jan(4), List.of(ClosingPrice.of("A", 52), ClosingPrice.of("X", 49)));

        feed.restart(closer).close(jan(4), Optional.empty());

        MarketView view = history.latest();
        assertThat(view.returns(jan(2), jan(4)).valuesOf(List.of("A", "X")))
                .containsExactly(new double[] {0.04, -0.02}, within(1e-15));
        assertThat(view.returns(jan(2), jan(4), jan(2)).rows())
                .map(InstrumentReturn::instrument)
                .containsExactly("A", "B");
        List<InstrumentReturn> described = new ArrayList<>();
        view.forEachDescribed(NEVER, jan(4), described::add);
        assertThat(described)
                .extracting(InstrumentReturn::instrument, InstrumentReturn::marketCap, InstrumentReturn::sector)
                .containsExactly(tuple("X", 1e9, "Oil"));

        Lineage lineage = view.lineage(jan(2), jan(4));
        assertThat(List.of(lineage.through(jan(3)), lineage))
                .map(Lineage::isSteady)
                .containsExactly(true, false);
        assertThat(lineage.lastName("B")).contains("X");
        assertThat(List.of("X", "B")).map(lineage::isNewName).containsExactly(true, false);
        assertThat(List.of(0L, lineage.lastRename()))
                .map(after -> lineage.renamed("B", after))
                .containsExactly("X", "B");
        assertThat(lineage.suspects()).isEmpty();
        assertThat(Lineage.retired("B")).isEqualTo("B~old");
        assertThatIllegalArgumentException().isThrownBy(() -> ClosingPrice.of("A", 0));
    }

    @Test
    void marketThatHoldsSuspectMovesNamesTheirInstruments() {
        SettingValues hold =
                SettingValues.DEFAULTS.with(MarketSettings.SUSPECT_MOVES, MarketSettings.SuspectMoves.HOLD);
        DayCloser wary = new DayCloser(hold, MarketClock.START, MarketHistory.inMemory(), feed);

        wary.accept(jan(2), returns.get(jan(2)));
        wary.accept(jan(2), List.of(InstrumentReturn.of("C", -0.5)));
        wary.close(jan(2), Optional.empty());

        assertThat(history.latest().lineage(NEVER, jan(2)).suspects()).containsExactly("C");
    }

    @Test
    void steppingThroughRestartsGivesTheEventsOfABacktest() {
        send(jan(2), returns.lastKey());
        Portfolio portfolio = Portfolio.fromStart(MANDATE, this::market);

        for (Step step = portfolio.step(); !step.equals(new Step.Waiting("US")); step = portfolio.step()) {
            events.addAll(
                    step instanceof DueRebalance due
                            ? portfolio.settle(due, due.decide())
                            : ((Step.Moved) step).events());
            portfolio = Portfolio.fromBytes(MANDATE, this::market, portfolio.toBytes());
        }

        assertThat(events).filteredOn(Rebalance.class::isInstance).hasSize(2);
        assertThat(comparable(events)).isEqualTo(comparable(Backtest.run(MANDATE, Map.of("US", returns))));
        assertThat(portfolio.markets()).containsExactly("US");
        assertThat(List.of(portfolio.cursor(), portfolio.progress())).containsOnly(returns.lastKey());
        assertThat(portfolio.nextPeriodEnd()).contains(LocalDate.of(2024, 3, 31));
    }

    @Test
    void portfolioThatJoinsLateStartsAtTheLastPeriodThatHasEnded() {
        send(jan(2), returns.lastKey());
        Portfolio skipping = Portfolio.fromStart(MANDATE, this::market);
        skipping.skipToLastPeriod();
        Portfolio joining = Portfolio.joining(MANDATE, this::market);

        assertThat(joining.toBytes()).isEqualTo(skipping.toBytes());
        assertThat(joining.run(events::add).market()).isEqualTo("US");
        assertThat(weightsOf(events).id()).isEqualTo("us/2024-02-29");
    }

    @Test
    void dueRebalanceIsDecidedAlikeInEveryWayOrWithheld() {
        send(jan(2), jan(31));
        DueRebalance due = Portfolio.atLastDay(MANDATE, this::market).orElseThrow();
        Portfolio portfolio = Portfolio.fromStart(MANDATE, this::market);
        SharedWindows windows = new SharedWindows(due.preparedBytes());

        due.prepare(windows);
        Decision prepared = due.decide(windows);
        windows.forgetThrough(jan(31));

        assertThat(List.of(due.windowStart(), due.asOf(), due.periodEnd())).containsExactly(jan(18), jan(31), jan(31));
        assertThat(due.preparedBytes()).isPositive();
        assertThat(List.of(prepared, due.decide(ReleasedFrontsTest::rethrow, windows)))
                .map(decision -> decision.rebalance().orElseThrow().positions())
                .containsOnly(
                        weightsOf(Backtest.run(MANDATE, Map.of("US", returns))).positions());
        assertThat(List.of("A", "Z"))
                .map(name -> portfolio.hasReturn(due, "US", jan(30), name))
                .containsExactly(true, false);
        assertThat(due.withhold("the desk is shut").rebalance()).isEmpty();
        assertThat(due.withhold("the desk is shut").advisories().get(0).message())
                .contains("the desk is shut");
    }

    @Test
    void retractedDayTakesTheClockAndThePortfolioBack() {
        send(jan(2), feb(6));
        Portfolio portfolio = Portfolio.fromStart(MANDATE, this::market);
        portfolio.run(events::add);

        assertThat(List.of(feb(6), feb(3))).map(closer::retract).containsExactly(true, false);

        assertThat(feed.retractions)
                .extracting(retraction -> retraction.day().orElseThrow().date(), Retraction::completeThrough)
                .containsExactly(tuple(feb(6), feb(5)));
        assertThat(portfolio.afterRetraction("US")).isEmpty();
        assertThat(List.of(portfolio.cursor(), history.lastClose())).containsOnly(feb(5));
    }

    @Test
    void restrictedRebalanceIsExplainedFromAProgramsOwnArchive() {
        send(jan(2), feb(6));
        RebalanceArchive archive = new StoredRebalances(new HashMap<>());
        Portfolio portfolio =
                Portfolio.of(MANDATE, this::market, Set.of("US"), archive, ReportArchive.inMemory(), Optional.empty());
        portfolio.run(events::add);
        Controls controls = new Controls(portfolio, (whose, due) -> due::decide);
        Mandate withoutA = MANDATE.withEligibility(Eligibility.DEFAULT.withExcluded(List.of("A")));

        assertThat(controls.restrict("A", Restriction.EXIT).isDone()).isTrue();
        assertThat(controls.restrictions()).containsExactly(entry(new Instrument("US", "A"), Restriction.EXIT));
        assertThat(finish(controls.preview()).table()).hasSize(1 + NAMES.size());
        Rebalance weights = weightsOf(finish(controls.rebalance()).events());
        assertThat(controls.lift("A").isDone()).isTrue();

        assertThat(controls.restrictions()).isEmpty();
        assertThat(weights.positions())
                .filteredOn(position -> position.weight() != 0)
                .zipSatisfy(
                        Portfolio.atLastDay(withoutA, this::market)
                                .orElseThrow()
                                .decide()
                                .rebalance()
                                .orElseThrow()
                                .positions(),
                        (found, expected) -> assertThat(found.weight()).isCloseTo(expected.weight(), within(1e-9)));
        assertThat(finish(controls.explain(JANUARY, Optional.empty())).message())
                .contains("bit for bit");
        assertThat(finish(controls.explain(weights.id(), Optional.of("A"))).message())
                .contains("bit for bit", "restricted (exit)");

        RebalanceRecord.Reading reading =
                archive.read(JANUARY).orElseThrow().readings().get("US");
        StoredWriter out = new StoredWriter(1);
        reading.writeTo(out);
        assertThat(reading.sequence()).isEqualTo(returns.headMap(jan(31), true).size());
        assertThat(reading.isStoredIn(history)).isTrue();
        assertThat(RebalanceRecord.Reading.readFrom(new StoredReader(out.toBytes(), "reading", 1)))
                .isEqualTo(reading);
    }

    @Test
    void proposalIsPublishedOnlyWhenItIsApprovedAndNotPaused() {
        send(jan(2), jan(31));
        Portfolio portfolio = Portfolio.fromStart(
                MANDATE.with(PortfolioSettings.APPROVAL, PortfolioSettings.Approval.REQUIRED), this::market);
        portfolio.run(events::add);
        Controls controls = new Controls(portfolio, (whose, due) -> due::decide);

        assertThat(controls.proposal()).contains(JANUARY);
        assertThat(controls.reject(JANUARY).isDone()).isTrue();
        assertThat(controls.proposal()).isEmpty();
        String id = finish(controls.rebalance()).rebalanceId().orElseThrow();
        controls.pause();
        assertThat(controls.isPaused()).isTrue();
        assertThat(finish(controls.approve(id)).isDone()).isFalse();
        controls.resume();

        assertThat(weightsOf(finish(controls.approve(id)).events()))
                .extracting(Rebalance::isProposal, Rebalance::positions)
                .containsExactly(false, weightsOf(events).positions());
        assertThat(finish(controls.explain(id, Optional.empty())).message())
                .as("nothing is archived")
                .contains("no record");
        assertThat(finish(Controls.Job.refused("no"))).isEqualTo(Outcome.refused("no"));
    }

    @Test
    void reportedBookEarnsWhatItsHoldingsDo() {
        Portfolio portfolio = Portfolio.fromStart(
                MANDATE.with(PortfolioSettings.BOOK, PortfolioSettings.Book.REPORTED), this::market);
        Bookkeeper books = new Bookkeeper(portfolio);
        Bookkeeper.Stake stake = new Bookkeeper.Stake(new Instrument("US", "A"), 30, 2.5);
        assertThat(books.reconciliation()).isEmpty();

        assertThat(books.take("first", jan(30), List.of(stake), 100 - stake.value())
                        .isDone())
                .isTrue();
        assertThat(books.reconciliation().orElseThrow().cash()).isEqualTo(0.25);
        send(jan(2), jan(31));
        portfolio.run(events::add);

        double earned = 0.75 * returnOfA(jan(31));
        assertThat(events)
                .filteredOn(Day.class::isInstance)
                .singleElement()
                .satisfies(day -> assertThat(((Day) day).heldReturn()).isCloseTo(earned, within(1e-15)));
        assertThat(weightsOf(events).positions().get(0).previousWeight())
                .isCloseTo((0.75 + earned) / (1 + earned), within(1e-15));
        assertThat(books.reconciliationOfLastDay().map(Reconciliation::reportId))
                .contains("first");
        assertThat(List.of(0.5, 1.3, 1.5)).map(Bookkeeper::isFar).containsExactly(true, false, true);
    }
}
