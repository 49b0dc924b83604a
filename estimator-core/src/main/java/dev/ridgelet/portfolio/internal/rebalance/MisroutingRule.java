package dev.ridgelet.portfolio.internal.rebalance;

import dev.ridgelet.portfolio.Decision;
import dev.ridgelet.portfolio.Mandate;
import java.time.LocalDate;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Function;

/**
 * A return that came on the wrong partition was not used, so its date may hold only part of the market. A rebalance whose
 * window has such a date is withheld, unless that return has since been sent again.
 */
public final class MisroutingRule {
    private MisroutingRule() {}

    /**
     * The decision to withhold the rebalance that the portfolio has just found due; empty if it may go ahead.
     *
     * @param log for a market, the first instrument of each date that came on the wrong partition
     */
    public static Optional<Decision> withhold(DueRebalance due, Function<String, NavigableMap<LocalDate, String>> log) {
        Mandate mandate = due.inputs().mandate();
        for (String market : due.feeds()) {
            // A lost day at the end of the period would have been the lead market's last trading day.
            LocalDate to = market.equals(mandate.lead()) ? due.periodEnd() : due.asOf();
            for (var lost :
                    log.apply(market).subMap(due.windowStart(), true, to, true).entrySet()) {
                if (!due.hasReturn(market, lost.getKey(), lost.getValue())) {
                    return Optional.of(due.withhold("part of " + market + " came on the wrong partition, such as "
                            + lost.getValue() + " on " + lost.getKey() + ", and was not sent again in time"));
                }
            }
        }
        return Optional.empty();
    }
}
