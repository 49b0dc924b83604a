package dev.ridgelet.market;

/** What the returns of a date make it. */
enum DayKind {
    TRADING,

    /** Thin, with under a tenth of the usual returns: a few strays on a day when the market was shut. */
    HOLIDAY,

    /** Thin, but with too many returns to be a holiday. Most likely the rest were lost. */
    PARTIAL,

    /** Most instruments moved too far, as if the feed sent percent or prices. */
    IMPLAUSIBLE;

    private static final int ROWS_TO_JUDGE_A_THIN_DATE = 5;

    static DayKind of(OpenDay day, ThinDayRule rule, double implausibleMove) {
        int moved = day.movedBeyond(implausibleMove);
        int reported = day.reported();
        if (moved >= 2 && 2 * moved > reported && (reported >= ROWS_TO_JUDGE_A_THIN_DATE || !rule.isThin(reported))) {
            return IMPLAUSIBLE;
        }
        if (day.count() > 0 && !rule.isThin(day.count())) {
            return TRADING;
        }
        return 10 * reported < rule.usual() ? HOLIDAY : PARTIAL;
    }
}
