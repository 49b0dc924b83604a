package dev.ridgelet.estimator.internal.methods;

import dev.ridgelet.estimator.internal.linalg.Spectrum;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The returns of a window or a fold, as arrays that the methods share and never change. Thread-safe. */
public final class Sample {
    private final double[][] history;
    private final double[][] x;
    private @Nullable Spectrum spectrum;

    public Sample(double[][] history, double[][] x) {
        this.history = history;
        this.x = x;
    }

    /** T. */
    public int days() {
        return x.length;
    }

    /** N. */
    public int instruments() {
        return history[0].length;
    }

    /** The window itself, with gaps as 0. */
    public double[][] x() {
        return x;
    }

    /** Kept, since both the estimator and the shares of risk need it. */
    public synchronized Spectrum spectrum() {
        if (spectrum == null) {
            spectrum = Spectrum.of(x);
        }
        return spectrum;
    }

    /** Every row given, the window included, with gaps as NaN. */
    public double[][] history() {
        return history;
    }

    /** This window with days {@code from} (inclusive) to {@code to} (exclusive) gone, from its history too. */
    Sample without(int from, int to) {
        int offset = history.length - x.length;
        return new Sample(cut(history, offset + from, offset + to), cut(x, from, to));
    }

    private static double[][] cut(double[][] rows, int from, int to) {
        double[][] rest = Arrays.copyOf(rows, rows.length - (to - from));
        System.arraycopy(rows, to, rest, from, rows.length - to);
        return rest;
    }
}
