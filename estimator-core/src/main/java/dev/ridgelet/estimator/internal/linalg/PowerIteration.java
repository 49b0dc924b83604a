package dev.ridgelet.estimator.internal.linalg;

import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;

/** A few leading eigenvectors. Factors stand so far out that this finds them far sooner than a whole decomposition does. */
public final class PowerIteration {
    private static final double SETTLED = 1e-14;

    private PowerIteration() {}

    /** The leading unit eigenvectors of a positive semi-definite matrix; empty if they do not settle within the passes. */
    public static Optional<double[][]> leading(UnaryOperator<double[]> matrix, int size, int count, int mostPasses) {
        // Any start will do that no symmetry of the data can make orthogonal to the answer.
        Random start = new Random(1);
        double[][] vectors = new double[count][];
        int passes = 0;
        for (int k = 0; k < count; k++) {
            double[] v = Vectors.of(size, i -> 0.5 + start.nextDouble());
            for (double change = 1; !(change < SETTLED * SETTLED); passes++) {
                if (passes == mostPasses) {
                    return Optional.empty();
                }
                double[] next = matrix.apply(v);
                for (int pass = 0; pass < 2 * k; pass++) {
                    Vectors.addTo(next, -Vectors.dot(vectors[pass % k], next), vectors[pass % k]);
                }
                next = Vectors.unit(next);
                Vectors.addTo(v, -1, next);
                change = Vectors.dot(v, v);
                v = next;
            }
            vectors[k] = v;
        }
        return Optional.of(vectors);
    }
}
