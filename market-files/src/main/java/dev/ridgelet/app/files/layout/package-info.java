/** What the columns of a table mean, judged by its top rows. */
@NullMarked
package dev.ridgelet.app.files.layout;

import org.jspecify.annotations.NullMarked;
