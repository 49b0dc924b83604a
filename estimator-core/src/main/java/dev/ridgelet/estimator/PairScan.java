package dev.ridgelet.estimator;

import java.util.Arrays;

/** One tiled pass over all pairs of instruments that stores only those which pass a threshold. */
final class PairScan {
    private static final int TILE = 256;

    private PairScan() {}

    /** The pairs with |σᵢⱼ| ≥ level·√θᵢⱼ, from residuals {@code u} with one row per day. */
    static ResidualPairs above(double[][] u, double level) {
        int n = u[0].length;
        ResidualPairs pairs = new ResidualPairs();
        for (int from = 0; from < n; from += TILE) {
            int start = from;
            double[][] tile = Matrices.ofRows(u.length, t -> Arrays.copyOfRange(u[t], start, start + TILE));
            for (int i = from + 1; i < n; i++) {
                int width = Math.min(TILE, i - from);
                double[] sums = new double[width];
                double[] squares = new double[width];
                for (int t = 0; t < u.length; t++) {
                    accumulate(u[t][i], tile[t], sums, squares);
                }
                for (int j = 0; j < width; j++) {
                    double sigma = sums[j] / u.length;
                    double rootTheta = Math.sqrt(Math.max(squares[j] / u.length - sigma * sigma, 0));
                    if (sigma != 0 && Math.abs(sigma) >= level * rootTheta) {
                        pairs.add(i, from + j, sigma, rootTheta);
                    }
                }
            }
        }
        return pairs;
    }

    private static void accumulate(double a, double[] b, double[] sums, double[] squares) {
        for (int j = 0; j < sums.length; j++) {
            double product = a * b[j];
            sums[j] += product;
            squares[j] += product * product;
        }
    }
}
