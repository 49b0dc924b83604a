package dev.ridgelet.app.orders;

import java.math.BigDecimal;
import java.util.Set;

/**
 * How a desk wants its orders.
 *
 * @param smallestOrder the value under which an order is left out
 * @param cashBuffer the share of the book that stays in cash
 * @param currency the book's, for the formats that need it
 * @param accepted the checks whose failure does not stop the orders
 * @param maxAgeDays older weights are taken for a backfill
 */
public record Terms(
        BigDecimal smallestOrder,
        double cashBuffer,
        OrderFormat format,
        String currency,
        Set<Check> accepted,
        int maxAgeDays) {}
