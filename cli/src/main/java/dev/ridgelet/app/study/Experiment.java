package dev.ridgelet.app.study;

import dev.ridgelet.app.run.Progress;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.simulation.Calibration;
import dev.ridgelet.simulation.Population;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * What the simulated studies share.
 *
 * @param source where the calibration came from, for the page
 */
public record Experiment(Calibration calibration, String source, int replications, long seed, Progress progress) {
    static final int MOST_INSTRUMENTS = 1000;

    /** The paper's Setting 1 or 2. */
    Population population(int setting) {
        return setting == 1
                ? calibration.homoskedastic(MOST_INSTRUMENTS, seed)
                : calibration.sparse(MOST_INSTRUMENTS, seed);
    }

    /**
     * Runs each trial once for every replication, in parallel. Every run has a generator of its own, so the results do not
     * depend on the threads.
     *
     * @return for each trial and each figure that it gives, the figure's values
     */
    List<double[][]> repeat(List<Function<RandomGenerator, double[]>> trials) {
        SplittableRandom seeds = new SplittableRandom(seed);
        AtomicLong done = new AtomicLong();
        List<double[][]> results = new ArrayList<>();
        for (Function<RandomGenerator, double[]> trial : trials) {
            List<double[]> runs = Arrays.stream(
                            seeds.split().longs(replications).toArray())
                    .parallel()
                    .mapToObj(runSeed -> {
                        double[] figures = trial.apply(new SplittableRandom(runSeed));
                        progress.report(done.incrementAndGet(), (long) trials.size() * replications);
                        return figures;
                    })
                    .toList();
            results.add(IntStream.range(0, runs.get(0).length)
                    .mapToObj(k -> runs.stream().mapToDouble(run -> run[k]).toArray())
                    .toArray(double[][]::new));
        }
        return results;
    }

    String subtitle() {
        return "Simulated data, calibrated to " + source + ". " + Phrases.count(replications, "replication") + ", seed "
                + seed + ".";
    }
}
