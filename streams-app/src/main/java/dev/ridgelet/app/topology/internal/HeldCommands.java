package dev.ridgelet.app.topology.internal;

import dev.ridgelet.app.topology.store.StoredKind;
import dev.ridgelet.app.topology.store.ValueStore;
import dev.ridgelet.app.topology.store.internal.HeldCommand;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The commands that wait for returns. Kafka keeps no order between two topics: their leaders answer at their own pace, and their
 * timestamps come from different clocks. So the sender says which return was the last before its command.
 */
public final class HeldCommands {
    private final ValueStore store;

    /** By their keys, which sort in the order of arrival. */
    private final Map<String, HeldCommand> held = new TreeMap<>();

    public HeldCommands(ValueStore store) {
        this.store = store;
        store.scan(StoredKind.HELD.key(""), (key, value) -> held.put(key, HeldCommand.fromBytes(value)));
    }

    /** Takes a command, with its own offset. */
    public void hold(HeldCommand command, long offset) {
        String key = StoredKind.HELD.key(String.format(Locale.ROOT, "%019d", offset));
        held.put(key, command);
        store.put(key, command.toBytes());
    }

    public boolean isEmpty() {
        return held.isEmpty();
    }

    public boolean has(Predicate<HeldCommand> isWanted) {
        return held.values().stream().anyMatch(isWanted);
    }

    /** Ends the wait of some, and passes them on in their order. */
    public void release(Predicate<HeldCommand> isWanted, Consumer<HeldCommand> listener) {
        for (var entries = held.entrySet().iterator(); entries.hasNext(); ) {
            Map.Entry<String, HeldCommand> entry = entries.next();
            HeldCommand next = entry.getValue();
            if (isWanted.test(next)) {
                store.delete(entry.getKey());
                entries.remove();
                listener.accept(next);
            }
        }
    }
}
