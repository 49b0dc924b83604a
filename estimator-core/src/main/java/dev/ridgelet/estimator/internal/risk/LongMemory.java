package dev.ridgelet.estimator.internal.risk;

import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.PowerIteration;
import dev.ridgelet.estimator.internal.linalg.Spectrum;
import dev.ridgelet.estimator.internal.linalg.Vectors;

/** An Ω from two years of history: one factor, and residual correlations shrunk halfway to I at recent volatilities. */
public final class LongMemory {
    public static final int DAYS = 504;

    private static final double CORRELATION_HALF_LIFE = 126;
    private static final double VARIANCE_HALF_LIFE = 42;
    private static final double SHRINKAGE = 0.5;
    private static final int MOST_PASSES = 500;

    private LongMemory() {}

    /** From one row per day, oldest first, with gaps as NaN. Only the last {@link #DAYS} are used. */
    public static Target target(double[][] longest) {
        double[][] history = History.lastDays(longest, DAYS);
        int days = history.length;
        int n = history[0].length;
        double[] slow = Vectors.budget(History.decay(days, CORRELATION_HALF_LIFE));
        double[] fast = History.decay(days, VARIANCE_HALF_LIFE);

        // Row t is √slowₜ times the day's returns, and then times its residuals.
        double[][] rows =
                Matrices.ofRows(days, t -> Vectors.scaled(Math.sqrt(slow[t]), History.withGapsAtTheMean(history[t])));
        double[] component = PowerIteration.leading(
                        v -> Matrices.transposeTimes(rows, Matrices.times(rows, v)), n, 1, MOST_PASSES)
                .orElseGet(() -> Spectrum.of(rows).vectors(1))[0];
        double[] scores = Matrices.times(rows, component);
        double[] recentSquares = new double[n];
        double[] recentWeights = new double[n];
        double[] longRunVariances = new double[n];
        for (int t = 0; t < days; t++) {
            double[] row = rows[t];
            double reweight = fast[t] / slow[t];
            for (int i = 0; i < n; i++) {
                boolean seen = !Double.isNaN(history[t][i]);
                row[i] = seen ? row[i] - scores[t] * component[i] : 0;
                recentSquares[i] += reweight * row[i] * row[i];
                recentWeights[i] += seen ? fast[t] : 0;
                longRunVariances[i] += row[i] * row[i];
            }
        }
        if (!(Vectors.sum(longRunVariances) > 1e-12 * Vectors.dot(scores, scores))) {
            return DiagonalTarget.identity(n);
        }
        double[] variances =
                Vectors.floored(Vectors.of(n, i -> recentWeights[i] > 0 ? recentSquares[i] / recentWeights[i] : 0));
        double[] rescale = Vectors.roots(
                Vectors.divided(Vectors.scaled(1 - SHRINKAGE, variances), Vectors.floored(longRunVariances)));
        double[] loadings = Vectors.scaled(Math.sqrt(Vectors.dot(scores, scores)), component);
        return LowRankTarget.of(
                Vectors.scaled(SHRINKAGE, variances),
                Matrices.ofRows(days + 1, t -> t == days ? loadings : Vectors.multiplied(rows[t], rescale)));
    }
}
