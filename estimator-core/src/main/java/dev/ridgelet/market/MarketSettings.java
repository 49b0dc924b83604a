package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.internal.settings.SettingGroup;

/** Every setting of a market, each declared once. Not for new use. */
@Internal
public final class MarketSettings {
    public static final SettingGroup ALL = new SettingGroup();

    public static final Setting<Double> IMPLAUSIBLE_MOVE = Setting.number(
                    "implausible-move", "SIZE", DayCloser.IMPLAUSIBLE_MOVE)
            .must("be above 0", move -> move > 0)
            .in(
                    ALL,
                    "A day on which most instruments move by more than this is [held out](glossary.md). Raise it for a volatile market, such as cryptocurrencies.");

    public static final Setting<Integer> MAX_HOLIDAY_DAYS = Setting.integer("max-holiday-days", "N", 3, 1, 30)
            .in(
                    ALL,
                    "How many weekdays of one week or month a feed's `nextTradeDate` may skip and [still be believed](feeds.md#when-ridgelet-has-doubts). Raise it for a market with longer holidays.");

    private MarketSettings() {}
}
