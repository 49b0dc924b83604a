package dev.ridgelet.market.internal.closing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.Receipt;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.MarketUpdate;
import dev.ridgelet.market.internal.history.MarketView;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.DayReturns;
import dev.ridgelet.market.internal.table.Rows;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DayCloserTest {
    private static final LocalDate MONDAY = LocalDate.of(2024, 3, 4);

    private final MarketHistory history = MarketHistory.inMemory();
    private final List<Advisory.Code> advice = new ArrayList<>();
    private final DayCloser closer = new DayCloser(
            SettingValues.DEFAULTS, MarketClock.START, MarketHistory.inMemory(), new DayCloser.Listener() {
                @Override
                public void update(MarketUpdate update) {
                    history.apply(update);
                }

                @Override
                public void advise(Advisory advisory) {
                    advice.add(advisory.code());
                }
            });

    private static LocalDate day(int afterMonday) {
        return MONDAY.plusDays(afterMonday);
    }

    private Receipt send(int day, int instruments, double value) {
        return closer.accept(
                day(day),
                Rows.toTable(
                        Column.RETURN,
                        IntStream.range(0, instruments)
                                .mapToObj(i -> InstrumentReturn.of("S" + i, value))
                                .toList()));
    }

    private void sendAndClose(int day, int instruments, double value) {
        send(day, instruments, value);
        closer.close(day(day), Optional.empty());
    }

    private static double returnOn(MarketView view, int day) {
        return view.returns(day(day - 1), day(day)).valuesOf(List.of("S0"))[0];
    }

    /** A window is gathered in one pass, which must agree with judging each date by itself. */
    @Test
    void windowHasEachTradingDayWithTheThinDatesBeforeIt() {
        Random random = new Random(1);
        double[] values = random.doubles(200, -0.01, 0.01).toArray();
        for (int day = 0; day < values.length; day++) {
            send(day, List.of(0, 1, 2, 4, 10, 10, 10, 10).get(random.nextInt(8)), values[day]);
            closer.confirmClose(day(day), Optional.empty());
        }
        MarketView view = history.latest();
        List<Integer> trading = IntStream.range(0, values.length)
                .filter(day -> view.isTradingDay(day(day)))
                .boxed()
                .toList();

        for (int last = 12; last < trading.size(); last++) {
            List<Integer> days = trading.subList(last - 12, last + 1);
            List<LocalDate> dates = days.stream().map(DayCloserTest::day).toList();
            assertThat(view.lastTradingDays(dates.get(12), 13)).isEqualTo(dates);

            List<DayReturns> window = view.estimable(dates.get(0), dates.subList(1, 13), dates.get(12));
            for (int t = 0; t < 12; t++) {
                double growth = IntStream.rangeClosed(days.get(t) + 1, days.get(t + 1))
                        .filter(day -> view.hasReturn(day(day), "S0"))
                        .mapToDouble(day -> 1 + values[day])
                        .reduce(1, (a, b) -> a * b);
                assertThat(window.get(t).valueOf("S0")).isCloseTo(growth - 1, within(1e-15));
            }
        }
        assertThat(view.lastTradingDays(LocalDate.MAX, 1000)).hasSameSizeAs(trading);
        assertThat(advice).contains(Advisory.Code.THIN_DAY);
    }

    @Test
    void dayClosesOnceALaterDateHasHalfTheUsualReturns() {
        send(0, 10, 0.01);
        send(1, 4, 0.01);
        assertThat(history.completeThrough()).isEqualTo(MarketHistory.NEVER);

        send(1, 5, 0.01);

        assertThat(history.completeThrough()).isEqualTo(MONDAY);
        assertThat(closer.openDates()).isOne();
    }

    @ParameterizedTest
    @CsvSource({
        "2024-03-07, , 2024-03-07",
        "2024-03-08, , 2024-03-10",
        "2024-03-28, 2024-04-01, 2024-03-31",
        "2024-03-25, 2024-04-01, 2024-03-25",
        "2024-03-26, 2024-04-01, 2024-03-31",
        "2024-03-04, 2024-11-05, 2024-03-04",
        "2024-03-28, 2024-11-05, 2024-03-31"
    })
    void closeRulesOutTheWeekendOrUpToThreeWeekdaysBeforeItsNextDate(
            LocalDate date, LocalDate next, LocalDate complete) {
        closer.accept(date, Rows.toTable(Column.RETURN, List.of(InstrumentReturn.of("S0", 0.01))));
        closer.close(date, Optional.ofNullable(next));

        assertThat(history.completeThrough()).isEqualTo(complete);
    }

    @ParameterizedTest
    @CsvSource({"2024-03-04, 2024-11-05, 2024-03-31", "2024-03-28, 2024-11-05, 2024-04-11"})
    void operatorsCloseIsBelievedToTheEndOfTheMonthOrForAFortnight(LocalDate date, LocalDate next, LocalDate complete) {
        closer.confirmClose(date, Optional.of(next));

        assertThat(history.completeThrough()).isEqualTo(complete);
    }

    @Test
    void marketThatHasTradedOnASaturdayIsWaitedForOnTheNext() {
        sendAndClose(5, 10, 0.01);
        sendAndClose(8, 10, 0.01);
        sendAndClose(11, 10, 0.01);

        assertThat(closer.nextExpectedDate()).contains(day(12));
    }

    @Test
    void thinDateIsNoTradingDayAndIsCompoundedIntoTheNext() {
        sendAndClose(0, 10, 0.01);
        sendAndClose(1, 4, 0.1);
        sendAndClose(2, 10, 0.2);

        assertThat(history.latest().lastTradingDays(day(2), 9)).containsExactly(day(0), day(2));
        assertThat(history.latest().returns(day(0), day(2)).valuesOf(List.of("S0", "S9")))
                .containsExactly(new double[] {0.32, 0.2}, within(1e-15));
        assertThat(advice).containsExactly(Advisory.Code.PARTIAL_DAY, Advisory.Code.THIN_DAY);
    }

    @Test
    void implausibleDayIsHeldOutUntilItIsSentAgain() {
        sendAndClose(0, 10, 0.25);
        sendAndClose(1, 10, 0.26);
        assertThat(history.latest().lastTradingDays(day(1), 9)).containsExactly(day(0));

        send(1, 10, 0.0026);
        sendAndClose(2, 10, 0.01);

        assertThat(history.latest().lastTradingDays(day(2), 9)).hasSize(3);
        assertThat(advice).containsExactly(Advisory.Code.IMPLAUSIBLE_DAY);
    }

    @Test
    void receiptTellsNewReturnsFromRepeatsAndCorrections() {
        assertThat(send(0, 4, 0.01)).isEqualTo(new Receipt(4, 0, 0, Optional.empty()));
        assertThat(send(0, 10, 0.01)).isEqualTo(new Receipt(6, 0, 4, Optional.empty()));
        closer.close(MONDAY, Optional.empty());
        assertThat(send(0, 10, 0.01)).isEqualTo(new Receipt(0, 0, 10, Optional.empty()));
        assertThat(send(0, 3, 0.02)).isEqualTo(new Receipt(0, 3, 0, Optional.empty()));
    }

    @Test
    void readerSeesACorrectionOnlyFromTheDateAtWhichItArrived() {
        sendAndClose(0, 10, 0.01);
        sendAndClose(1, 10, 0.01);
        send(0, 1, 0.05);
        sendAndClose(2, 10, 0.01);

        assertThat(returnOn(history.view(day(1), 0), 0)).isEqualTo(0.01);
        assertThat(returnOn(history.view(day(2), 0), 0)).isEqualTo(0.05);
        assertThat(history.view(day(2), 0).isRevised(day(-1), day(1))).isTrue();
    }

    @Test
    void fewRowsFarAheadLeaveTheClockAloneAndOpenDatesAreBounded() {
        sendAndClose(0, 10, 0.01);

        List<Receipt> receipts = IntStream.rangeClosed(0, Bounds.OPEN_DATES)
                .mapToObj(k -> send(100 + k, 2, 0.01))
                .toList();

        assertThat(history.completeThrough()).isEqualTo(MONDAY);
        assertThat(advice).hasSize(Bounds.OPEN_DATES).containsOnly(Advisory.Code.STRAY_DATE);
        assertThat(receipts.get(Bounds.OPEN_DATES).refusal()).contains(Receipt.Refusal.TOO_MANY_OPEN_DATES);
    }

    @Test
    void tradingOnADayThatWasRuledOutIsAnError() {
        send(0, 10, 0.01);
        closer.close(MONDAY, Optional.of(day(3)));

        sendAndClose(1, 10, 0.01);

        assertThat(advice).containsExactly(Advisory.Code.UNEXPECTED_DAY);
    }
}
