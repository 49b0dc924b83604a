package dev.ridgelet.market.internal.feed;

import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.pricing.ActionBook;
import java.util.List;

/** A reader's copy of a market's corporate actions. Its history has them only once their dates have closed. Not thread-safe. */
public final class Announcements {
    /** How far past the last close they are looked at. */
    private static final int DAYS_AHEAD = 45;

    private final ActionBook actions = new ActionBook();

    /** Takes or withdraws an action. */
    public void put(InstrumentAction action) {
        actions.put(action);
    }

    /** Those that the history does not have yet, in the order in which they are going to be carried out. */
    public List<Adjustment> after(MarketHistory history) {
        return actions.announced(history.latest(), history.completeThrough().plusDays(DAYS_AHEAD));
    }
}
