package dev.ridgelet.simulation;

import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/** Draws of daily factor loadings and residual variances that match 498 large US stocks over 2020 to 2023. */
final class LargeUsStocks {
    private static final double MEAN_RESIDUAL_VARIANCE = 3.5e-4;
    private static final double LOG_VARIANCE_DEVIATION = 0.6;

    private LargeUsStocks() {}

    static double loading(Random random) {
        return within(0.0025, 0.037, () -> 0.0153 + 0.0053 * random.nextGaussian());
    }

    /** Log-normal, as the variances of real stocks roughly are. */
    static double residualVariance(Random random) {
        double s = LOG_VARIANCE_DEVIATION;
        return within(
                8.6e-5, 2.4e-3, () -> MEAN_RESIDUAL_VARIANCE * StrictMath.exp(s * random.nextGaussian() - s * s / 2));
    }

    private static double within(double low, double high, DoubleSupplier draws) {
        return DoubleStream.generate(draws)
                .filter(x -> x >= low && x <= high)
                .findFirst()
                .orElseThrow();
    }
}
