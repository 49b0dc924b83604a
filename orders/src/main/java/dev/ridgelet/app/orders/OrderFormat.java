package dev.ridgelet.app.orders;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;

/** How a file of orders is written. A broker's orders are market orders for the day. */
public enum OrderFormat {
    RIDGELET,
    /** A basket for Interactive Brokers' BasketTrader. */
    IBKR,
    /** On each line, the body of one request to Alpaca's {@code POST /v2/orders}. */
    ALPACA;

    String extension() {
        return this == ALPACA ? ".jsonl" : ".csv";
    }

    /** Whether one order may close a position and open the opposite one. */
    boolean allowsReversal() {
        return this != ALPACA;
    }

    String write(Batch batch, List<Order> orders, String currency) throws IOException {
        StringWriter text = new StringWriter();
        try (CsvOutput csv = new CsvOutput(text)) {
            switch (this) {
                case RIDGELET -> {
                    csv.row(
                            "order_id",
                            "portfolio",
                            "as_of",
                            "market",
                            "instrument",
                            "side",
                            "quantity",
                            "price",
                            "value");
                    orders.forEach(order -> csv.row(
                            order.id(),
                            batch.portfolio(),
                            batch.asOf(),
                            order.market(),
                            order.instrument(),
                            order.side(),
                            order.quantity(),
                            order.price(),
                            order.value()));
                }
                case IBKR -> {
                    String basket = Order.shortened(batch.rebalanceId() + batch.suffix());
                    csv.row(
                            "Action",
                            "Quantity",
                            "Symbol",
                            "SecType",
                            "Exchange",
                            "Currency",
                            "TimeInForce",
                            "OrderType",
                            "BasketTag",
                            "OrderRef");
                    orders.forEach(order -> csv.row(
                            order.side().buys() ? "BUY" : "SELL",
                            order.quantity(),
                            basketSymbol(order),
                            "STK",
                            "SMART",
                            currency,
                            "DAY",
                            "MKT",
                            basket,
                            order.shortId()));
                }
                case ALPACA ->
                    orders.forEach(order -> text.write(JsonNodeFactory.instance
                                    .objectNode()
                                    .put("symbol", order.instrument())
                                    .put("qty", order.quantity().toPlainString())
                                    .put("side", order.side().buys() ? "buy" : "sell")
                                    .put("type", "market")
                                    .put("time_in_force", "day")
                                    .put("client_order_id", order.shortId())
                            + "\n"));
            }
        }
        return text.toString();
    }

    private static String basketSymbol(Order order) {
        if (order.instrument().matches("[=+@-].*|.*[,\"].*")) {
            throw new BadInputException(BadInputException.quote(order.instrument())
                    + " cannot be a symbol in a basket file, which has no quoting. No orders were written");
        }
        return order.instrument();
    }
}
