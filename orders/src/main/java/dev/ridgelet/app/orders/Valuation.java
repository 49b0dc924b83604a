package dev.ridgelet.app.orders;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/**
 * What a book is worth.
 *
 * @param reserve the part of the value, and of the cash, that is kept for a withdrawal
 * @param cash negative if it is borrowed
 * @param priced the net value of the holdings that have a price
 * @param unpriced that of the others, as far as it can be told
 * @param isCashAssumed whether the cash could not be told from the holdings without a price, and was taken to be 0
 */
record Valuation(double value, double reserve, double cash, double priced, double unpriced, boolean isCashAssumed) {
    static Valuation of(Book book, List<Line> lines) {
        double priced = Line.sum(lines, line -> line.worth(line.held()));
        double share = shareOfUnpriced(lines);
        Optional<Double> cash = book.cash().map(book::worth);
        double value =
                book.value().map(BigDecimal::doubleValue).orElseGet(() -> (priced + cash.orElseThrow()) / (1 - share));
        if (!(value > 0 && Double.isFinite(value))) {
            throw new BadInputException(book.origin().name() + ": the holdings and the cash are worth "
                    + Phrases.money(value) + " in all, which must be positive");
        }
        double reserve = book.event().getReserve();
        if (reserve >= value) {
            throw new BadInputException("the reserve of " + Phrases.money(reserve) + " leaves nothing of a book worth "
                    + Phrases.money(value) + ". Lower it with 'ridgelet reserve'");
        }
        double rest = value - priced;
        if (cash.isPresent()) {
            double unpriced = share * value;
            return new Valuation(value, reserve, Math.min(cash.get(), rest - unpriced), priced, unpriced, false);
        }
        // Whatever the prices do not explain may be those holdings, and then it must not be spent.
        boolean mayBeHeld =
                lines.stream().anyMatch(line -> line.isUnpriced() && line.held().signum() * rest > 0);
        return mayBeHeld
                ? new Valuation(value, reserve, 0, priced, rest, true)
                : new Valuation(value, reserve, rest, priced, 0, false);
    }

    /** What weights are shares of. */
    double invested() {
        return value - reserve;
    }

    /** The most that the weights may add up to. */
    double available() {
        return (priced + unpriced + cash - reserve) / invested();
    }

    /** By the weights. */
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
                        ? unpriced / invested() * (share == 0 ? 1.0 / count : line.previous() / share)
                        : line.worth(line.held()) / invested())
                .toArray();
    }
}
