package dev.ridgelet.app.config;

import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.internal.settings.SettingGroup;
import dev.ridgelet.market.Bounds;
import java.time.DateTimeException;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;

/** Every setting of a source: a vendor's topic of daily bars, which the service copies onto a market's log. */
public final class SourceSettings {
    public static final SettingGroup ALL = new SettingGroup();

    public static final Setting<String> TOPIC = Setting.text("topic", "NAME", "")
            .unset("required")
            .must("be the name of a topic", name -> name.matches("[\\w.-]{1,249}"))
            .in(
                    ALL,
                    "The vendor's topic. It must exist, except on the embedded broker. Its keys and partitions do not matter.");

    public static final Setting<String> MARKET = Setting.text("market", "NAME", "")
            .unset("required")
            .in(ALL, "The market that it feeds. A market has one source at most.");

    public static final Setting<String> BARS = Setting.text("bars", "FIELD", "")
            .unset("none")
            .in(ALL, "The field that holds a list of bars. Without it, a message is one bar or a list of them.");

    public static final Setting<String> INSTRUMENT = Setting.text("instrument", "FIELD", "instrument")
            .in(ALL, "The field of a bar that names the instrument. In any field's name, a dot stands for nesting.");

    public static final Setting<String> TIME = Setting.text("time", "FIELD", "time")
            .in(ALL, "The field that holds the bar's [date or time](prices.md#a-vendors-own-topic).");

    public static final Setting<String> CLOSE =
            Setting.text("close", "FIELD", "close").in(ALL, "The field that holds the close, adjusted for nothing.");

    public static final Setting<String> TIME_ZONE = Setting.text("time-zone", "ZONE", "")
            .unset("required")
            .must("be a time zone such as America/New_York or UTC", zone -> parses(() -> ZoneId.of(zone)))
            .in(ALL, "The zone in which a bar's time falls on its trade date. `close-at` is in it too.");

    public static final Setting<Integer> EXPECTED = Setting.integer("expected", "N", 0, 0, Bounds.INSTRUMENTS_PER_DAY)
            .unset("none")
            .in(ALL, "Close a day as soon as this many instruments have a bar.");

    public static final Setting<String> CLOSE_AT = Setting.text("close-at", "HH:MM", "")
            .unset("none")
            .must("be a time of day such as 17:30", time -> parses(() -> LocalTime.parse(time)))
            .in(ALL, "Close a day after this local time, once the topic is quiet and all of it has been copied.");

    public static final Setting<Integer> QUIET_SECONDS = Setting.integer("quiet-seconds", "N", 60, 0, 86_400)
            .in(
                    ALL,
                    "How long the topic must have had no new message for `close-at`. Give 0 for one that is never quiet.");

    static final List<Setting<?>> REQUIRED = List.of(TOPIC, MARKET, TIME_ZONE);

    private SourceSettings() {}

    private static boolean parses(Runnable parse) {
        try {
            parse.run();
            return true;
        } catch (DateTimeException e) {
            return false;
        }
    }
}
