package dev.ridgelet.estimator;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One of the five splits of a window into training days and a block of held-out days. */
record Fold(ReturnWindow training, List<double[]> heldOut) {
    private static final int COUNT = 5;

    static List<Fold> split(ReturnWindow window) {
        int days = window.days();
        return IntStream.range(0, COUNT)
                .mapToObj(k -> holdingOut(window, k * days / COUNT, (k + 1) * days / COUNT))
                .toList();
    }

    private static Fold holdingOut(ReturnWindow window, int from, int to) {
        return new Fold(window.without(from, to), Arrays.asList(window.x()).subList(from, to));
    }

    /** The sum of squared held-out portfolio returns. */
    double loss(double[] weights) {
        double loss = 0;
        for (double[] day : heldOut) {
            double portfolioReturn = Vectors.dot(day, weights);
            loss += portfolioReturn * portfolioReturn;
        }
        return loss;
    }
}
