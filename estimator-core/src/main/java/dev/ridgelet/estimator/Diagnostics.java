package dev.ridgelet.estimator;

import java.util.Optional;

/**
 * The choices behind an estimate.
 *
 * @param thresholding what POET chose, for the estimators that use it
 * @param fallback why a simpler method stood in, if one did
 */
public record Diagnostics(Optional<Thresholding> thresholding, Optional<String> fallback) {

    /** For a method that has nothing to choose. */
    public static final Diagnostics NONE = new Diagnostics(Optional.empty(), Optional.empty());

    /**
     * POET's choices.
     *
     * @param factors r, the number of principal components removed
     * @param c1 the threshold constant; infinite when only the diagonal is kept
     * @param keptPairs how many pairs of instruments keep a residual covariance
     */
    public record Thresholding(int factors, double c1, int keptPairs) {}
}
