package dev.ridgelet.internal.settings;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** A value for every setting: the one that was set, or else its default. Immutable. */
public final class SettingValues {
    public static final SettingValues DEFAULTS = new SettingValues(Map.of());

    private final Map<Setting<?>, Object> values;

    private SettingValues(Map<Setting<?>, Object> values) {
        this.values = values;
    }

    @SuppressWarnings("unchecked") // A setting is only ever stored with a value of its own type.
    public <T> T get(Setting<T> setting) {
        return (T) values.getOrDefault(setting, setting.byDefault());
    }

    public boolean isSet(Setting<?> setting) {
        return values.containsKey(setting);
    }

    /** Throws {@link IllegalArgumentException} if the value fails the setting's check. */
    public <T> SettingValues with(Setting<T> setting, T value) {
        return withUnchecked(setting, setting.checked(value));
    }

    /** For a released method that took any value. */
    public <T> SettingValues withUnchecked(Setting<T> setting, T value) {
        Map<Setting<?>, Object> changed = new HashMap<>(values);
        changed.put(setting, value);
        return new SettingValues(changed);
    }

    /** Reads, checks and sets a user's value. */
    public <T> SettingValues read(Setting<T> setting, Written written) {
        return with(setting, setting.read(written));
    }

    /** What a weights event says of a group's settings, sorted by name. */
    public Map<String, String> recorded(SettingGroup group) {
        Map<String, String> settings = new TreeMap<>();
        group.all().forEach(setting -> record(setting, settings));
        return settings;
    }

    private <T> void record(Setting<T> setting, Map<String, String> settings) {
        setting.record(get(setting), settings);
    }
}
