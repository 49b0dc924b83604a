package dev.ridgelet.portfolio.internal.rebalance;

import dev.ridgelet.portfolio.Decision;
import dev.ridgelet.portfolio.Mandate;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/**
 * A return that came on the wrong partition was not used, so its date may hold only part of the market. A rebalance whose
 * window has such a date is withheld, unless that return has since been sent again.
 */
public final class MisroutingRule {
    /** The first return of a date that came on the wrong partition. */
    public record Lost(LocalDate date, String instrument) {}

    /** Where the lost returns are kept. */
    public interface Log {
        /** Both dates are included. */
        List<Lost> between(String market, LocalDate from, LocalDate to);
    }

    private MisroutingRule() {}

    /** The decision to withhold the rebalance that the portfolio has just found due; empty if it may go ahead. */
    public static Optional<Decision> withhold(DueRebalance due, Log log) {
        Mandate mandate = due.inputs().mandate();
        for (String market : mandate.markets()) {
            // A lost day at the end of the period would have been the lead market's last trading day.
            LocalDate to = market.equals(mandate.lead()) ? due.periodEnd() : due.asOf();
            for (Lost lost : log.between(market, due.windowStart(), to)) {
                if (!due.hasReturn(market, lost.date, lost.instrument)) {
                    return Optional.of(due.withhold("part of " + market + " came on the wrong partition, such as "
                            + lost.instrument + " on " + lost.date + ", and was not sent again in time"));
                }
            }
        }
        return Optional.empty();
    }
}
