package dev.ridgelet.market.internal.history;

import java.util.Arrays;

/** A date is thin with fewer than half as many returns as the median of the five dates before it, thin ones included. */
public final class ThinDayRule {
    static final int DATES = 5;

    /** The latest first. */
    private final int[] counts = new int[DATES];

    private int size;

    /** Adds the count of a date later than all so far. */
    public void addLater(int count) {
        System.arraycopy(counts, 0, counts, 1, DATES - 1);
        counts[0] = count;
        size = Math.min(DATES, size + 1);
    }

    /** Adds the count of a date earlier than all so far, which must be fewer than five. */
    void addEarlier(int count) {
        counts[size++] = count;
    }

    /** The median count; 0 for a market's first date. */
    public double usual() {
        int[] sorted = Arrays.copyOf(counts, size);
        Arrays.sort(sorted);
        return size == 0 ? 0 : (sorted[(size - 1) / 2] + sorted[size / 2]) / 2.0;
    }

    public boolean isThin(int count) {
        // The median is no more than the largest, which settles it on nearly every day.
        int most = 0;
        for (int earlier : counts) {
            most = Math.max(most, earlier);
        }
        return 2 * count < most && 2 * count < usual();
    }
}
