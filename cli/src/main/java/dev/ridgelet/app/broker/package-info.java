/** The Kafka broker that runs inside this process, for the demo, a replay and a service on one machine. */
@NullMarked
package dev.ridgelet.app.broker;

import org.jspecify.annotations.NullMarked;
