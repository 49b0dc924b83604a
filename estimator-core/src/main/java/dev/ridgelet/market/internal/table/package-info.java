/**
 * What is known of instruments: a {@link dev.ridgelet.market.internal.table.Table} of named columns over a numbered list of
 * them. Returns, closes and facts are all columns, so they come in, are journalled and are stored in one way.
 */
@NullMarked
package dev.ridgelet.market.internal.table;

import org.jspecify.annotations.NullMarked;
