package dev.ridgelet.internal.settings;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Bounds on a sum of weights: as they stand, or by what the parent has. Each is under its key in the configuration. */
public record Band(SortedMap<String, Double> ends) {
    public static final String MIN = "min";
    public static final String MAX = "max";
    public static final String AROUND = "around-parent";
    public static final String MIN_MULTIPLE = "min-parent-multiple";
    public static final String MAX_MULTIPLE = "max-parent-multiple";
    public static final List<String> KEYS = List.of(MIN, MAX, AROUND, MIN_MULTIPLE, MAX_MULTIPLE);

    /** Leaves out any end that is infinite. */
    public static Band of(Map<String, Double> ends) {
        SortedMap<String, Double> given = new TreeMap<>(ends);
        given.values().removeIf(end -> end.isInfinite());
        return new Band(given);
    }

    public boolean needsParent() {
        return !List.of(MIN, MAX).containsAll(ends.keySet());
    }

    /** What it allows beside the parent's sum. If that is NaN, only the plain ends count. */
    public Range beside(double parent) {
        Range range = between(MIN, MAX, 1);
        double around = ends.getOrDefault(AROUND, Range.OPEN.max());
        return Double.isNaN(parent)
                ? range
                : range.within(new Range(parent - around, parent + around))
                        .within(between(MIN_MULTIPLE, MAX_MULTIPLE, parent));
    }

    private Range between(String low, String high, double unit) {
        return new Range(
                ends.containsKey(low) ? unit * ends.get(low) : Range.OPEN.min(),
                ends.containsKey(high) ? unit * ends.get(high) : Range.OPEN.max());
    }

    boolean isPossible() {
        return !ends.isEmpty()
                && !ends.containsValue(Double.NaN)
                && between(MIN, MAX, 1).isPossible()
                && between(MIN_MULTIPLE, MAX_MULTIPLE, 1).isPossible()
                && ends.getOrDefault(AROUND, 0.0) >= 0;
    }

    /** {@code KEY:N,KEY:N}, as in a flag. */
    @Override
    public String toString() {
        return ends.entrySet().stream()
                .map(end -> end.getKey() + ":" + end.getValue())
                .collect(Collectors.joining(","));
    }
}
