package dev.ridgelet.estimator.internal.risk;

import dev.ridgelet.estimator.internal.linalg.Correlations;
import dev.ridgelet.estimator.internal.linalg.Kernel;
import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Spectrum;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The residual covariance of one window, ready to be thresholded at any of some values of C₁. Not thread-safe. */
public final class Poet {

    /** Up to this many instruments, any number of pairs can be solved in reasonable time and memory. */
    public static final int ALWAYS_AFFORDABLE = 2000;

    /** Beyond that, the most that kept pairs times days may come to. */
    private static final int MOST_PAIR_DAYS = 100_000_000;

    private static final int MOST_PAIRS = 1_500_000;
    private static final int PAIRS_PER_PASS = 1_000_000;

    /** What becomes of a covariance that passes its threshold. */
    public enum Rule {
        /** It is kept whole. */
        HARD,
        /** It is moved toward 0 by the threshold. */
        SOFT
    }

    private final double[][] x;
    private final Rule rule;
    private final double eta;
    private final double[] variances;
    private final ResidualPairs pairs = new ResidualPairs();
    /** Kept pairs only dwindle as C₁ rises, so under the hard rule their number identifies the matrix. */
    private final Map<Integer, Optional<Target>> byKeptPairs = new HashMap<>();
    /** Thresholds below this are out. */
    private double lowestC1;

    private boolean overBudget;

    /** @param grid rising, and ending in infinity */
    public Poet(Spectrum spectrum, int factors, Rule rule, double[] grid) {
        this.x = spectrum.x();
        this.rule = rule;
        this.lowestC1 = grid[0];
        int n = x[0].length;
        double rootLog = Math.sqrt(StrictMath.log(n));
        double r = factors;
        this.eta = (r * rootLog + r * r + rootLog) / Math.sqrt(x.length) + r * r * r / Math.sqrt(n);
        double[][] u = spectrum.residuals(factors);
        double[] unexplained = Matrices.meanSquares(u);
        if (Vectors.sum(unexplained) > Spectrum.RANK_TOLERANCE * spectrum.totalVariance()) {
            variances = Vectors.floored(unexplained);
            if (Double.isFinite(lowestC1)) {
                scan(new PairScan(Kernel.BEST, u), grid);
            }
        } else {
            // Only a fold can get here: its residuals are rounding error, so it has nothing to prefer to I.
            variances = Vectors.filled(n, 1);
        }
    }

    /** The pairs found so far make a leading block of Ω̂. If that block is indefinite, so is the whole. */
    private void scan(PairScan scan, double[] grid) {
        int n = variances.length;
        int budget = n <= ALWAYS_AFFORDABLE ? Integer.MAX_VALUE : Math.min(MOST_PAIRS, MOST_PAIR_DAYS / x.length);
        int lowest = 0;
        for (int from = 0; from < n && Double.isFinite(lowestC1); ) {
            int to = Math.min(n, from + 128 * Math.max(1, PAIRS_PER_PASS / 128 / Math.max(from, 1000)));
            scan.addPairs(from, to, lowestC1 * eta, pairs);
            while (pairs.size() > budget) {
                overBudget |= !SparseTarget.isShownInadmissible(correlations(lowestC1, keptPairs(lowestC1)));
                lowestC1 = grid[++lowest];
                pairs.retain(pair -> thresholded(pair, lowestC1) != 0);
            }
            from = to;
        }
    }

    /** Whether a threshold that may have been admissible is out because it keeps too many pairs. */
    public boolean isOverBudget() {
        return overBudget;
    }

    public int keptPairs(double c1) {
        int kept = 0;
        for (int k = 0; k < pairs.size(); k++) {
            kept += thresholded(k, c1) != 0 ? 1 : 0;
        }
        return kept;
    }

    /** Ω̂ at this threshold, if it is admissible. Thresholds that give the same matrix give the same object. */
    public Optional<Target> target(double c1) {
        if (c1 < lowestC1) {
            return Optional.empty();
        }
        int kept = keptPairs(c1);
        return rule == Rule.SOFT && kept > 0
                ? build(c1, kept)
                : byKeptPairs.computeIfAbsent(kept, same -> build(c1, kept));
    }

    private Optional<Target> build(double c1, int kept) {
        return kept == 0
                ? Optional.of(new DiagonalTarget(variances))
                : SparseTarget.ifAdmissible(variances, correlations(c1, kept));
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
