package dev.ridgelet.portfolio.internal.book;

import dev.ridgelet.internal.LastClose;
import dev.ridgelet.market.internal.history.DatedTable;
import java.time.LocalDate;
import java.util.Optional;

/**
 * What one share costs, in the shares of the book that has it.
 *
 * @param date the day whose close or return it comes from
 */
public record Price(double value, LocalDate date, Source source) {
    /** How far two sources may differ on the close of one date. */
    private static final double SAME_DAY = 0.1;

    private static final double FAR = 1.4;

    /** Who says so. */
    public enum Source {
        /** The feed. */
        CLOSE,
        /** A report of positions. */
        REPORT,
        /** One of those, moved by the feed's later returns. */
        RETURNS,
        /** A spin-off of unknown value has come since. The parent's price stands for both, and the new instrument's is 0. */
        BEFORE_SPINOFF
    }

    /** An instrument's last close on or before a closed date, if the feed has one. */
    public static Optional<Price> of(String instrument, DatedTable day) {
        double close = day.closeOf(instrument);
        LastClose last = Double.isNaN(close)
                ? day.details().silent().get(instrument)
                : LastClose.of(day.version().date(), close);
        return Optional.ofNullable(last)
                .map(known -> new Price(known.ofOneShare(), known.date(), Source.CLOSE))
                .filter(price -> price.value > 0);
    }

    /** Whether one close is so many times another of the same date that one of them is wrong. */
    public static boolean differ(double ratio) {
        return !(Math.abs(ratio - 1) <= SAME_DAY + 1e-12);
    }

    /** Whether a price or a weight is so many times another that no ordinary move explains it. A split of 3 for 2 is. */
    public static boolean isFar(double ratio) {
        return !(ratio < FAR && ratio > 1 / FAR);
    }

    public Price after(Fate fate) {
        return new Price(fate.price(value), date, fate.voidsPrice() ? Source.BEFORE_SPINOFF : source);
    }
}
