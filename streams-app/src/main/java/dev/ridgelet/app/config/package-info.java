/** The YAML configuration. Each {@code Setting} states its name, default, check and description once. */
@NullMarked
package dev.ridgelet.app.config;

import org.jspecify.annotations.NullMarked;
