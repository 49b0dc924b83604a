/** Writing: CSV in which text stays text, and a lock on a folder. */
@NullMarked
package dev.ridgelet.app.files.output;

import org.jspecify.annotations.NullMarked;
