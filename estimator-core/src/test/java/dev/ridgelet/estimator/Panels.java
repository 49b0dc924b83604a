package dev.ridgelet.estimator;

import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.simulation.SimulatedMarket;

/** Seeded simulated returns. */
final class Panels {
    private Panels() {}

    static double[][] simulated(int days, int instruments, long seed) {
        SimulatedMarket market = SimulatedMarket.of(instruments, seed);
        return Matrices.ofRows(days, t -> market.nextDay());
    }

    /** Neighbours share most of their noise, so that thresholding has pairs to keep. */
    static double[][] paired(int days, int instruments, long seed) {
        double[][] x = simulated(days, instruments, seed);
        for (double[] day : x) {
            for (int i = 1; i < instruments; i += 4) {
                day[i] = 0.3 * day[i] + 0.9 * day[i - 1];
            }
        }
        return x;
    }
}
