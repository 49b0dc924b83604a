/** The service's own settings, and the YAML file that gives them with those of its markets and portfolios. */
@NullMarked
package dev.ridgelet.app.config;

import org.jspecify.annotations.NullMarked;
