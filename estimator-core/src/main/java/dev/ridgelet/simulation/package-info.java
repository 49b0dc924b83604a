/** Simulated returns from a one-factor model, for demonstrations, tests and the paper's studies. */
@NullMarked
package dev.ridgelet.simulation;

import org.jspecify.annotations.NullMarked;
