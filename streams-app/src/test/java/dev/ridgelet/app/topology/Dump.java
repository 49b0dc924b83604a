package dev.ridgelet.app.topology;

import java.util.ArrayList;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.WindowStore;

/** A rig's state as text, which is the form of the released fixtures. */
record Dump(
        Map<String, KeyValueStore<String, byte[]>> keyValueStores,
        Map<String, WindowStore<String, byte[]>> windowStores,
        Deque<KeyValue<String, byte[]>> updates) {
    /** Every stored entry as store, key, window and value, separated by tabs. */
    List<String> lines() {
        List<String> lines = new ArrayList<>();
        Base64.Encoder text = Base64.getEncoder();
        keyValueStores.forEach((name, store) -> {
            try (var entries = store.all()) {
                entries.forEachRemaining(
                        entry -> lines.add(String.join("\t", name, entry.key, "", text.encodeToString(entry.value))));
            }
        });
        windowStores.forEach((name, store) -> {
            try (var entries = store.all()) {
                entries.forEachRemaining(entry -> lines.add(String.join(
                        "\t",
                        name,
                        entry.key.key(),
                        "" + entry.key.window().start(),
                        text.encodeToString(entry.value))));
            }
        });
        updates.forEach(
                update -> lines.add(String.join("\t", "update", update.key, "", text.encodeToString(update.value))));
        return lines;
    }

    /** The reverse of {@link #lines}. */
    void load(List<String> lines) {
        updates.clear();
        for (String line : lines) {
            String[] parts = line.split("\t", -1);
            byte[] value = Base64.getDecoder().decode(parts[3]);
            if (parts[0].equals("update")) {
                updates.add(KeyValue.pair(parts[1], value));
            } else if (parts[2].isEmpty()) {
                keyValueStores.get(parts[0]).put(parts[1], value);
            } else {
                windowStores.get(parts[0]).put(parts[1], value, Long.parseLong(parts[2]));
            }
        }
    }
}
