package dev.ridgelet.market.internal.closing;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.internal.history.MarketView;
import dev.ridgelet.market.internal.history.ThinDayRule;
import dev.ridgelet.market.internal.pricing.DayMaker;
import java.time.LocalDate;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What would come of closing a market's open dates up to some date.
 *
 * @param lastTradingDay the last of those dates that is whole
 * @param unfinished the dates after that one which are neither whole nor a holiday, each with its notice
 */
record Survey(Optional<LocalDate> lastTradingDay, NavigableMap<LocalDate, Advisory> unfinished) {
    private static final String WAITING =
            " Nothing is rebalanced until the day is sent again, the next trading day closes, or an operator closes or retracts it.";

    static Survey of(NavigableMap<LocalDate, OpenDay> open, MarketView history, double implausibleMove) {
        Optional<LocalDate> last = Optional.empty();
        NavigableMap<LocalDate, Advisory> unfinished = new TreeMap<>();
        ThinDayRule rule = open.isEmpty() ? new ThinDayRule() : history.thinDayRule(open.firstKey());
        for (Map.Entry<LocalDate, OpenDay> entry : open.entrySet()) {
            LocalDate date = entry.getKey();
            OpenDay day = entry.getValue();
            OpenDay.Kind kind = day.kind(rule, implausibleMove);
            switch (kind) {
                case TRADING -> {
                    last = Optional.of(date);
                    unfinished.clear();
                }
                case PARTIAL ->
                    unfinished.put(
                            date,
                            partial(
                                    date,
                                    "has only " + Phrases.count(day.count(), "return") + " against a usual "
                                            + Math.round(rule.usual()) + "."));
                case IMPLAUSIBLE -> unfinished.put(date, implausible(date, day, implausibleMove));
                case HOLIDAY -> {}
            }
            if (kind != OpenDay.Kind.IMPLAUSIBLE && day.count() > 0) {
                rule.addLater(day.count());
            }
        }
        return new Survey(last, unfinished);
    }

    /** Adds a weekday that a close covers, and for which nothing has come. */
    void addEmpty(LocalDate date) {
        unfinished.put(
                date,
                partial(
                        date,
                        "has passed without any returns, and no close had announced it as a holiday. Look for them in the dead letters."));
    }

    private static Advisory partial(LocalDate date, String lack) {
        return new Advisory(Advisory.Code.PARTIAL_DAY, date, date + " " + lack + WAITING);
    }

    static Advisory implausible(LocalDate date, OpenDay day, double implausibleMove) {
        int leaps = day.leapingCloses();
        if (2 * leaps > day.reported()) {
            return new Advisory(
                    Advisory.Code.IMPLAUSIBLE_DAY,
                    date,
                    leaps + " of " + day.reported() + " prices changed more than " + DayMaker.IMPLAUSIBLE_LEAP
                            + "-fold on " + date
                            + ", as if their unit had changed. The day is held out until it is sent again, or splits explain it.");
        }
        return new Advisory(
                Advisory.Code.IMPLAUSIBLE_DAY,
                date,
                day.movedBeyond(implausibleMove) + " of " + day.reported() + " instruments moved by more than "
                        + Phrases.percent(implausibleMove) + " on " + date
                        + ", as if the feed sent percent or prices. The day is held out until it is sent again as decimal returns. If the market really moved so far, raise implausible-move.");
    }
}
