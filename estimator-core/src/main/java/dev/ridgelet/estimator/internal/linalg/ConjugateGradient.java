package dev.ridgelet.estimator.internal.linalg;

import dev.ridgelet.estimator.EstimationException;
import java.util.Random;

/** Tests and solves a sparse correlation matrix that is too large to factorise, by products with it alone. */
public final class ConjugateGradient {
    /** A matrix that needs more steps than this is so near to singular that it counts as inadmissible. */
    public static final int MOST_STEPS = 1000;

    private static final double TOLERANCE = 1e-14;

    /** How a run ended. */
    public enum Verdict {
        /** A direction of negative curvature was met, which proves the matrix indefinite. */
        INDEFINITE,
        /** The residual vanished. From a random right side, it cannot while any eigenvalue is negative. */
        CONVERGED,
        UNDECIDED
    }

    private ConjugateGradient() {}

    /** Looks at C − shift·I. */
    public static Verdict examine(Correlations c, double shift, int mostSteps) {
        Random random = new Random(1);
        return run(c, shift, Vectors.of(c.size(), i -> random.nextDouble() - 0.5), new double[c.size()], mostSteps);
    }

    public static double[] solve(Correlations c, double[] b) {
        double[] x = new double[b.length];
        if (run(c, 0, b, x, 2 * MOST_STEPS) != Verdict.CONVERGED) {
            throw new EstimationException("the thresholded covariance is too badly conditioned to solve");
        }
        return x;
    }

    private static Verdict run(Correlations c, double shift, double[] b, double[] x, int mostSteps) {
        double[] residual = b.clone();
        double[] direction = b.clone();
        double norm = Vectors.dot(b, b);
        double goal = TOLERANCE * TOLERANCE * norm;
        for (int step = 0; step < mostSteps && norm > goal; step++) {
            double[] image = c.times(direction);
            Vectors.addTo(image, -shift, direction);
            double curvature = Vectors.dot(direction, image);
            if (curvature <= 0) {
                return Verdict.INDEFINITE;
            }
            Vectors.addTo(x, norm / curvature, direction);
            Vectors.addTo(residual, -norm / curvature, image);
            double next = Vectors.dot(residual, residual);
            Vectors.scale(direction, next / norm);
            Vectors.addTo(direction, 1, residual);
            norm = next;
        }
        return norm <= goal ? Verdict.CONVERGED : Verdict.UNDECIDED;
    }
}
