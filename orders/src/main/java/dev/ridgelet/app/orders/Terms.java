package dev.ridgelet.app.orders;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.Set;

/**
 * How a desk wants its orders.
 *
 * @param smallestOrder in place of the portfolio's min-order
 * @param cashBuffer in place of its cash-buffer
 * @param accepted the checks whose failure does not stop the orders
 * @param maxAgeDays older weights are taken for a backfill
 */
public record Terms(
        Optional<BigDecimal> smallestOrder,
        Optional<Double> cashBuffer,
        OrderFormat format,
        Set<Check> accepted,
        int maxAgeDays) {}
