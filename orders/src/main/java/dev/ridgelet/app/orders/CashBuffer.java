package dev.ridgelet.app.orders;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Takes the buffer out of the trades that are made anyway, so that it opens no order of its own. The goals of those trades shrink
 * in proportion. A purchase may shrink to nothing, and a sale may double.
 */
final class CashBuffer {
    private static final int HALVINGS = 60;

    private final double[] held;
    private final double[] goals;
    private final IntPredicate isTraded;

    /** What all goals would be multiplied by, if every position gave its share. Shorts give no more than that. */
    private final double even;

    private final double scale;

    /** @param most what the weights should add up to at the most */
    CashBuffer(double[] held, double[] goals, IntPredicate isTraded, double most) {
        this.held = held;
        this.goals = goals;
        this.isTraded = isTraded;
        double wanted = Arrays.stream(goals).sum();
        even = wanted > 0 ? Math.max(0, Math.min(1, most / wanted)) : 1;
        double low = sum(1) <= most ? 1 : 0;
        double high = 1;
        for (int k = 0; k < HALVINGS; k++) {
            double middle = (low + high) / 2;
            boolean fits = sum(middle) <= most;
            low = fits ? middle : low;
            high = fits ? high : middle;
        }
        scale = low;
    }

    double goal(int i) {
        return isTraded.test(i) ? shrunk(i, scale) : goals[i];
    }

    /** What the weights then add up to. It is more than was asked for if too little is traded. */
    double sum() {
        return sum(scale);
    }

    private double sum(double by) {
        return IntStream.range(0, goals.length)
                .mapToDouble(i -> isTraded.test(i) ? shrunk(i, by) : held[i])
                .sum();
    }

    private double shrunk(int i, double by) {
        double goal = goals[i] * (goals[i] < 0 ? even : by);
        return goals[i] > held[i]
                ? Math.max(goal, held[i])
                : Math.min(held[i], Math.max(goal, Math.min(goals[i] * even, 2 * goals[i] - held[i])));
    }
}
