/** Rules for making a feed out of other data. Not API. */
@NullMarked
package dev.ridgelet.market.internal;

import org.jspecify.annotations.NullMarked;
