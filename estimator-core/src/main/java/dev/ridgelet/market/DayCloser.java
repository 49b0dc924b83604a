package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.internal.history.Weekend;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Rows;
import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Gathers one market's returns into dates, and closes them. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public final class DayCloser {
    public static final double IMPLAUSIBLE_MOVE = MarketSettings.USUAL_IMPLAUSIBLE_MOVE;

    public interface Listener {
        void update(MarketUpdate update);

        void advise(Advisory advisory);

        default void journal(LocalDate date, List<InstrumentReturn> rows) {}

        default void journalPrices(LocalDate date, List<ClosingPrice> prices) {}

        default void keep(InstrumentAction action) {}

        default void forget(LocalDate date) {}

        default void retract(Retraction retraction) {}
    }

    private record Relay(Listener to) implements dev.ridgelet.market.internal.closing.DayCloser.Listener {
        @Override
        public void update(dev.ridgelet.market.internal.history.MarketUpdate update) {
            if (update.isRetraction()) {
                to.retract(new Retraction(update.table().map(ClosedDay::new), update.completeThrough()));
            } else {
                to.update(new MarketUpdate(update.table().map(ClosedDay::new), update.completeThrough()));
            }
        }

        @Override
        public void advise(Advisory advisory) {
            to.advise(advisory);
        }

        @Override
        public void journal(LocalDate date, Table rows) {
            List<InstrumentReturn> returns = new ArrayList<>(Rows.of(rows, Column.RETURN));
            Rows.of(rows, Column.REFUSED)
                    .forEach(row -> returns.add(InstrumentReturn.of(row.instrument(), -Double.MAX_VALUE)));
            if (!returns.isEmpty()) {
                to.journal(date, returns);
            }
            if (rows.column(Column.CLOSE).isPresent()) {
                to.journalPrices(
                        date,
                        Rows.of(rows, Column.CLOSE).stream()
                                .map(row ->
                                        new ClosingPrice(row.instrument(), row.value(), row.marketCap(), row.sector()))
                                .toList());
            }
        }

        @Override
        public void keep(InstrumentAction action) {
            to.keep(action);
        }

        @Override
        public void forget(LocalDate date) {
            to.forget(date);
        }
    }

    private final dev.ridgelet.market.internal.closing.DayCloser own;

    public DayCloser(double implausibleMove, MarketClock clock, MarketHistory history, Listener listener) {
        this(
                SettingValues.DEFAULTS.withUnchecked(MarketSettings.IMPLAUSIBLE_MOVE, implausibleMove),
                clock,
                history,
                listener);
    }

    public DayCloser(SettingValues settings, MarketClock clock, MarketHistory history, Listener listener) {
        var start = new dev.ridgelet.market.internal.closing.MarketClock(
                clock.closedThrough(),
                clock.completeThrough(),
                new Weekend(clock.tradesSaturdays(), clock.tradesSundays()));
        own = new dev.ridgelet.market.internal.closing.DayCloser(settings, start, history.own, new Relay(listener));
    }

    private static Table closes(List<ClosingPrice> prices) {
        return Rows.toTable(
                Column.CLOSE,
                prices.stream()
                        .map(row -> new InstrumentReturn(row.instrument(), row.close(), row.marketCap(), row.sector()))
                        .toList());
    }

    public MarketClock clock() {
        var now = own.clock();
        return new MarketClock(
                now.closedThrough(),
                now.completeThrough(),
                now.weekend().tradesSaturdays(),
                now.weekend().tradesSundays());
    }

    public static DayCloser of(double implausibleMove, Listener listener) {
        return new DayCloser(implausibleMove, MarketClock.START, MarketHistory.inMemory(), listener);
    }

    public void restore(LocalDate date, List<InstrumentReturn> rows) {
        own.restore(date, Rows.toTable(Column.RETURN, rows));
    }

    public void restorePrices(LocalDate date, List<ClosingPrice> prices) {
        own.restore(date, closes(prices));
    }

    public void restoreAction(InstrumentAction action) {
        own.restoreAction(action);
    }

    public byte[] doubtsToBytes() {
        return own.doubtsToBytes();
    }

    public void restoreDoubts(byte[] bytes) {
        own.restoreDoubts(bytes);
    }

    public List<LocalDate> doubtfulDates() {
        return own.doubtfulDates();
    }

    public int openDates() {
        return own.openDates();
    }

    public List<LocalDate> unclosedDates() {
        return own.unclosedDates();
    }

    public Optional<LocalDate> firstOpenDate() {
        return own.firstOpenDate();
    }

    public Optional<LocalDate> nextExpectedDate() {
        return own.nextExpectedDate();
    }

    public Receipt accept(LocalDate date, List<InstrumentReturn> rows) {
        return own.accept(date, Rows.toTable(Column.RETURN, rows));
    }

    public Receipt acceptPrices(LocalDate date, List<ClosingPrice> prices) {
        return own.accept(date, closes(prices));
    }

    public Receipt acceptAction(InstrumentAction action) {
        return own.acceptAction(action);
    }

    public void close(LocalDate date, Optional<LocalDate> nextTradeDate) {
        own.close(date, nextTradeDate);
    }

    public void confirmClose(LocalDate date, Optional<LocalDate> nextTradeDate) {
        own.confirmClose(date, nextTradeDate);
    }

    public boolean retract(LocalDate date) {
        return own.retract(date);
    }

    public boolean hasUnpublishedCorrections() {
        return own.hasUnpublishedCorrections();
    }

    public void publishCorrections() {
        own.publishCorrections();
    }
}
