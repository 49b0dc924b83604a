package dev.ridgelet.market.internal;

import java.time.LocalDate;

/** Turns one instrument's prices into its daily returns. Not thread-safe. */
public final class PriceSeries {
    /** Two prices that are more calendar days apart than this give no return. */
    public static final int LONGEST_GAP = 14;

    private double lastPrice = Double.NaN;
    private long lastDay;

    /** NaN before the first usable price. */
    public double lastPrice() {
        return lastPrice;
    }

    /**
     * Takes the price of a date later than all so far. A price that is NaN, zero or negative counts as missing.
     *
     * @return the return since the last usable price; NaN if there is none, and infinite if the ratio overflows
     */
    public double next(LocalDate date, double price) {
        if (!(price > 0)) {
            return Double.NaN;
        }
        long day = date.toEpochDay();
        double change = day - lastDay <= LONGEST_GAP ? price / lastPrice - 1 : Double.NaN;
        lastPrice = price;
        lastDay = day;
        return change;
    }
}
