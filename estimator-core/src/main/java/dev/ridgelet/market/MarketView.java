package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Rows;
import java.time.LocalDate;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A market's trading days as known at one point of its feed. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public final class MarketView {
    final dev.ridgelet.market.internal.history.MarketView own;

    MarketView(dev.ridgelet.market.internal.history.MarketView own) {
        this.own = own;
    }

    public List<LocalDate> lastTradingDays(LocalDate date, int count) {
        return own.lastTradingDays(date, count);
    }

    public Optional<LocalDate> lastTradingDay(LocalDate date) {
        return own.lastTradingDay(date);
    }

    public List<LocalDate> tradingDays(LocalDate after, LocalDate through) {
        return own.tradingDays(after, through);
    }

    public boolean isTradingDay(LocalDate date) {
        return own.isTradingDay(date);
    }

    public DayReturns returns(LocalDate after, LocalDate through) {
        return returns(after, through, through);
    }

    public DayReturns returns(LocalDate after, LocalDate through, LocalDate namedAsOf) {
        return new DayReturns(own.returns(after, through, namedAsOf));
    }

    public List<DayReturns> estimable(LocalDate after, List<LocalDate> ends, LocalDate asOf) {
        return own.estimable(after, ends, asOf).stream().map(DayReturns::new).toList();
    }

    public Lineage lineage(LocalDate after, LocalDate through) {
        return new Lineage(own.lineage(after, through));
    }

    public void forEachDescribed(LocalDate after, LocalDate through, Consumer<InstrumentReturn> action) {
        own.forEachDescribed(
                after,
                through,
                day -> Stream.of(Column.CLOSE, Column.RETURN)
                        .flatMap(column -> Rows.of(day, column).stream())
                        .filter(row ->
                                !Double.isNaN(row.marketCap()) || !row.sector().isEmpty())
                        .forEach(action));
    }

    public boolean isRevised(LocalDate after, LocalDate through) {
        return own.isRevised(after, through);
    }

    public NavigableMap<Long, LocalDate> revisionsAfter(long known) {
        return own.revisionsAfter(known);
    }

    public long lastSequence() {
        return own.lastSequence();
    }

    public LocalDate reachOf(LocalDate date) {
        return own.reachOf(date);
    }

    public boolean hasReturn(LocalDate date, String instrument) {
        return own.hasReturn(date, instrument);
    }
}
