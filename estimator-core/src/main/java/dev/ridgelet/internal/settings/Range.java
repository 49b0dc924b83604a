package dev.ridgelet.internal.settings;

/** A lower and an upper bound. An end that is not given is infinite. */
public record Range(double min, double max) {
    public static final Range OPEN = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    boolean isPossible() {
        return min <= max && min < OPEN.max && max > OPEN.min;
    }

    /** {@code MIN:MAX}, as in a flag. */
    @Override
    public String toString() {
        return (min == OPEN.min ? "" : min) + ":" + (max == OPEN.max ? "" : max);
    }
}
