/** Topics and plain clients. */
@NullMarked
package dev.ridgelet.app.kafka;

import org.jspecify.annotations.NullMarked;
