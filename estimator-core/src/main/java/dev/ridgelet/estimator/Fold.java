package dev.ridgelet.estimator;

import java.util.List;
import java.util.stream.IntStream;

/** One of the five splits of a window: days {@code from} (inclusive) to {@code to} (exclusive) are held out. */
record Fold(ReturnWindow window, int from, int to) {
    private static final int COUNT = 5;

    static List<Fold> split(ReturnWindow window) {
        int days = window.days();
        return IntStream.range(0, COUNT)
                .mapToObj(k -> new Fold(window, k * days / COUNT, (k + 1) * days / COUNT))
                .toList();
    }

    /** Whether to run folds side by side. A tiny window gains nothing; a large one has threads inside each fold, and needs the memory. */
    static boolean suitsThreads(ReturnWindow window) {
        return window.instruments() >= 100 && window.instruments() <= Poet.ALWAYS_AFFORDABLE;
    }

    ReturnWindow training() {
        return window.without(from, to);
    }

    /** The sum of squared held-out portfolio returns. */
    double loss(double[] weights) {
        double loss = 0;
        for (int t = from; t < to; t++) {
            double portfolioReturn = Vectors.dot(window.x()[t], weights);
            loss += portfolioReturn * portfolioReturn;
        }
        return loss;
    }
}
