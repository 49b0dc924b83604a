/**
 * Users' files.
 *
 * <p>{@link dev.ridgelet.app.files.PanelReader} turns a download of returns or prices into a
 * {@link dev.ridgelet.app.files.Panel}, and {@link dev.ridgelet.app.files.InstrumentList} reads a list such as holdings.
 * The subpackages are layers, each built on those before it: {@code source}, {@code cell}, {@code sheet}, {@code layout}
 * and {@code series}. Each layer refuses what it cannot tell for certain.
 */
@NullMarked
package dev.ridgelet.app.files;

import org.jspecify.annotations.NullMarked;
