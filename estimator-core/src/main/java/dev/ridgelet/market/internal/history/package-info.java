/**
 * A market's closed days and facts, with every version that corrections have given them. A
 * {@link dev.ridgelet.market.internal.history.MarketView} reads them as they were known at some point of the feed, so a
 * reader gets the same answer however far behind the feed it runs.
 */
@NullMarked
package dev.ridgelet.market.internal.history;

import org.jspecify.annotations.NullMarked;
