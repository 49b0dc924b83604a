/**
 * One rebalance. A {@link dev.ridgelet.portfolio.internal.rebalance.DueRebalance} gathers its window. It is then selected,
 * allocated and reviewed, each by the class of that name.
 */
@NullMarked
package dev.ridgelet.portfolio.internal.rebalance;

import org.jspecify.annotations.NullMarked;
