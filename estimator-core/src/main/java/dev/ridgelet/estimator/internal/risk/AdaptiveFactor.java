package dev.ridgelet.estimator.internal.risk;

import dev.ridgelet.estimator.EstimationException;
import dev.ridgelet.estimator.internal.linalg.Lanczos;
import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A forecast of covariance from three years of history: a market factor, 40 shrunk components of the residuals, and recent
 * residual variances. Stormy days are damped and outliers softly clipped, so that neither decides the correlations. The
 * manual has the formulas, and the names here are theirs.
 */
public final class AdaptiveFactor {
    public static final int DAYS = 756;

    private static final double AGE_OFFSET = 20;
    private static final double VARIANCE_HALF_LIFE = 42;
    private static final double CLIP = 5;
    private static final int COMPONENTS = 40;
    private static final double COMPONENT_SHARE = 0.65;
    private static final double NOISE_EIGENVALUE = 4;
    private static final double MARKET_SHARE = 0.8;
    private static final double LOADING_RESPONSE = 0.15;

    /** An instrument with fewer returns is taken to be a typical one. That happens to a new listing when days are held out. */
    private static final int FEWEST_RETURNS = 5;

    /** The places of each day's gaps. */
    private final int[][] gaps;

    private final int days;
    private final int n;
    private final double[] ones;
    private final double[] slow;
    private final double[] loadings;
    private final double[] volatilities;

    /** Rows whose Gram matrix has the residual correlations off its diagonal. */
    private final double[][] components;

    private AdaptiveFactor(double[][] history) {
        gaps = Arrays.stream(history).map(History::gaps).toArray(int[][]::new);
        days = history.length;
        n = history[0].length;
        ones = Vectors.filled(n, 1);
        slow = Vectors.budget(Vectors.of(days, t -> 1 / (AGE_OFFSET + days - 1 - t)));
        double[] slowSeen = seenWeight(slow);
        double[][] z = Matrices.ofRows(days, t -> withoutGaps(t, history[t].clone()));
        double[] scale = Vectors.roots(Vectors.floored(Vectors.divided(sumOfSquares(slow, z), slowSeen)));
        if (!(Vectors.sum(scale) > 0)) {
            throw new EstimationException("every return in the history is 0");
        }
        standardise(z, scale);
        double[][] clipped = Matrices.ofRows(days, t -> clip(z[t]));
        double[] market = Vectors.of(days, t -> Vectors.longDot(clipped[t], ones) / n);
        Vectors.scale(
                market,
                1 / Math.sqrt(Math.max(Double.MIN_NORMAL, Vectors.dot(slow, Vectors.multiplied(market, market)))));
        double[] beta = betas(market, clipped);
        for (int t = 0; t < days; t++) {
            Vectors.addTo(z[t], -market[t], beta);
            Vectors.addTo(clipped[t], -market[t], beta);
            withoutGaps(t, z[t]);
            withoutGaps(t, clipped[t]);
        }
        double[] fast = History.decay(days, VARIANCE_HALF_LIFE);
        double[] recent = positive(Vectors.divided(sumOfSquares(fast, z), seenWeight(fast)));
        double[] usual = positive(Vectors.divided(sumOfSquares(slow, z), slowSeen));
        loadings = Vectors.of(n, i -> beta[i] * scale[i] * StrictMath.pow(recent[i] / usual[i], LOADING_RESPONSE));
        volatilities = Vectors.multiplied(scale, Vectors.roots(recent));
        components = components(clipped);
    }

    /** From one row per day, oldest first, with gaps as NaN. Only the last {@link #DAYS} are used. */
    public static Target target(double[][] longest) {
        double[][] history = History.lastDays(longest, DAYS);
        int n = history[0].length;
        int[] known = IntStream.range(0, n).filter(i -> hasEnough(history, i)).toArray();
        if (known.length == 0) {
            throw new EstimationException("no instrument has " + FEWEST_RETURNS + " returns in the history");
        }
        AdaptiveFactor model = new AdaptiveFactor(known.length == n ? history : Matrices.columns(history, known));
        double[][] factors = new double[1 + model.components.length][n];
        factors[0] = Vectors.filled(n, Math.sqrt(MARKET_SHARE) * Vectors.mean(model.loadings));
        double[] diagonal = Vectors.filled(n, Vectors.mean(Vectors.multiplied(model.volatilities, model.volatilities)));
        for (int j = 0; j < known.length; j++) {
            double volatility = model.volatilities[j];
            double own = 1;
            factors[0][known[j]] = Math.sqrt(MARKET_SHARE) * model.loadings[j];
            for (int k = 0; k < model.components.length; k++) {
                factors[1 + k][known[j]] = volatility * model.components[k][j];
                own -= model.components[k][j] * model.components[k][j];
            }
            diagonal[known[j]] = own * volatility * volatility;
        }
        return LowRankTarget.of(diagonal, factors);
    }

    private static boolean hasEnough(double[][] history, int instrument) {
        int seen = 0;
        for (int t = history.length - 1; t >= 0 && seen < FEWEST_RETURNS; t--) {
            seen += Double.isNaN(history[t][instrument]) ? 0 : 1;
        }
        return seen == FEWEST_RETURNS;
    }

    /** Puts the gaps at the day's mean, divides by each instrument's scale, damps each day by the fourth root of its size, and sets the mean square to 1. */
    private void standardise(double[][] z, double[] scale) {
        double[] inverse = Vectors.divided(ones, scale);
        double[] damping = new double[days];
        double meanSquare = 0;
        for (int t = 0; t < days; t++) {
            double mean = Vectors.longDot(z[t], ones) / Math.max(1, n - gaps[t].length);
            for (int i : gaps[t]) {
                z[t][i] = mean;
            }
            Vectors.multiply(z[t], inverse);
            double square = Vectors.longDot(z[t], z[t]) / n;
            damping[t] = 1 / Math.sqrt(Math.sqrt(Math.sqrt(square) + 1e-9));
            meanSquare += slow[t] * damping[t] * damping[t] * square;
        }
        for (int t = 0; t < days; t++) {
            Vectors.scale(z[t], damping[t] / Math.sqrt(meanSquare));
        }
    }

    /** Up to 1, nine terms of Lambert's continued fraction give tanh to the last digit or two, in a loop that Java vectorises. */
    static double[] clip(double[] day) {
        double[] clipped = new double[day.length];
        for (int i = 0; i < day.length; i++) {
            double y = day[i] * day[i] * (1 / (CLIP * CLIP));
            clipped[i] = day[i]
                    * (34459425 + y * (4729725 + y * (135135 + y * (990 + y))))
                    / (34459425 + y * (16216200 + y * (945945 + y * (13860 + y * 45))));
        }
        for (int i = 0; i < day.length; i++) {
            if (Math.abs(day[i]) > CLIP) {
                clipped[i] = CLIP * StrictMath.tanh(day[i] / CLIP);
            }
        }
        return clipped;
    }

    private double[] betas(double[] market, double[][] clipped) {
        double[] products = new double[n];
        for (int t = 0; t < days; t++) {
            Vectors.addTo(products, slow[t] * market[t], withoutGaps(t, clipped[t]));
        }
        double[] squares = seenWeight(Vectors.multiplied(slow, Vectors.multiplied(market, market)));
        return Vectors.of(n, i -> squares[i] > 0 ? products[i] / squares[i] : 0);
    }

    /** Overwrites the residuals. A component with the eigenvalue λ keeps 0.65λ/(λ + 4) of it. */
    private double[][] components(double[][] residuals) {
        double[] inverse = Vectors.divided(ones, Vectors.roots(positive(sumOfSquares(slow, residuals))));
        for (int t = 0; t < days; t++) {
            Vectors.multiply(residuals[t], inverse);
            Vectors.scale(residuals[t], Math.sqrt(slow[t]));
        }
        List<Lanczos.Pair> pairs = Lanczos.leading(Matrices.smallerGram(residuals), COMPONENTS);
        double[] values = Vectors.of(pairs.size(), k -> pairs.get(k).value());
        double[][] vectors = Matrices.ofRows(pairs.size(), k -> pairs.get(k).vector());
        // Each row has the squared length λ, from either Gram matrix.
        double[][] rows = days <= n
                ? Matrices.product(vectors, residuals)
                : Matrices.ofRows(values.length, k -> Vectors.scaled(Math.sqrt(values[k]), vectors[k]));
        for (int k = 0; k < rows.length; k++) {
            Vectors.scale(rows[k], Math.sqrt(COMPONENT_SHARE * values[k] / (values[k] + NOISE_EIGENVALUE)));
        }
        return rows;
    }

    /** Variances of standardised returns. Even if the market explains every instrument in full, none is 0. */
    private static double[] positive(double[] variances) {
        return Arrays.stream(Vectors.floored(variances))
                .map(variance -> Math.max(variance, 1e-8))
                .toArray();
    }

    /** For each instrument. Its gaps must be 0. */
    private double[] sumOfSquares(double[] weights, double[][] values) {
        double[] sums = new double[n];
        for (int t = 0; t < days; t++) {
            Vectors.addSquares(sums, weights[t], values[t]);
        }
        return sums;
    }

    /** Sets a day's gaps to 0, in place. */
    private double[] withoutGaps(int t, double[] values) {
        for (int i : gaps[t]) {
            values[i] = 0;
        }
        return values;
    }

    private double[] seenWeight(double[] weights) {
        double[] seen = new double[n];
        double[] sums = new double[n];
        for (int t = 0; t < days; t++) {
            Arrays.fill(seen, 1);
            Vectors.addTo(sums, weights[t], withoutGaps(t, seen));
        }
        return sums;
    }
}
