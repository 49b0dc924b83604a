package dev.ridgelet.app.orders;

import java.math.BigDecimal;
import java.util.Locale;

/**
 * One order.
 *
 * @param quantity positive, and a whole number of lots
 */
public record Order(
        String rebalanceId, String market, String instrument, Side side, BigDecimal quantity, BigDecimal price) {

    /** Selling and covering reduce a position; buying and shorting add to one. */
    public enum Side {
        SELL,
        COVER,
        SHORT,
        BUY;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The same whenever this rebalance is read, so that a broker's system can refuse a repeat. */
    public String id() {
        return String.join("/", rebalanceId, market, instrument, side.toString());
    }

    public BigDecimal value() {
        return quantity.multiply(price);
    }
}
