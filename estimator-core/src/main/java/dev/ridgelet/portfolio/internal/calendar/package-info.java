/** Where a portfolio stands in its markets' feeds and in its schedule, and its markets' returns on the lead market's days. */
@NullMarked
package dev.ridgelet.portfolio.internal.calendar;

import org.jspecify.annotations.NullMarked;
