/** Rows of cells, from delimited text or a workbook. */
@NullMarked
package dev.ridgelet.app.files.sheet;

import org.jspecify.annotations.NullMarked;
