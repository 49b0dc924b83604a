package dev.ridgelet.estimator;

import java.util.Random;

/** The first principal component alone. A market factor stands so far out that power iteration finds it in a few passes. */
final class LeadingComponent {
    private static final int MOST_PASSES = 150;
    private static final double SETTLED = 1e-14;

    private LeadingComponent() {}

    /** The unit eigenvector of XᵀX with the largest eigenvalue; 0 if X is 0. */
    static double[] of(double[][] x) {
        int n = x[0].length;
        // Mostly the market's direction, but not exactly, so that it is never a lesser eigenvector by symmetry.
        Random jitter = new Random(1);
        double[] v = Vectors.of(n, i -> 0.5 + jitter.nextDouble());
        for (int pass = 0; pass < MOST_PASSES; pass++) {
            double[] next = Matrices.transposeTimes(x, Matrices.times(x, v));
            next = Vectors.scaled(1 / Math.sqrt(Vectors.dot(next, next)), next);
            Vectors.addTo(v, -1, next);
            if (Vectors.dot(v, v) < SETTLED * SETTLED) {
                return next;
            }
            v = next;
        }
        Spectrum spectrum = Spectrum.of(x);
        return spectrum.rank() == 0 ? new double[n] : spectrum.vectors(1)[0];
    }
}
