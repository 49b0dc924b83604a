/**
 * How a setting is declared. Not API.
 *
 * <p>A {@link dev.ridgelet.internal.settings.Setting} holds everything about one setting. The configuration file, the
 * flags, their help, the reference page and the settings in a weights event are all made from those declarations.
 */
@NullMarked
package dev.ridgelet.internal.settings;

import org.jspecify.annotations.NullMarked;
