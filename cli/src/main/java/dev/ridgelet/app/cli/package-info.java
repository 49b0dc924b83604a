/** The commands. Results go to standard output, and everything else to standard error. */
@NullMarked
package dev.ridgelet.app.cli;

import org.jspecify.annotations.NullMarked;
