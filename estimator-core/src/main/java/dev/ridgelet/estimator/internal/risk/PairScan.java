package dev.ridgelet.estimator.internal.risk;

import dev.ridgelet.estimator.internal.linalg.Kernel;
import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Parallel;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.util.Arrays;

/**
 * Finds the pairs of instruments with |σᵢⱼ| ≥ level·√θᵢⱼ, and stores no others.
 *
 * <p>Since θ = mean(uᵢ²uⱼ²) − σ², the test needs two sums for each pair. They are first taken in single precision, which
 * is twice as fast, against a bar lowered by more than its rounding can amount to. The few pairs that pass are then
 * worked out in full precision, so the result is exactly that of a plain double loop.
 */
public final class PairScan {
    private static final int GROUP = Kernel.SCREEN_ROWS;
    /** Instruments in one piece of work: few enough for their values to stay in the nearest cache. */
    private static final int STRIP = 64;

    private static final long PARALLEL_WORK = 20_000_000;

    private final Kernel kernel;
    private final double[][] byInstrument;
    private final double[] scales;
    private final int days;
    private final float[][] panels;

    /** Takes residuals with one row per day. */
    PairScan(Kernel kernel, double[][] u) {
        this.kernel = kernel;
        days = u.length;
        byInstrument = Matrices.transpose(u);
        // The test is blind to each instrument's scale, and unit variance keeps fourth powers within a float's range.
        double[] variances = Matrices.meanSquares(u);
        scales = Vectors.of(variances.length, i -> variances[i] > 0 ? 1 / Math.sqrt(variances[i]) : 0);
        int width = kernel.panelWidth();
        panels = new float[(scales.length + width - 1) / width][days * width];
        for (int i = 0; i < scales.length; i++) {
            float[] panel = panels[i / width];
            for (int t = 0, at = i % width; t < days; t++, at += width) {
                panel[at] = (float) (byInstrument[i][t] * scales[i]);
            }
        }
    }

    /** Adds each pair (i, j) that passes, with j below i and i in the given range, by rising i and then j. */
    void addPairs(int from, int to, double level, ResidualPairs pairs) {
        Parallel.map(
                        (to - from + STRIP - 1) / STRIP,
                        (long) (to - from) * to * days > PARALLEL_WORK,
                        strip -> scan(from + strip * STRIP, Math.min(to, from + (strip + 1) * STRIP), level))
                .forEach(pairs::addAll);
    }

    private ResidualPairs scan(int from, int to, double level) {
        // The test is |Σab| ≥ level/√(1 + level²)·√(T·Σa²b²), and rounding moves Σab by less than Tε times that root.
        double ratio = Math.max(0, level / Math.sqrt(1 + level * level) - 4.0 * (days + 8) * Math.ulp(1f));
        float bar = (float) (ratio * ratio * days);
        int width = kernel.panelWidth();
        int panelCount = (to + width - 1) / width;
        float[][] groups = new float[(to - from + GROUP - 1) / GROUP][];
        Arrays.setAll(groups, g -> group(from + g * GROUP));
        long[][] passed = new long[groups.length * GROUP][panelCount];
        float[] margins = new float[GROUP * width];
        for (int p = 0; p < panelCount; p++) {
            for (int g = Math.max(0, (p * width - from) / GROUP); g < groups.length; g++) {
                boolean any = kernel.screen(groups[g], panels[p], days, bar, margins);
                for (int r = 0; any && r < GROUP; r++) {
                    passed[g * GROUP + r][p] = notNegative(margins, r * width, width);
                }
            }
        }
        ResidualPairs pairs = new ResidualPairs();
        for (int i = from; i < to; i++) {
            confirm(i, passed[i - from], level, pairs);
        }
        return pairs;
    }

    /** A bit for each of these margins that is at least 0. */
    private static long notNegative(float[] margins, int from, int count) {
        long bits = 0;
        for (int k = 0; k < count; k++) {
            if (margins[from + k] >= 0) {
                bits |= 1L << k;
            }
        }
        return bits;
    }

    private float[] group(int first) {
        float[] rows = new float[2 * GROUP * days];
        for (int i = first; i < Math.min(first + GROUP, scales.length); i++) {
            for (int t = 0, at = i - first; t < days; t++, at += 2 * GROUP) {
                float value = (float) (byInstrument[i][t] * scales[i]);
                rows[at] = value;
                rows[at + GROUP] = value * value;
            }
        }
        return rows;
    }

    private void confirm(int i, long[] passed, double level, ResidualPairs pairs) {
        int width = kernel.panelWidth();
        for (int p = 0; p < passed.length && scales[i] > 0; p++) {
            for (long bits = passed[p]; bits != 0; bits &= bits - 1) {
                int j = p * width + Long.numberOfTrailingZeros(bits);
                if (j < i && scales[j] > 0) {
                    addIfAbove(i, j, level, pairs);
                }
            }
        }
    }

    private void addIfAbove(int i, int j, double level, ResidualPairs pairs) {
        double[] a = byInstrument[i];
        double[] b = byInstrument[j];
        double sum = 0;
        double squares = 0;
        for (int t = 0; t < a.length; t++) {
            double product = a[t] * b[t];
            sum += product;
            squares += product * product;
        }
        double sigma = sum / days;
        double rootTheta = Math.sqrt(Math.max(squares / days - sigma * sigma, 0));
        if (sigma != 0 && Math.abs(sigma) >= level * rootTheta) {
            pairs.add(i, j, sigma, rootTheta);
        }
    }
}
