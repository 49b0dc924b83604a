/**
 * The Ridgelet program. Its interface is its commands, settings, topics, metrics and routes: no class here or in the
 * packages below is API.
 */
@NullMarked
package dev.ridgelet.app;

import org.jspecify.annotations.NullMarked;
