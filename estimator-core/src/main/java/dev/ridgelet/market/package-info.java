/**
 * The values that describe a market: an {@link dev.ridgelet.market.InstrumentReturn} goes in, and an
 * {@link dev.ridgelet.market.Advisory} comes out. The rest is not for new use.
 */
@NullMarked
package dev.ridgelet.market;

import org.jspecify.annotations.NullMarked;
