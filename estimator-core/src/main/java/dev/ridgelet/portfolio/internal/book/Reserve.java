package dev.ridgelet.portfolio.internal.book;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.time.LocalDate;
import java.util.Optional;
import java.util.function.DoublePredicate;

/**
 * Cash that is kept out of the portfolio, for a withdrawal.
 *
 * @param mayBePaid the date of a report that has lost about this much, and has declared no flow for it
 */
public record Reserve(double amount, Optional<LocalDate> mayBePaid) {
    static final Reserve NONE = new Reserve(0, Optional.empty());

    /** How much of the reserve a report with this flow has ended in all. A report that is sent again ends no more of it. */
    double releasedBy(double flow, Optional<Report> replaced) {
        double paid = Math.max(0, -flow);
        double paidBefore = replaced.map(report -> Math.max(0, -report.flow())).orElse(0.0);
        double released = replaced.map(Report::released).orElse(0.0);
        return paid > paidBefore ? released + Math.min(amount, paid - paidBefore) : Math.min(released, paid);
    }

    Reserve after(Report report, Optional<Report> replaced, DoublePredicate mayHavePaid) {
        double left = amount + replaced.map(Report::released).orElse(0.0) - report.released();

        // Less than a cent is only the rounding of doubles.
        return left < 0.005
                ? NONE
                : new Reserve(
                        left,
                        mayBePaid
                                .filter(date -> !date.equals(report.reportDate()) && report.released() == 0)
                                .or(() -> Optional.of(report.reportDate()).filter(any -> mayHavePaid.test(left))));
    }

    /** Sentences, if orders might raise the cash a second time. */
    public Optional<String> doubt() {
        return mayBePaid.map(
                date -> "The reserve of " + Phrases.money(amount) + " may have been paid out, since the report of "
                        + date
                        + " has lost value and declares no such flow. If so, send it again with --flow. If not, run 'ridgelet reserve' again.");
    }

    void writeTo(StoredWriter out) {
        out.writeDouble(amount);
        out.writeOptional(mayBePaid, out::writeDate);
    }

    static Reserve readFrom(StoredReader in) {
        return new Reserve(in.readDouble(), in.readOptional(in::readDate));
    }
}
