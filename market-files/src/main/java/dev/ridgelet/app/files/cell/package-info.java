/** The number or the date in a cell. A whole file decides what an ambiguous one means. */
@NullMarked
package dev.ridgelet.app.files.cell;

import org.jspecify.annotations.NullMarked;
