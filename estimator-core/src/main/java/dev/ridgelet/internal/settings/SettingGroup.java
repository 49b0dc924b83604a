package dev.ridgelet.internal.settings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Settings that belong together, in the order of their declaration. It is filled while its class is initialised. */
public final class SettingGroup {
    private final List<Setting<?>> settings = new ArrayList<>();

    void add(Setting<?> setting) {
        settings.add(setting);
    }

    public List<Setting<?>> all() {
        return Collections.unmodifiableList(settings);
    }

    public boolean contains(Setting<?> setting) {
        return settings.contains(setting);
    }
}
