package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Phrases;
import java.util.HashMap;
import java.util.Map;

/**
 * The holdings that a rebalance would close for want of good data.
 *
 * @param share their part of the book's gross exposure
 */
record ForcedExits(double share, Map<Instrument, Exclusion> reasons) {

    static ForcedExits of(Map<Instrument, Double> held, Map<Instrument, Exclusion> exclusions) {
        Map<Instrument, Exclusion> reasons = new HashMap<>();
        double gross = 0;
        double leaving = 0;
        for (Map.Entry<Instrument, Double> holding : held.entrySet()) {
            Exclusion reason = exclusions.get(holding.getKey());
            gross += Math.abs(holding.getValue());
            if (reason != null && reason.isForced()) {
                reasons.put(holding.getKey(), reason);
                leaving += Math.abs(holding.getValue());
            }
        }
        return new ForcedExits(gross > 0 ? leaving / gross : 0, reasons);
    }

    @Override
    public String toString() {
        return Phrases.percent(share) + " of the gross exposure is in holdings that are no longer eligible"
                + RebalanceReview.tally(reasons);
    }
}
