package dev.ridgelet.estimator.internal.risk;

import dev.ridgelet.estimator.EstimationException;
import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Spectrum;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Ledoit and Wolf (2017): whiten by a one-factor model, shrink the eigenvalues, and undo the whitening. The shrinker is
 * their quadratic-inverse formula (2022).
 */
public final class NonlinearShrinkage {
    /** The factor model is Σ = S(I + bbᵀ)S, with S the diagonal of these residual deviations. */
    private final double[] scale;

    private final double[] b;

    private NonlinearShrinkage(double[][] x) {
        double[] market = Vectors.of(x.length, t -> Vectors.mean(x[t]));
        double[] loadings = Vectors.scaled(
                1 / Math.sqrt(x.length * Vectors.dot(market, market)), Matrices.transposeTimes(x, market));
        double[] totals = Matrices.meanSquares(x);
        double[] residual = Vectors.of(totals.length, i -> totals[i] - loadings[i] * loadings[i]);
        if (!(Vectors.sum(residual) > 1e-12 * Vectors.sum(totals))) {
            throw new EstimationException(
                    "factor-nonlinear-shrinkage needs a market that moves, and returns that it does not wholly explain");
        }
        scale = Vectors.roots(Vectors.floored(residual));
        b = Vectors.divided(loadings, scale);
    }

    /** The covariance of returns that have one row per day. */
    public static Target of(double[][] x) {
        return new NonlinearShrinkage(x).covariance(x);
    }

    private Target covariance(double[][] x) {
        int n = scale.length;
        Spectrum spectrum = Spectrum.of(Matrices.ofRows(x.length, t -> stretched(Vectors.divided(x[t], scale), -1)));
        int rank = spectrum.rank();
        double[] inverses = Vectors.of(rank, k -> 1 / spectrum.value(k));
        double ratio = (double) n / (rank < n ? rank : x.length);
        double[] shrunk = shrink(inverses, ratio, n);
        double least = Arrays.stream(shrunk).min().orElseThrow();
        // The common eigenvalue of the null space. Without a null space any will do, and the least leaves no negative
        // term.
        double rest = rank < n ? 1 / ((ratio - 1) * Vectors.mean(inverses)) : least;

        List<double[]> added = new ArrayList<>();
        List<double[]> removed = new ArrayList<>();
        added.add(Vectors.scaled(Math.sqrt(rest), Vectors.multiplied(scale, b)));
        double[][] vectors = spectrum.vectors(rank);
        for (int k = 0; k < rank; k++) {
            double[] row = Vectors.multiplied(scale, stretched(vectors[k], 1));
            (shrunk[k] >= rest ? added : removed).add(Vectors.scaled(Math.sqrt(Math.abs(shrunk[k] - rest)), row));
        }
        double[] variances = Vectors.multiplied(scale, scale);
        Target positive = LowRankTarget.of(Vectors.scaled(rest, variances), added.toArray(double[][]::new));
        return LowRankTarget.less(
                positive, removed.toArray(double[][]::new), Vectors.scaled(Math.min(least, rest), variances));
    }

    /** (I + bbᵀ)^(±1/2) v. */
    private double[] stretched(double[] v, int sign) {
        double norm = Vectors.dot(b, b);
        double stretch = sign > 0 ? Math.sqrt(1 + norm) : 1 / Math.sqrt(1 + norm);
        double[] result = v.clone();
        Vectors.addTo(result, (stretch - 1) * Vectors.dot(v, b) / norm, b);
        return result;
    }

    /** The shrunk eigenvalues, up to scale, from the inverse sample eigenvalues g and the concentration c. */
    private static double[] shrink(double[] g, double c, int n) {
        double h = StrictMath.pow(Math.min(c, 1 / c), 0.7) / StrictMath.pow(n, 0.35);
        return Vectors.of(g.length, k -> {
            double theta = 0;
            double conjugate = 0;
            for (double other : g) {
                double gap = other - g[k];
                double kernel = other / (gap * gap + h * other * h * other) / g.length;
                theta += kernel * gap;
                conjugate += kernel * h * other;
            }
            double amplitude = theta * theta + conjugate * conjugate;
            return 1
                    / (g[k]
                            * (g.length < n
                                    ? amplitude
                                    : (1 - c) * (1 - c) + 2 * c * (1 - c) * theta + c * c * amplitude));
        });
    }
}
