/** An operator's commands to a portfolio. */
@NullMarked
package dev.ridgelet.portfolio.internal.controls;

import org.jspecify.annotations.NullMarked;
