package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import java.time.LocalDate;

/** How far a market's feed has got. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public record MarketClock(
        LocalDate closedThrough, LocalDate completeThrough, boolean tradesSaturdays, boolean tradesSundays) {
    public static final MarketClock START = new MarketClock(MarketHistory.NEVER, MarketHistory.NEVER, false, false);
}
