package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Cash;
import dev.ridgelet.internal.Internal;
import dev.ridgelet.portfolio.internal.book.Price;
import dev.ridgelet.portfolio.internal.book.Report;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** Takes a portfolio's reports of positions. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public final class Bookkeeper {
    private final Portfolio portfolio;

    public record Stake(Instrument instrument, double quantity, double price) {
        public double value() {
            return quantity * price;
        }
    }

    public Bookkeeper(Portfolio portfolio) {
        this.portfolio = portfolio;
    }

    public static boolean isFar(double ratio) {
        return Price.isFar(ratio);
    }

    public Outcome take(String reportId, LocalDate date, List<Stake> stakes, double cash) {
        return portfolio.own.take(
                reportId,
                date,
                stakes.stream()
                        .map(one -> new Report.Stake(one.instrument, one.quantity, one.price))
                        .toList(),
                Cash.of(cash),
                Optional.empty());
    }

    public Optional<Reconciliation> reconciliation() {
        return portfolio.own.books().reconciliation();
    }

    public Optional<Reconciliation> reconciliationOfLastDay() {
        return portfolio.own.books().reconciliationOfLastDay();
    }
}
