/** Translation between the Avro events, their JSON forms, and the types of the rules. */
@NullMarked
package dev.ridgelet.app.events;

import org.jspecify.annotations.NullMarked;
