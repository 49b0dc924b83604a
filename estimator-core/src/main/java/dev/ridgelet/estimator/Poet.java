package dev.ridgelet.estimator;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The residual covariance of one window, ready to be thresholded at any C₁ from a given floor up. Not thread-safe. */
final class Poet {

    /** What becomes of a covariance that passes its threshold. */
    enum Rule {
        /** It is kept whole. */
        HARD,
        /** It is moved toward 0 by the threshold. */
        SOFT
    }

    private final double[][] x;
    private final Rule rule;
    private final double eta;
    private final double[] variances;
    private final ResidualPairs pairs;
    /** Kept pairs only dwindle as C₁ rises, so under the hard rule their number identifies the matrix. */
    private final Map<Integer, Optional<Ridge>> byKeptPairs = new HashMap<>();

    Poet(double[][] x, Spectrum spectrum, int factors, Rule rule, double lowestC1) {
        this.x = x;
        this.rule = rule;
        int n = x[0].length;
        double rootLog = Math.sqrt(StrictMath.log(n));
        double r = factors;
        this.eta = (r * rootLog + r * r + rootLog) / Math.sqrt(x.length) + r * r * r / Math.sqrt(n);
        if (spectrum.rank() <= factors) {
            // Only a fold can get here: its residuals would be rounding error, so it has nothing to prefer to I.
            this.variances = Vectors.filled(n, 1);
            this.pairs = new ResidualPairs();
        } else {
            double[][] u = spectrum.residuals(factors);
            this.variances = Vectors.floored(Matrices.meanSquares(u));
            this.pairs = Double.isInfinite(lowestC1) ? new ResidualPairs() : PairScan.above(u, lowestC1 * eta);
        }
    }

    int keptPairs(double c1) {
        int kept = 0;
        for (int k = 0; k < pairs.size(); k++) {
            kept += thresholded(k, c1) != 0 ? 1 : 0;
        }
        return kept;
    }

    /** The ridge toward Ω̂ at this threshold; empty if Ω̂ is not admissible. */
    Optional<Ridge> ridge(double c1) {
        int kept = keptPairs(c1);
        if (rule == Rule.SOFT && kept > 0) {
            return solve(c1, kept);
        }
        return byKeptPairs.computeIfAbsent(kept, same -> solve(c1, kept));
    }

    private Optional<Ridge> solve(double c1, int kept) {
        Optional<? extends Target> omega = kept == 0
                ? Optional.of(new DiagonalTarget(variances))
                : SparseTarget.ifAdmissible(variances, correlations(c1, kept));
        return omega.map(target -> new Ridge(x, target, Ridge.TAU));
    }

    private Correlations correlations(double c1, int kept) {
        Correlations.Builder correlations = new Correlations.Builder(variances.length, kept);
        for (int k = 0; k < pairs.size(); k++) {
            double covariance = thresholded(k, c1);
            if (covariance != 0) {
                int i = pairs.first(k);
                int j = pairs.second(k);
                correlations.add(i, j, covariance / Math.sqrt(variances[i] * variances[j]));
            }
        }
        return correlations.build();
    }

    private double thresholded(int pair, double c1) {
        double sigma = pairs.sigma(pair);
        double excess = Math.abs(sigma) - c1 * eta * pairs.rootTheta(pair);
        if (Double.isInfinite(c1) || excess < 0) {
            return 0;
        }
        return rule == Rule.HARD ? sigma : Math.copySign(excess, sigma);
    }
}
