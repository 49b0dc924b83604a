package dev.ridgelet.app.topology;

import dev.ridgelet.app.results.LastRebalance;
import dev.ridgelet.app.results.RebalanceSummary;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Reconciliation;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.book.BookDay;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Where one portfolio stands.
 *
 * @param through the last closed date of the lead market that it has dealt with
 * @param waitingFor the market that must move first; empty while it is estimating or catching up
 * @param nextPeriodEnd the last calendar day of the period whose rebalance comes next
 * @param skipped whether the last rebalance that fell due gave no weights
 * @param days the latest, oldest first
 * @param notices the latest, oldest first
 * @param rebalances the latest that were published, oldest first
 * @param reconciliation of the latest report of positions; empty if it follows none
 * @param book empty until this instance has published one
 */
public record PortfolioStatus(
        Mandate mandate,
        Optional<LocalDate> through,
        Optional<String> waitingFor,
        Optional<LocalDate> nextPeriodEnd,
        boolean skipped,
        Optional<LastRebalance> last,
        List<DailyRisk> days,
        List<Notice> notices,
        List<RebalanceSummary> rebalances,
        Operated operated,
        Optional<Reconciliation> reconciliation,
        Optional<Book> book) {

    /** The book as it was last published, with its latest days. */
    public record Book(PortfolioBook event, List<BookDay> days) {}

    /**
     * What operators have done to the portfolio, and what it waits for from them.
     *
     * @param proposal the id of the weights that wait for approval
     * @param commands the latest answers, oldest first
     */
    public record Operated(
            boolean paused,
            Optional<String> proposal,
            Map<Instrument, Restriction> restrictions,
            List<CommandAnswer> commands) {}

    public Optional<DailyRisk> lastDay() {
        return days.isEmpty() ? Optional.empty() : Optional.of(days.get(days.size() - 1));
    }
}
