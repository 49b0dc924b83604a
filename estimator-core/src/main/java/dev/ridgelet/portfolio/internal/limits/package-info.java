/** What a portfolio may hold: a list of small {@link dev.ridgelet.portfolio.internal.limits.Limit}s over facts, and an operator's restrictions. */
@NullMarked
package dev.ridgelet.portfolio.internal.limits;

import org.jspecify.annotations.NullMarked;
