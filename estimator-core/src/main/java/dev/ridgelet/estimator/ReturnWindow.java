package dev.ridgelet.estimator;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Simple daily returns as decimals: the T days to estimate from, and any history before them. Immutable. */
public final class ReturnWindow {

    /** The shortest window: each of five folds then holds out two days. */
    public static final int MIN_DAYS = 10;

    private final double[][] history;
    private final double[][] x;
    private @Nullable Spectrum spectrum;

    private ReturnWindow(double[][] history, double[][] x) {
        this.history = history;
        this.x = x;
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
        return new ReturnWindow(history, x);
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
        return x.length;
    }

    /** N. */
    public int instruments() {
        return x[0].length;
    }

    /** A copy of one day's returns, with gaps as 0. Day 0 is the window's oldest. */
    public double[] day(int day) {
        return x[day].clone();
    }

    /** The window itself, not to be changed. */
    double[][] x() {
        return x;
    }

    /** Kept, since both the estimator and the shares of risk need it. */
    synchronized Spectrum spectrum() {
        if (spectrum == null) {
            spectrum = Spectrum.of(x);
        }
        return spectrum;
    }

    /** Every row given, the window included, with gaps as NaN. Not to be changed. */
    double[][] history() {
        return history;
    }

    /** This window with days {@code from} (inclusive) to {@code to} (exclusive) gone, from its history too. */
    ReturnWindow without(int from, int to) {
        int offset = history.length - x.length;
        return new ReturnWindow(cut(history, offset + from, offset + to), cut(x, from, to));
    }

    private static double[][] cut(double[][] rows, int from, int to) {
        double[][] rest = Arrays.copyOf(rows, rows.length - (to - from));
        System.arraycopy(rows, to, rest, from, rows.length - to);
        return rest;
    }
}
