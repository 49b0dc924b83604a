/** Each instrument's dated numbers, and whether they are decimals, percent or prices. */
@NullMarked
package dev.ridgelet.app.files.series;

import org.jspecify.annotations.NullMarked;
