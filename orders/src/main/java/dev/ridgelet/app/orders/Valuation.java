package dev.ridgelet.app.orders;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/**
 * What a book is worth.
 *
 * @param cash what may be spent; negative if it is borrowed
 * @param priced the net value of the holdings that have a price
 * @param unpriced that of the others, as far as it can be told
 * @param isCashAssumed whether the cash could not be told from the holdings without a price, and was taken to be 0
 */
record Valuation(double value, double cash, double priced, double unpriced, boolean isCashAssumed) {
    static Valuation of(Book book, List<Line> lines) {
        double priced = Line.sum(lines, line -> line.worth(line.held()));
        double share = shareOfUnpriced(lines);
        Optional<Double> cash = book.cash().map(BigDecimal::doubleValue);
        double value =
                book.value().map(BigDecimal::doubleValue).orElseGet(() -> (priced + cash.orElseThrow()) / (1 - share));
        if (!(value > 0 && Double.isFinite(value))) {
            throw new BadInputException(book.holdings().quantities().source() + ": the holdings and the cash are worth "
                    + Phrases.money(value) + " in all, which must be positive");
        }
        double rest = value - priced;
        if (cash.isPresent()) {
            double unpriced = share * value;
            return new Valuation(value, Math.min(cash.get(), rest - unpriced), priced, unpriced, false);
        }
        // Whatever the prices do not explain may be those holdings, and then it must not be spent.
        boolean mayBeHeld = lines.stream()
                .anyMatch(line -> line.price().isEmpty() && line.held().signum() * rest > 0);
        return mayBeHeld ? new Valuation(value, 0, priced, rest, true) : new Valuation(value, rest, priced, 0, false);
    }

    /** By the weights event. */
    static double shareOfUnpriced(List<Line> lines) {
        return lines.stream()
                .filter(Line::isUnpriced)
                .mapToDouble(Line::previous)
                .sum();
    }

    /** Each line's weight now. The holdings without a price share their value as the weights event has it, or else equally. */
    double[] weights(List<Line> lines) {
        double share = shareOfUnpriced(lines);
        long count = lines.stream().filter(Line::isUnpriced).count();
        return lines.stream()
                .mapToDouble(line -> line.isUnpriced()
                        ? unpriced / value * (share == 0 ? 1.0 / count : line.previous() / share)
                        : line.worth(line.held()) / value)
                .toArray();
    }
}
