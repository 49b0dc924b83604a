package dev.ridgelet.internal.settings;

/** A lower and an upper bound. An end that is not given is infinite. */
public record Range(double min, double max) {
    public static final Range OPEN = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** What both allow. */
    public Range within(Range other) {
        return new Range(/* min= */ Math.max(min, other.min), /* max= */ Math.min(max, other.max));
    }

    /** The allowed value that is nearest to this one. */
    public double clamp(double value) {
        return Math.max(min, Math.min(max, value));
    }

    boolean isPossible() {
        return min <= max && min < OPEN.max && max > OPEN.min;
    }

    /** {@code MIN:MAX}, as in a flag. */
    @Override
    public String toString() {
        return (min == OPEN.min ? "" : min) + ":" + (max == OPEN.max ? "" : max);
    }
}
