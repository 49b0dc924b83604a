/**
 * Users' files.
 *
 * <p>{@link dev.ridgelet.app.files.PanelReader} turns a download of returns or prices into a
 * {@link dev.ridgelet.app.files.Panel}. It works in layers: bytes ({@code Source}), cells ({@code Sheet}), the meaning of
 * columns ({@code Layout}), dated numbers ({@code TableScan}), and their unit ({@code KindDetector}). Each layer refuses
 * what it cannot tell for certain.
 */
@NullMarked
package dev.ridgelet.app.files;

import org.jspecify.annotations.NullMarked;
