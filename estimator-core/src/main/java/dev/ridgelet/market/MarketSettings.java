package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.internal.settings.SettingGroup;

/** Every setting of a market, each declared once. Not for new use. */
@Internal
public final class MarketSettings {
    public static final SettingGroup ALL = new SettingGroup();

    /** The move that most of a market cannot make in a day. On 19 October 1987 the S&amp;P 500 lost 20%. */
    static final double USUAL_IMPLAUSIBLE_MOVE = 0.25;

    public static final Setting<Double> IMPLAUSIBLE_MOVE = Setting.number(
                    "implausible-move", "SIZE", USUAL_IMPLAUSIBLE_MOVE)
            .must("be above 0", move -> move > 0)
            .in(
                    ALL,
                    "A day on which most of the returns that a feed sends are larger than this is [held out](glossary.md). Raise it for a volatile market, such as cryptocurrencies.");

    public static final Setting<Integer> MAX_HOLIDAY_DAYS = Setting.integer("max-holiday-days", "N", 3, 1, 30)
            .in(
                    ALL,
                    "How many weekdays of one week or month a feed's `nextTradeDate` may skip and [still be believed](feeds.md#when-ridgelet-has-doubts). Raise it for a market with longer holidays.");

    /** What becomes of a move that looks like a fault of the feed. */
    public enum SuspectMoves {
        WARN,
        HOLD
    }

    public static final Setting<SuspectMoves> SUSPECT_MOVES = Setting.choice("suspect-moves", "RULE", SuspectMoves.WARN)
            .in(
                    ALL,
                    "A move that looks like a split, a change of unit or a bad price always raises a notice. With `hold` it is also [held out, and its instrument is not traded](prices.md#suspect-moves).");

    /** No user writes these. They follow from the market's source. */
    private static final SettingGroup OF_SOURCE = new SettingGroup();

    public static final Setting<Boolean> UNORDERED = Setting.onOff("unordered", false)
            .in(OF_SOURCE, "Dates come in any order, so a later one closes no earlier one.");

    public static final Setting<Integer> EXPECTED = Setting.integer("expected", "N", 0)
            .in(
                    OF_SOURCE,
                    "In such a market, a day closes when this many instruments have reported; never if it is 0.");

    private MarketSettings() {}
}
