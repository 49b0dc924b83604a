package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Phrases;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a rebalance would give up for want of good data.
 *
 * @param share the part of the book's gross exposure that it would close. For an empty book, it is the part of the
 *     instruments that it would leave out.
 */
record ForcedExits(double share, Map<Instrument, Exclusion> reasons, boolean ofEmptyBook) {
    static ForcedExits of(
            Map<Instrument, Double> held, List<Instrument> candidates, Map<Instrument, Exclusion> exclusions) {
        Map<Instrument, Double> stakes = new LinkedHashMap<>(held);
        if (held.isEmpty()) {
            candidates.stream()
                    .filter(instrument -> exclusions.get(instrument) != Exclusion.BY_LIST)
                    .forEach(instrument -> stakes.put(instrument, 1.0));
        }
        Map<Instrument, Exclusion> reasons = new HashMap<>();
        double gross = 0;
        double leaving = 0;
        for (Map.Entry<Instrument, Double> stake : stakes.entrySet()) {
            Exclusion reason = exclusions.get(stake.getKey());
            gross += Math.abs(stake.getValue());
            if (reason != null && reason.isForced()) {
                reasons.put(stake.getKey(), reason);
                leaving += Math.abs(stake.getValue());
            }
        }
        return new ForcedExits(gross > 0 ? leaving / gross : 0, reasons, held.isEmpty());
    }

    @Override
    public String toString() {
        return Phrases.percent(share)
                + (ofEmptyBook
                        ? " of the instruments are not eligible"
                        : " of the gross exposure is in holdings that are no longer eligible")
                + RebalanceReview.tally(reasons);
    }
}
