package dev.ridgelet.market;

/**
 * One instrument's return on one date.
 *
 * @param value the simple return as a decimal. Below −1 it is impossible and never used, but it counts as evidence that
 *     the whole day is in the wrong unit.
 * @param marketCap in any one currency; NaN when not given
 * @param sector empty when not given
 */
public record InstrumentReturn(String instrument, double value, double marketCap, String sector) {

    public InstrumentReturn {
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException("the return of " + instrument + " must be finite; found " + value);
        }
        // Turns −0.0 into 0.0, so that the two spellings are one value.
        value += 0.0;
    }

    public static InstrumentReturn of(String instrument, double value) {
        return new InstrumentReturn(instrument, value, Double.NaN, "");
    }

    /** Whether the return is at least −1. */
    public boolean isPossible() {
        return value >= -1;
    }
}
