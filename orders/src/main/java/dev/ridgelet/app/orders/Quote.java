package dev.ridgelet.app.orders;

import dev.ridgelet.events.BookLine;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.portfolio.internal.book.Actions;
import dev.ridgelet.portfolio.internal.book.Fate;
import dev.ridgelet.portfolio.internal.book.Price;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * What one source says that a share of the trade date costs.
 *
 * @param source in words, such as a file's name
 */
record Quote(BigDecimal price, LocalDate date, String source, Kind kind) {
    /** A long weekend. */
    static final int STALE_DAYS = 4;

    /** Over weeks, a price may really do a lot. */
    private static final double VERY_FAR = 5;

    /** Where it comes from. */
    enum Kind {
        FILE,
        /** The feed's close. */
        CLOSE,
        /** The service's, from a report or from returns. */
        BOOK,
        /** Any of those, from before a spin-off of unknown value. It values the holding, and is no price to trade at. */
        BEFORE_SPINOFF
    }

    /** Empty if the line has no positive price. */
    static Optional<Quote> of(BookLine line) {
        return Optional.ofNullable(line.getPrice())
                .filter(price -> price.getValue() > 0)
                .map(price -> {
                    String source = switch (price.getOrigin()) {
                        case "CLOSE" -> "the feed";
                        case "REPORT" -> "the report";
                        default -> "the book, moved by the feed's returns,";
                    };
                    return new Quote(
                            decimal(price.getValue()),
                            price.getDate(),
                            source,
                            price.getOrigin().equals("CLOSE")
                                    ? Kind.CLOSE
                                    : price.getOrigin().equals("BEFORE_SPINOFF") ? Kind.BEFORE_SPINOFF : Kind.BOOK);
                });
    }

    static BigDecimal decimal(double number) {
        return BigDecimal.valueOf(Actions.tidy(number)).stripTrailingZeros();
    }

    /** A number that no action changes keeps the digits that it was given with. */
    static BigDecimal changed(BigDecimal number, DoubleUnaryOperator change) {
        double changed = change.applyAsDouble(number.doubleValue());
        return changed == number.doubleValue() ? number : decimal(changed);
    }

    Optional<Quote> after(Fate fate) {
        return Optional.of(new Quote(
                        changed(price, fate::price), date, source, fate.voidsPrice() ? Kind.BEFORE_SPINOFF : kind))
                .filter(quote -> quote.price.signum() > 0);
    }

    /** Whether no move of the market between their dates explains the gap. */
    boolean contradicts(Quote other) {
        double ratio = price.doubleValue() / other.price.doubleValue();
        long days = Math.abs(date.toEpochDay() - other.date.toEpochDay());
        return days == 0 ? Price.differ(ratio) : days <= STALE_DAYS ? Price.isFar(ratio) : isVeryFar(ratio);
    }

    static boolean isVeryFar(double ratio) {
        return Math.max(ratio, 1 / ratio) > VERY_FAR;
    }

    @Override
    public String toString() {
        return source + " says " + Phrases.price(price.doubleValue()) + " on " + date;
    }
}
