package dev.ridgelet.simulation;

import dev.ridgelet.estimator.RiskModel;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;

/** Instruments whose true covariance Σ = BBᵀ + Ω is known, so that any weights can be judged exactly. Immutable. */
public final class Population {
    private static final double THRESHOLD_STEP = 0.02;
    /** Barely positive definite would give the oracle a nearly riskless trade that no sample could find. */
    private static final double SMALLEST_EIGENVALUE = 0.1;

    private static final int T_DEGREES = 5;

    /** The distribution of the independent, unit-variance draws that are mixed into returns. */
    public enum Tails {
        GAUSSIAN,
        T5
    }

    private final double[] loadings;
    /** L, with Ω = LLᵀ; row i has i + 1 elements. The first n rows are the factor of the first n instruments. */
    private final double[][] root;
    /** L⁻¹B. */
    private final double[] whitened;

    private Population(double[] loadings, double[][] root) {
        this.loadings = loadings;
        this.root = root;
        this.whitened = forwardSolve(loadings);
    }

    /** Soft-thresholds the lower triangle of correlations as little as makes them safely positive definite. */
    static Population of(double[] loadings, double[] variances, double[][] correlations) {
        double threshold = DoubleStream.iterate(0, level -> level + THRESHOLD_STEP)
                .filter(level -> factorise(thresholded(correlations, level, 1 - SMALLEST_EIGENVALUE)))
                .findFirst()
                .orElseThrow();
        DMatrixRMaj factor = thresholded(correlations, threshold, 1);
        factorise(factor);
        double[][] root = new double[loadings.length][];
        Arrays.setAll(
                root,
                i -> IntStream.rangeClosed(0, i)
                        .mapToDouble(j -> Math.sqrt(variances[i]) * factor.get(i, j))
                        .toArray());
        return new Population(loadings, root);
    }

    private static DMatrixRMaj thresholded(double[][] correlations, double level, double diagonal) {
        DMatrixRMaj matrix = new DMatrixRMaj(correlations.length, correlations.length);
        for (int i = 0; i < correlations.length; i++) {
            matrix.set(i, i, diagonal);
            for (int j = 0; j < i; j++) {
                matrix.set(i, j, soft(correlations[i][j], level));
                matrix.set(j, i, matrix.get(i, j));
            }
        }
        return matrix;
    }

    /** Leaves the Cholesky factor in the lower triangle. */
    private static boolean factorise(DMatrixRMaj matrix) {
        return new CholeskyDecompositionInner_DDRM(true).decompose(matrix);
    }

    static double soft(double value, double threshold) {
        return Math.copySign(Math.max(Math.abs(value) - threshold, 0), value);
    }

    /** The first instruments of this population. */
    public Population first(int instruments) {
        if (instruments < 2 || instruments > loadings.length) {
            throw new IllegalArgumentException(
                    "instruments must be from 2 to " + loadings.length + "; found " + instruments);
        }
        return new Population(Arrays.copyOf(loadings, instruments), Arrays.copyOf(root, instruments));
    }

    /** Independent days of returns, one row each: L(I + bbᵀ)^½ times unit draws, with b = L⁻¹B. */
    public double[][] draw(int days, Tails tails, RandomGenerator random) {
        int n = loadings.length;
        double norm = dot(whitened, whitened);
        double stretch = (Math.sqrt(1 + norm) - 1) / norm;
        double[][] draws = new double[n][days];
        double[] factor = new double[days];
        for (int i = 0; i < n; i++) {
            Arrays.setAll(draws[i], t -> tails == Tails.GAUSSIAN ? random.nextGaussian() : student(random));
            addTo(factor, stretch * whitened[i], draws[i]);
        }
        double[][] returns = new double[days][n];
        for (int i = 0; i < n; i++) {
            double[] series = new double[days];
            addTo(series, loadings[i], factor);
            for (int j = 0; j <= i; j++) {
                if (root[i][j] != 0) {
                    addTo(series, root[i][j], draws[j]);
                }
            }
            for (int t = 0; t < days; t++) {
                returns[t][i] = series[t];
            }
        }
        return returns;
    }

    private static double student(RandomGenerator random) {
        double chiSquare = 0;
        for (int k = 0; k < T_DEGREES; k++) {
            double normal = random.nextGaussian();
            chiSquare += normal * normal;
        }
        return random.nextGaussian() * Math.sqrt((T_DEGREES - 2) / chiSquare);
    }

    /** wᵀΣw. */
    public double variance(double[] weights) {
        double[] residual = new double[weights.length];
        for (int i = 0; i < weights.length; i++) {
            addTo(residual, weights[i], root[i]);
        }
        double exposure = dot(loadings, weights);
        return exposure * exposure + dot(residual, residual);
    }

    /** The oracle's variance, 1/1ᵀΣ⁻¹1: the least that any weights can have. */
    public double leastVariance() {
        double[] ones = new double[loadings.length];
        Arrays.fill(ones, 1);
        double[] a = forwardSolve(ones);
        double overlap = dot(a, whitened);
        return 1 / (dot(a, a) - overlap * overlap / (1 + dot(whitened, whitened)));
    }

    /** The true Ω. */
    public RiskModel residualCovariance() {
        double[][] omega = new double[root.length][root.length];
        for (int i = 0; i < root.length; i++) {
            for (int j = 0; j <= i; j++) {
                omega[i][j] = dot(root[j], root[i]);
                omega[j][i] = omega[i][j];
            }
        }
        return RiskModel.of(omega);
    }

    private double[] forwardSolve(double[] b) {
        double[] x = new double[b.length];
        for (int i = 0; i < b.length; i++) {
            x[i] = (b[i] - dot(root[i], x)) / root[i][i];
        }
        return x;
    }

    /** Over the length of a. */
    private static double dot(double[] a, double[] b) {
        return VectorVectorMult_DDRM.innerProd(DMatrixRMaj.wrap(a.length, 1, a), DMatrixRMaj.wrap(a.length, 1, b));
    }

    /** Over the length of x. */
    private static void addTo(double[] y, double a, double[] x) {
        CommonOps_DDRM.addEquals(DMatrixRMaj.wrap(x.length, 1, y), a, DMatrixRMaj.wrap(x.length, 1, x));
    }
}
