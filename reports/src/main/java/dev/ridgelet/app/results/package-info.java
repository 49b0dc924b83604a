/** What a run gave: its events, the figures that sum them up, and the files that hold them. */
@NullMarked
package dev.ridgelet.app.results;

import org.jspecify.annotations.NullMarked;
