package dev.ridgelet.app.events;

import java.util.List;

/** What a processor forwards: an {@link OutputEvent} to publish, or a message for the shards. */
public interface Forwarded {
    /** Itself if it is of this type, and otherwise nothing. */
    default <T extends Forwarded> List<T> only(Class<T> type) {
        return type.isInstance(this) ? List.of(type.cast(this)) : List.of();
    }
}
