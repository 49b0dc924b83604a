package dev.ridgelet.market.internal.history;

import java.time.LocalDate;
import java.util.Optional;

/**
 * One step of a market's feed.
 *
 * @param table a date that is newly closed, corrected or emptied, or a fact, if there is one
 * @param completeThrough the date up to which no more trading days are expected. It falls only in a retraction.
 * @param isRetraction whether an operator has withdrawn a date. Every reader must then be told, since the clock may have gone back.
 */
public record MarketUpdate(Optional<DatedTable> table, LocalDate completeThrough, boolean isRetraction) {
    public static MarketUpdate of(DatedTable table, LocalDate completeThrough) {
        return new MarketUpdate(Optional.of(table), completeThrough, false);
    }
}
