package dev.ridgelet.simulation;

import dev.ridgelet.estimator.PrincipalComponents;
import dev.ridgelet.estimator.ReturnWindow;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Factor loadings and a sparse residual covariance for some instruments, as in the paper's section 3.1. Immutable. */
public final class Calibration {
    /** On large US stocks of 2020 to 2023, this leaves 9% of the residual correlations. */
    private static final double THRESHOLD = 0.24;

    private static final int DEFAULT_INSTRUMENTS = 500;
    /** So that 9% of pairs share one. */
    private static final int DEFAULT_SECTORS = 11;

    private final double[] loadings;
    private final double[] variances;
    /** The lower triangle, after soft thresholding. */
    private final double[][] correlations;

    private Calibration(double[] loadings, double[] variances, double[][] correlations) {
        this.loadings = loadings;
        this.variances = variances;
        this.correlations = correlations;
    }

    /** 500 simulated instruments with the moments and ranges of large US stocks, correlated within sectors. */
    public static Calibration largeUsStocks(long seed) {
        Random random = new Random(seed);
        int n = DEFAULT_INSTRUMENTS;
        double[] loadings = DoubleStream.generate(() -> LargeUsStocks.loading(random))
                .limit(n)
                .toArray();
        double[] variances = DoubleStream.generate(() -> LargeUsStocks.residualVariance(random))
                .limit(n)
                .toArray();
        double[] onSector =
                DoubleStream.generate(() -> uniform(random, 0.5, 0.7)).limit(n).toArray();
        double[][] correlations = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = i % DEFAULT_SECTORS; j < i; j += DEFAULT_SECTORS) {
                correlations[i][j] = Population.soft(onSector[i] * onSector[j], THRESHOLD);
            }
        }
        return new Calibration(loadings, variances, correlations);
    }

    /** The first principal component of a sample, and what it leaves. */
    public static Calibration of(ReturnWindow sample) {
        double[] loadings = PrincipalComponents.of(sample).firstLoadings();
        int n = loadings.length;
        DMatrixRMaj products = new DMatrixRMaj(n, n);
        CommonOps_DDRM.multInner(
                new DMatrixRMaj(
                        IntStream.range(0, sample.days()).mapToObj(sample::day).toArray(double[][]::new)),
                products);
        double[] variances = IntStream.range(0, n)
                .mapToDouble(i -> products.get(i, i) / sample.days() - loadings[i] * loadings[i])
                .toArray();
        if (!Arrays.stream(variances).allMatch(variance -> variance > 1e-14)) {
            throw new IllegalArgumentException(
                    "an instrument has no variance beyond the first factor's; leave out any that never moves");
        }
        double[][] correlations = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                double covariance = products.get(i, j) / sample.days() - loadings[i] * loadings[j];
                correlations[i][j] = Population.soft(covariance / Math.sqrt(variances[i] * variances[j]), THRESHOLD);
            }
        }
        return new Calibration(loadings, variances, correlations);
    }

    /** The paper's Setting 1: every residual has the mean variance, and none is correlated. */
    public Population homoskedastic(int instruments, long seed) {
        double[] same = new double[instruments];
        Arrays.fill(same, Arrays.stream(variances).average().orElseThrow());
        return Population.of(
                extended(loadings, instruments, new Random(seed)), same, new double[instruments][instruments]);
    }

    /** The paper's Setting 2. Further instruments get correlations as often as the calibrated ones, and in the same range. */
    public Population sparse(int instruments, long seed) {
        Random random = new Random(seed);
        double[] allLoadings = extended(loadings, instruments, random);
        double[] allVariances = extended(variances, instruments, random);
        int known = loadings.length;
        DoubleSummaryStatistics kept = Arrays.stream(correlations)
                .flatMapToDouble(Arrays::stream)
                .filter(value -> value != 0)
                .summaryStatistics();
        double density = kept.getCount() / (known * (known - 1.0) / 2);
        double[][] all = new double[instruments][instruments];
        for (int i = 0; i < instruments; i++) {
            for (int j = 0; j < i; j++) {
                all[i][j] = i < known
                        ? correlations[i][j]
                        : random.nextDouble() < density ? uniform(random, kept.getMin(), kept.getMax()) : 0;
            }
        }
        return Population.of(allLoadings, allVariances, all);
    }

    /** The calibrated values, then uniform draws from their range. */
    private static double[] extended(double[] values, int length, Random random) {
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        return IntStream.range(0, length)
                .mapToDouble(i -> i < values.length ? values[i] : uniform(random, range.getMin(), range.getMax()))
                .toArray();
    }

    private static double uniform(Random random, double low, double high) {
        return low + (high - low) * random.nextDouble();
    }
}
