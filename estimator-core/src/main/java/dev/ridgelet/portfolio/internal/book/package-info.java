/**
 * What a portfolio holds. {@link dev.ridgelet.portfolio.internal.book.Holdings} are weights that drift. The model book has
 * those of the last rebalance, and the reported book those of a desk's latest report. The
 * {@link dev.ridgelet.portfolio.internal.book.Bookkeeper} keeps both.
 */
@NullMarked
package dev.ridgelet.portfolio.internal.book;

import org.jspecify.annotations.NullMarked;
