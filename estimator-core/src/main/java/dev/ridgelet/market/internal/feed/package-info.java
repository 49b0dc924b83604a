/** Makes a feed out of a market's past, and closes its days with no service. */
@NullMarked
package dev.ridgelet.market.internal.feed;

import org.jspecify.annotations.NullMarked;
