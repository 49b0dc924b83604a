package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;

/** One instrument's close, with NaN for no market capitalisation and an empty text for no sector. It is a front, kept for programs that were written against release 0.3.0. */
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
}
