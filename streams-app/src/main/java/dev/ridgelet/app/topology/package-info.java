/**
 * The Kafka Streams topology: one stage closes each market's days, and the next moves portfolios through them.
 *
 * <p>The processors hold no rules. They move events and state in and out of {@code DayCloser} and {@code Portfolio}.
 * Whatever they keep on the heap is rebuilt from the stores in {@code init}, which Streams calls again after every abort.
 */
@NullMarked
package dev.ridgelet.app.topology;

import org.jspecify.annotations.NullMarked;
