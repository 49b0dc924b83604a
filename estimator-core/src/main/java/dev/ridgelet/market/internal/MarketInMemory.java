package dev.ridgelet.market.internal;

import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.ClosingPrice;
import dev.ridgelet.market.DayCloser;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.MarketClock;
import dev.ridgelet.market.MarketHistory;
import dev.ridgelet.market.MarketUpdate;
import dev.ridgelet.market.Receipt;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Closes one market's days as the service would, and keeps them all. */
public final class MarketInMemory implements OrderlyFeed.Sink {
    private final MarketHistory history = MarketHistory.inMemory();
    private final DayCloser closer;
    private final BiConsumer<Receipt.Refusal, LocalDate> refusals;

    /** @param refusals hears of returns that are past a size limit */
    public MarketInMemory(
            SettingValues settings, Consumer<Advisory> advisories, BiConsumer<Receipt.Refusal, LocalDate> refusals) {
        this.refusals = refusals;
        closer = new DayCloser(settings, MarketClock.START, MarketHistory.inMemory(), new DayCloser.Listener() {
            @Override
            public void update(MarketUpdate update) {
                history.apply(update);
            }

            @Override
            public void advise(Advisory advisory) {
                advisories.accept(advisory);
            }
        });
    }

    @Override
    public void returns(LocalDate date, List<InstrumentReturn> rows) {
        closer.accept(date, rows).refusal().ifPresent(refusal -> refusals.accept(refusal, date));
    }

    @Override
    public void prices(LocalDate date, List<ClosingPrice> prices) {
        closer.acceptPrices(date, prices).refusal().ifPresent(refusal -> refusals.accept(refusal, date));
    }

    @Override
    public void action(InstrumentAction action) {
        closer.acceptAction(action).refusal().ifPresent(refusal -> refusals.accept(refusal, action.exDate()));
    }

    @Override
    public void close(LocalDate date, Optional<LocalDate> nextTradeDate) {
        closer.close(date, nextTradeDate);
    }

    @Override
    public void confirmClose(LocalDate date, Optional<LocalDate> nextTradeDate) {
        closer.confirmClose(date, nextTradeDate);
    }

    public MarketHistory history() {
        return history;
    }
}
