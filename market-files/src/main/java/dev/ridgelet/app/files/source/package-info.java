/** The bytes and the text of a file, and what the user has said about how to read it. */
@NullMarked
package dev.ridgelet.app.files.source;

import org.jspecify.annotations.NullMarked;
