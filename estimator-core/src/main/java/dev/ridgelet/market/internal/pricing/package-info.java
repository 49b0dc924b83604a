/** From what a feed has sent for a date, and the corporate actions up to it, to that date's returns. */
@NullMarked
package dev.ridgelet.market.internal.pricing;

import org.jspecify.annotations.NullMarked;
