package dev.ridgelet.estimator.internal.methods;

import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.risk.Poet;
import java.util.List;
import java.util.stream.IntStream;

/** A split of a window: days {@code from} (inclusive) to {@code to} (exclusive) are held out. */
public record Fold(Sample window, int from, int to) {
    private static final int COUNT = 5;

    public static List<Fold> split(Sample window) {
        int days = window.days();
        return IntStream.range(0, COUNT)
                .mapToObj(k -> new Fold(window, k * days / COUNT, (k + 1) * days / COUNT))
                .toList();
    }

    /** Whether to run folds side by side. A tiny window gains nothing; a large one has threads inside each fold, and needs the memory. */
    public static boolean suitsThreads(Sample window) {
        return window.instruments() >= 100 && window.instruments() <= Poet.ALWAYS_AFFORDABLE;
    }

    public int heldOutDays() {
        return to - from;
    }

    public Sample training() {
        return window.without(from, to);
    }

    /** The sum of squared held-out portfolio returns. */
    public double loss(double[] weights) {
        double loss = 0;
        for (int t = from; t < to; t++) {
            double portfolioReturn = Vectors.dot(window.x()[t], weights);
            loss += portfolioReturn * portfolioReturn;
        }
        return loss;
    }
}
