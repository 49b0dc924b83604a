package dev.ridgelet.estimator.internal.methods;

import dev.ridgelet.estimator.EstimationException;
import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Spectrum;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.risk.DenseTarget;
import dev.ridgelet.estimator.internal.risk.DiagonalTarget;
import dev.ridgelet.estimator.internal.risk.NonlinearShrinkage;
import dev.ridgelet.estimator.internal.solver.Objective;

/** The simple methods that the paper compares Ridgelet with. */
public final class Benchmarks {
    private static final double NEGLIGIBLE = 1e-12;

    private Benchmarks() {}

    public static Objective equalWeight(Sample window) {
        return new MinimumVariance(DiagonalTarget.identity(window.instruments()), window.instruments());
    }

    /** 1 projected off the span of the returns. */
    public static Objective zeroVariance(Sample window) {
        if (window.instruments() <= window.days()) {
            throw new EstimationException("zero-variance needs more instruments than days, and has " + shape(window));
        }
        Spectrum spectrum = window.spectrum();
        double[] projected = Vectors.filled(window.instruments(), 1);
        double[][] span = spectrum.vectors(spectrum.rank());
        // The second pass removes what rounding in the eigenvectors left behind.
        for (int pass = 0; pass < 2; pass++) {
            for (double[] vector : span) {
                Vectors.addTo(projected, -Vectors.dot(vector, projected), vector);
            }
        }
        if (Vectors.mean(projected) < NEGLIGIBLE) {
            throw new EstimationException(
                    "no zero-variance portfolio exists: some mix of the days moves all instruments alike");
        }
        return () -> Vectors.budget(projected);
    }

    /** S₀⁺1. */
    public static Objective ridgeless(Sample window) {
        Spectrum spectrum = window.spectrum();
        if (spectrum.rank() == 0) {
            throw new EstimationException("every return in the window is 0");
        }
        double[][] vectors = spectrum.vectors(spectrum.rank());
        double[] mix = Vectors.of(vectors.length, k -> Vectors.sum(vectors[k]) / spectrum.value(k));
        return () -> Vectors.budget(Matrices.transposeTimes(vectors, mix));
    }

    /** S₀⁻¹1. A fold with too few days for that takes Ridgelet1, which is the same wherever both exist. */
    public static Fit plugIn(Sample window) {
        if (!isInvertible(window)) {
            throw new EstimationException("plug-in needs an invertible sample covariance, so at least as many days as"
                    + " instruments and no instrument that repeats others, and has " + shape(window));
        }
        return Fit.of(
                window,
                days -> isInvertible(days)
                        ? new MinimumVariance(DenseTarget.of(Matrices.columnGram(days.x())), days.instruments())
                        : Ridge.towardIdentity(days.x(), Ridge.TAU));
    }

    private static boolean isInvertible(Sample window) {
        return window.instruments() <= window.days() && window.spectrum().rank() == window.instruments();
    }

    /** Ledoit and Wolf (2004): (1 − ρ)S₀ + ρμI, which is a ridge with τ = ρμ/(1 − ρ). */
    public static Objective linearShrinkage(Sample window) {
        double[][] x = window.x();
        double days = window.days();
        int n = window.instruments();
        double[] dayNorms = Vectors.of(x.length, t -> Vectors.dot(x[t], x[t]));
        double square = 0;
        for (double[] row : Matrices.smallerGram(x)) {
            square += Vectors.dot(row, row) / (days * days);
        }
        double mean = Vectors.mean(dayNorms) / n;
        double spread = square / n - mean * mean;
        double rho = (Vectors.dot(dayNorms, dayNorms) / days - square) / days / n / spread;
        return spread > 0 && rho < 1
                ? Ridge.towardIdentity(x, Math.max(rho, NEGLIGIBLE) * mean / (1 - rho))
                : equalWeight(window);
    }

    public static Objective nonlinearShrinkage(Sample window) {
        return new MinimumVariance(NonlinearShrinkage.of(window.x()), window.instruments());
    }

    private static String shape(Sample window) {
        return window.instruments() + " instruments and " + window.days() + " days";
    }
}
