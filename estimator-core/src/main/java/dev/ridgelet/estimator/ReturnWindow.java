package dev.ridgelet.estimator;

import dev.ridgelet.estimator.internal.methods.Sample;
import java.util.Arrays;

/** Simple daily returns as decimals: the T days to estimate from, and any history before them. Immutable. */
public final class ReturnWindow {

    /** The shortest window: each of five folds then holds out two days. */
    public static final int MIN_DAYS = 10;

    private final Sample sample;

    private ReturnWindow(Sample sample) {
        this.sample = sample;
    }

    /** A window of all the given days. See {@link #lastDaysOf}. */
    public static ReturnWindow of(double[][] returns) {
        return lastDaysOf(returns, returns.length);
    }

    /**
     * A window of the last {@code days} rows, with the earlier rows as history.
     *
     * @param returns one row per day, oldest first, and one column per instrument. NaN is a gap, which counts as 0 in
     *     the window.
     */
    public static ReturnWindow lastDaysOf(double[][] returns, int days) {
        if (days < MIN_DAYS || days > returns.length) {
            throw new IllegalArgumentException("a window needs at least " + MIN_DAYS
                    + " days and a row for each; found " + days + " days and " + returns.length + " rows");
        }
        int instruments = returns[0].length;
        if (instruments < 2) {
            throw new IllegalArgumentException("a window needs at least 2 instruments; found " + instruments);
        }
        double[][] history = new double[returns.length][];
        double[][] x = new double[days][];
        for (int t = 0; t < returns.length; t++) {
            history[t] = checkedCopy(returns[t], t, instruments);
        }
        Arrays.setAll(x, t -> withoutGaps(history[history.length - days + t]));
        return new ReturnWindow(new Sample(history, x));
    }

    private static double[] checkedCopy(double[] row, int t, int instruments) {
        if (row.length != instruments) {
            throw new IllegalArgumentException(
                    "row " + t + " has " + row.length + " returns; row 0 has " + instruments);
        }
        for (int i = 0; i < instruments; i++) {
            if (Double.isInfinite(row[i])) {
                throw new IllegalArgumentException("row " + t + ", column " + i + " is " + row[i]);
            }
        }
        return row.clone();
    }

    private static double[] withoutGaps(double[] row) {
        double[] filled = row;
        for (int i = 0; i < row.length; i++) {
            if (Double.isNaN(row[i])) {
                filled = filled == row ? row.clone() : filled;
                filled[i] = 0;
            }
        }
        return filled;
    }

    /** T. */
    public int days() {
        return sample.days();
    }

    /** N. */
    public int instruments() {
        return sample.instruments();
    }

    /** A copy of one day's returns, with gaps as 0. Day 0 is the window's oldest. */
    public double[] day(int day) {
        return sample.x()[day].clone();
    }

    Sample sample() {
        return sample;
    }
}
