package dev.ridgelet.internal;

import java.time.LocalDate;

/**
 * One share, bought at an instrument's last close, and what it has become since. Every return from prices is worked out here.
 *
 * @param shares how many shares it is after any splits
 * @param cash the dividends that it has paid
 */
public record LastClose(LocalDate date, double price, double shares, double cash) {
    /** A move between two closes that are more calendar days apart than this is no daily return. */
    public static final int LONGEST_GAP = 14;

    public static LastClose of(LocalDate date, double price) {
        return new LastClose(date, price, 1, 0);
    }

    public LastClose split(double ratio) {
        return new LastClose(date, price, shares * ratio, cash);
    }

    public LastClose paid(double dividend) {
        return new LastClose(date, price, shares, cash + shares * dividend);
    }

    /** What one of the present shares costs, if the market has not moved. */
    public double ofOneShare() {
        return (price - cash) / shares;
    }

    /** The total return up to a later close. It is infinite if the ratio overflows. */
    public double returnAt(double close) {
        return (shares * close + cash) / price - 1;
    }

    public boolean isLongBefore(LocalDate later) {
        return later.toEpochDay() - date.toEpochDay() > LONGEST_GAP;
    }
}
