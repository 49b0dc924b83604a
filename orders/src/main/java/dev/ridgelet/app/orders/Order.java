package dev.ridgelet.app.orders;

import dev.ridgelet.app.files.output.CsvOutput;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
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

    /** Writes a rebalance's orders, under a header. */
    public static void write(String portfolio, LocalDate asOf, List<Order> orders, CsvOutput out) {
        out.row("order_id", "portfolio", "as_of", "market", "instrument", "side", "quantity", "price", "value");
        orders.forEach(order -> out.row(
                order.id(),
                portfolio,
                asOf,
                order.market,
                order.instrument,
                order.side,
                order.quantity,
                order.price,
                order.value()));
    }
}
