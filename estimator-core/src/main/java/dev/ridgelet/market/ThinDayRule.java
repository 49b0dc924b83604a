package dev.ridgelet.market;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** A date is thin with fewer than half as many returns as the median of the five dates before it, thin ones included. */
final class ThinDayRule {
    static final int DATES = 5;

    private final Deque<Integer> counts = new ArrayDeque<>();

    /** Adds the count of a date later than all so far. */
    void addLater(int count) {
        counts.addLast(count);
        if (counts.size() > DATES) {
            counts.removeFirst();
        }
    }

    /** Adds the count of a date earlier than all so far. */
    void addEarlier(int count) {
        counts.addFirst(count);
    }

    /** The median count; 0 for a market's first date. */
    double usual() {
        int[] sorted = new int[counts.size()];
        int next = 0;
        for (int count : counts) {
            sorted[next++] = count;
        }
        Arrays.sort(sorted);
        return sorted.length == 0 ? 0 : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2.0;
    }

    boolean isThin(int count) {
        return 2 * count < usual();
    }
}
