package dev.ridgelet.estimator.internal.risk;

import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.PowerIteration;
import dev.ridgelet.estimator.internal.linalg.Spectrum;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An Ω from two years of history: one factor, and residual correlations shrunk halfway to I at recent volatilities. An instance
 * gives it for a window and for each of its folds, which share the work on the days before the window. Immutable.
 */
public final class LongMemory {
    public static final int DAYS = 504;

    private static final double CORRELATION_HALF_LIFE = 126;
    private static final double VARIANCE_HALF_LIFE = 42;
    private static final double SHRINKAGE = 0.5;
    private static final int MOST_PASSES = 500;

    /** If the factor leaves less than this share of an instrument's variance, taking it from their products would cost digits. */
    private static final double LITTLE_LEFT = 1e-3;

    private final int n;
    private final int windowStart;

    /** Each day's returns with the gaps at its mean, and the places of those gaps. */
    private final double[][] filled;

    private final int[][] gaps;

    /** The first day that the window and every fold use. */
    private final int sharedStart;

    /** The weighted products of the days from there to the window, the last at weight 1. Null if Ω is too large to be held in full. */
    private final double @Nullable [][] sharedProducts;

    /** From one row per day, oldest first, with gaps as NaN. An Ω uses only the last {@link #DAYS} that it is given. */
    public LongMemory(double[][] history, int windowDays) {
        n = history[0].length;
        windowStart = history.length - windowDays;
        gaps = new int[history.length][];
        for (int t = 0; t < history.length; t++) {
            gaps[t] = History.gaps(history[t]);
        }
        filled = Matrices.ofRows(
                history.length, t -> gaps[t].length == 0 ? history[t] : History.withGapsAtTheMean(history[t]));
        sharedStart = Math.max(0, history.length - DAYS);
        double[] weights = History.decay(Math.max(0, windowStart - sharedStart), CORRELATION_HALF_LIFE);
        sharedProducts = weights.length == 0 || n > 2 * (history.length - sharedStart)
                ? null
                : Matrices.columnGram(Matrices.ofRows(
                        weights.length, t -> Vectors.scaled(Math.sqrt(weights[t]), filled[sharedStart + t])));
    }

    /** An Ω, with a like one that is far quicker to solve, unless it is that quick itself. */
    public record Omega(Target whole, Optional<Target> sketch) {}

    /** Ω without the window's days from {@code from} (inclusive) to {@code to} (exclusive). */
    public Omega without(int from, int to) {
        int[] all = IntStream.range(0, filled.length)
                .filter(t -> t < windowStart + from || t >= windowStart + to)
                .toArray();
        int[] days = Arrays.copyOfRange(all, Math.max(0, all.length - DAYS), all.length);
        double[] slow = Vectors.budget(History.decay(days.length, CORRELATION_HALF_LIFE));
        double[] fast = History.decay(days.length, VARIANCE_HALF_LIFE);

        // Row t is √slowₜ times the day's returns, and then times its residuals.
        double[][] rows = Matrices.ofRows(days.length, t -> Vectors.scaled(Math.sqrt(slow[t]), filled[days[t]]));
        Products products = sharedProducts == null ? null : products(sharedProducts, days, slow, rows);
        double[] component = PowerIteration.leading(
                        products == null ? v -> Matrices.gramTimes(rows, v) : products::times, n, 1, MOST_PASSES)
                .orElseGet(() -> Spectrum.of(rows).vectors(1))[0];
        double factorVariance = 0;
        double[] recentSquares = new double[n];
        double[] recentWeights = new double[n];
        double[] longRunVariances = new double[n];
        double[] seen = Vectors.filled(n, 1);
        boolean[] hasGaps = new boolean[n];
        for (int t = 0; t < days.length; t++) {
            double score = Vectors.longDot(rows[t], component);
            factorVariance += score * score;
            Vectors.addTo(rows[t], -score, component);
            for (int i : gaps[days[t]]) {
                rows[t][i] = 0;
                seen[i] = 0;
                hasGaps[i] = true;
            }
            Vectors.addSquares(recentSquares, fast[t] / slow[t], rows[t]);
            Vectors.addSquares(longRunVariances, 1, rows[t]);
            Vectors.addTo(recentWeights, fast[t], seen);
            Arrays.fill(seen, 1);
        }
        if (!(Vectors.sum(longRunVariances) > 1e-12 * factorVariance)) {
            return new Omega(DiagonalTarget.identity(n), Optional.empty());
        }
        double[] variances =
                Vectors.floored(Vectors.of(n, i -> recentWeights[i] > 0 ? recentSquares[i] / recentWeights[i] : 0));
        double[] rescale = Vectors.roots(
                Vectors.divided(Vectors.scaled(1 - SHRINKAGE, variances), Vectors.floored(longRunVariances)));
        double[] loadings = Vectors.scaled(Math.sqrt(factorVariance), component);
        double[] diagonal = Vectors.scaled(SHRINKAGE, variances);
        Optional<Target> uncorrelated = Optional.of(new DiagonalTarget(variances));
        if (products == null) {
            return new Omega(
                    LowRankTarget.of(
                            diagonal,
                            Matrices.ofRows(
                                    days.length + 1,
                                    t -> t == days.length ? loadings : Vectors.multiplied(rows[t], rescale))),
                    uncorrelated);
        }
        int[] awkward = IntStream.range(0, n)
                .filter(i -> hasGaps[i] || longRunVariances[i] < LITTLE_LEFT * products.square(i))
                .toArray();
        double[][] omega = products.ofResiduals(loadings, rescale);
        redo(omega, awkward, rows, loadings, rescale);
        for (int i = 0; i < n; i++) {
            omega[i][i] += diagonal[i];
        }
        return new Omega(DenseTarget.withSeparablePart(omega, diagonal), uncorrelated);
    }

    /** Leaving days out of the window changes all earlier days' weights by one factor. */
    private Products products(double[][] shared, int[] days, double[] slow, double[][] rows) {
        int[] own = IntStream.range(0, days.length)
                .filter(t -> days[t] < sharedStart || days[t] >= windowStart)
                .toArray();
        return new Products(
                shared,
                slow[Arrays.binarySearch(days, windowStart - 1)],
                Matrices.ofRows(own.length, k -> rows[own[k]].clone()));
    }

    /** The Gram matrix of some rows: the shared one at a weight, and that of a few rows more. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    private record Products(double[][] shared, double weight, double[][] own) {
        double[] times(double[] v) {
            double[] product = Matrices.gramTimes(own, v);
            Vectors.addTo(product, weight, Matrices.transposeTimes(shared, v));
            return product;
        }

        double square(int i) {
            double square = weight * shared[i][i];
            for (double[] row : own) {
                square += row[i] * row[i];
            }
            return square;
        }

        /** The residuals' products, rescaled, plus the factor's. Taking a principal component from the rows takes its square from their products. */
        double[][] ofResiduals(double[] loadings, double[] rescale) {
            double[][] right = Matrices.ofRows(
                    own.length + 2,
                    k -> k > own.length ? loadings : Vectors.multiplied(k < own.length ? own[k] : loadings, rescale));
            double[][] left = right.clone();
            left[own.length] = Vectors.scaled(-1, right[own.length]);
            double[][] sum = Matrices.ofRows(shared.length, i -> rescaled(shared[i], rescale[i], rescale, weight));
            Matrices.addProduct(sum, Matrices.transpose(left), right);
            return sum;
        }
    }

    private static double[] rescaled(double[] row, double own, double[] rescale, double weight) {
        double[] rescaled = new double[row.length];
        for (int j = 0; j < row.length; j++) {
            rescaled[j] = own * rescale[j] * row[j] * weight;
        }
        return rescaled;
    }

    /** That short cut does not hold for the awkward instruments, so their rows and columns are made from the residuals themselves. */
    private static void redo(
            double[][] omega, int[] awkward, double[][] residuals, double[] loadings, double[] rescale) {
        if (awkward.length == 0) {
            return;
        }
        double[][] products = Matrices.product(Matrices.transpose(Matrices.columns(residuals, awkward)), residuals);
        for (int k = 0; k < awkward.length; k++) {
            int i = awkward[k];
            omega[i] = rescaled(products[k], rescale[i], rescale, 1);
            Vectors.addTo(omega[i], loadings[i], loadings);
        }
        for (int j = 0; j < omega.length; j++) {
            for (int i : awkward) {
                omega[j][i] = omega[i][j];
            }
        }
    }
}
