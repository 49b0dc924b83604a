/** Volatility, tail risk and drawdown, from a book's daily returns. */
@NullMarked
package dev.ridgelet.portfolio.internal.risk;

import org.jspecify.annotations.NullMarked;
