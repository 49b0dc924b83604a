package dev.ridgelet.simulation;

import java.util.Arrays;
import java.util.Random;

/**
 * A simulated stock market: one factor whose volatility clusters, ten sectors, and independent noise. Loadings and
 * residual variances follow large US stocks of 2020 to 2023. The same seed gives the same returns. Not thread-safe.
 */
public final class SimulatedMarket {
    private static final int SECTORS = 10;
    private static final double SECTOR_SHARE = 0.15;
    private static final double DAILY_DRIFT = 4e-4;
    private static final double VOLATILITY_PERSISTENCE = 0.97;
    private static final double VOLATILITY_SHOCK = 0.08;
    /** The calibration spans the crash of 2020; an ordinary day is calmer. */
    private static final double TYPICAL_VOLATILITY = 0.7;

    private final Random random;
    private final double[] loadings;
    private final double[] residualDeviations;
    private double logVolatility;

    private SimulatedMarket(int instruments, long seed) {
        random = new Random(seed);
        loadings = new double[instruments];
        residualDeviations = new double[instruments];
        for (int i = 0; i < instruments; i++) {
            loadings[i] = LargeUsStocks.loading(random);
            residualDeviations[i] = Math.sqrt(LargeUsStocks.residualVariance(random));
        }
    }

    public static SimulatedMarket of(int instruments, long seed) {
        if (instruments < 1) {
            throw new IllegalArgumentException("instruments must be at least 1; found " + instruments);
        }
        return new SimulatedMarket(instruments, seed);
    }

    /** The sector of an instrument, from 0 to 9. */
    public int sector(int instrument) {
        return instrument % SECTORS;
    }

    /** The next day's simple returns, as decimals. */
    public double[] nextDay() {
        logVolatility = VOLATILITY_PERSISTENCE * logVolatility + VOLATILITY_SHOCK * random.nextGaussian();
        double volatility = TYPICAL_VOLATILITY * StrictMath.exp(logVolatility);
        double factor = random.nextGaussian();
        double[] sectors = new double[SECTORS];
        Arrays.setAll(sectors, sector -> Math.sqrt(SECTOR_SHARE) * random.nextGaussian());
        double[] returns = new double[loadings.length];
        for (int i = 0; i < returns.length; i++) {
            double residual = sectors[sector(i)] + Math.sqrt(1 - SECTOR_SHARE) * random.nextGaussian();
            returns[i] = DAILY_DRIFT + volatility * (loadings[i] * factor + residualDeviations[i] * residual);
        }
        return returns;
    }
}
