/**
 * From one market's feed to its trading days.
 *
 * <p>A {@link dev.ridgelet.market.DayCloser} gathers returns into dates and decides when each is complete. It emits
 * {@link dev.ridgelet.market.MarketUpdate}s, which a {@link dev.ridgelet.market.MarketHistory} keeps. A
 * {@link dev.ridgelet.market.MarketView} reads that history as it was known at some point of the feed, so a reader gets
 * the same answer however far behind the feed it runs.
 */
@NullMarked
package dev.ridgelet.market;

import org.jspecify.annotations.NullMarked;
