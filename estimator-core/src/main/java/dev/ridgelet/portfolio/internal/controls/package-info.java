/** A portfolio as its desk meets it: an operator's commands, and the book that orders are made from. */
@NullMarked
package dev.ridgelet.portfolio.internal.controls;

import org.jspecify.annotations.NullMarked;
