package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;

/**
 * One instrument's close on one date, as it was quoted that day.
 *
 * <p>Not for new use: it is public for Ridgelet's own service.
 *
 * @param marketCap NaN when not given
 * @param sector empty when not given
 */
@Internal
public record ClosingPrice(String instrument, double close, double marketCap, String sector) {
    public ClosingPrice {
        if (!(close > 0 && Double.isFinite(close))) {
            throw new IllegalArgumentException("the close of " + instrument + " must be above 0; found " + close);
        }
    }

    public static ClosingPrice of(String instrument, double close) {
        return new ClosingPrice(instrument, close, Double.NaN, "");
    }

    /** Closes are kept in the same kind of table as returns. */
    static ClosingPrice ofRow(InstrumentReturn row) {
        return new ClosingPrice(row.instrument(), row.value(), row.marketCap(), row.sector());
    }
}
