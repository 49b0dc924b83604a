/**
 * Kafka serializers for the events in {@code dev.ridgelet.events}.
 *
 * <p>With no settings they use Avro's single-object encoding, which needs no registry. These client settings switch them
 * to a Confluent-compatible schema registry:
 *
 * <ul>
 *   <li>{@code schema.registry.url}
 *   <li>{@code basic.auth.user.info}: {@code user:password}
 *   <li>{@code auto.register.schemas}: {@code true} by default
 *   <li>{@code schema.registry.retry.ms}: how long an outage is waited out; 60,000 by default
 * </ul>
 */
@NullMarked
package dev.ridgelet.serde;

import org.jspecify.annotations.NullMarked;
