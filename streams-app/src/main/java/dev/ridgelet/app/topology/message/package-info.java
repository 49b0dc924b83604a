/** What the processors forward: messages for the shards, and events for the output topics. */
@NullMarked
package dev.ridgelet.app.topology.message;

import org.jspecify.annotations.NullMarked;
