package dev.ridgelet.app.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * One setting.
 *
 * @param name dots stand for nesting
 * @param fallback the default, in words for the reference
 * @param apply checks a value and writes it into a draft
 */
record Setting<D>(String name, String fallback, String description, BiConsumer<D, Value> apply) {

    /** Applies every entry of a YAML mapping, in the order in which the settings are declared. */
    static <D> void applyAll(List<Setting<D>> settings, Value section, D draft) {
        Map<String, Value> given = new HashMap<>();
        collect(settings.stream().map(Setting::name).toList(), "", section, given);
        for (Setting<D> setting : settings) {
            Value value = given.get(setting.name);
            if (value != null) {
                value.checking(() -> setting.apply.accept(draft, value));
            }
        }
    }

    private static void collect(List<String> names, String prefix, Value section, Map<String, Value> given) {
        section.entries().forEach((key, value) -> {
            String name = prefix + key;
            if (names.contains(name)) {
                if (given.put(name, value) != null) {
                    throw value.error("is given twice");
                }
            } else if (names.stream().anyMatch(known -> known.startsWith(name + "."))) {
                collect(names, name + ".", value, given);
            } else {
                throw value.unknown(
                        name,
                        names.stream()
                                .flatMap(known -> Stream.of(known, known.replaceFirst("\\..*", "")))
                                .toList());
            }
        });
    }
}
