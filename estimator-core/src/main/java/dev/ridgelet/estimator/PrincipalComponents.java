package dev.ridgelet.estimator;

import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Spectrum;
import dev.ridgelet.estimator.internal.linalg.Vectors;

/** The factor structure of a window. Immutable. */
public final class PrincipalComponents {
    private final Spectrum spectrum;

    private PrincipalComponents(Spectrum spectrum) {
        this.spectrum = spectrum;
    }

    public static PrincipalComponents of(ReturnWindow window) {
        return new PrincipalComponents(window.sample().spectrum());
    }

    /** The share of total variance of each non-zero eigenvalue of S₀, largest first. */
    public double[] varianceShares() {
        return Vectors.budget(Vectors.of(spectrum.rank(), spectrum::value));
    }

    /** The r that Ridgelet2 would choose; 0 when the rank is below 2. */
    public int factorCount() {
        return spectrum.factorCount();
    }

    /** Each instrument's loading on the first component, signed so that they sum to at least 0. */
    public double[] firstLoadings() {
        if (spectrum.rank() == 0) {
            throw new EstimationException("every return in the window is 0");
        }
        double[] vector = spectrum.vectors(1)[0];
        return Vectors.scaled(Math.copySign(Math.sqrt(spectrum.value(0)), Vectors.sum(vector)), vector);
    }

    /**
     * Each position's share wᵢ(Σw)ᵢ/wᵀΣw of a portfolio's variance, where Σ is the window's factors plus its residual
     * variances. S₀ itself will not do: under it a Ridgelet portfolio has no variance to share.
     */
    public double[] riskShares(double[] weights) {
        int factors = factorCount();
        double[] marginal = Vectors.multiplied(Matrices.meanSquares(spectrum.residuals(factors)), weights);
        double[][] vectors = spectrum.vectors(factors);
        for (int k = 0; k < factors; k++) {
            Vectors.addTo(marginal, spectrum.value(k) * Vectors.dot(vectors[k], weights), vectors[k]);
        }
        double[] contributions = Vectors.multiplied(weights, marginal);
        return Vectors.sum(contributions) > 0 ? Vectors.budget(contributions) : new double[weights.length];
    }
}
