/** When a market's open dates are whole, and enter its history. Start at {@link dev.ridgelet.market.internal.closing.DayCloser}. */
@NullMarked
package dev.ridgelet.market.internal.closing;

import org.jspecify.annotations.NullMarked;
