package dev.ridgelet.app.orders;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.portfolio.internal.names.Names;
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

    /** Whether a holding is closed with all of its fraction of a share or a lot. */
    boolean closesExactly() {
        return this == ALPACA;
    }

    String write(Batch batch, List<Order> orders, String currency) throws IOException {
        StringWriter text = new StringWriter();
        try (CsvOutput csv = new CsvOutput(text)) {
            switch (this) {
                case RIDGELET ->
                    csv.table(orders)
                            .column("order_id", Order::id)
                            .column("portfolio", order -> batch.portfolio())
                            .column("as_of", order -> batch.asOf())
                            .column("market", Order::market)
                            .column("instrument", Order::instrument)
                            .column("side", Order::side)
                            .column("quantity", Order::quantity)
                            .column("price", Order::price)
                            .column("value", Order::value)
                            .write();
                case IBKR ->
                    csv.table(orders)
                            .column("Action", order -> order.side().buys() ? "BUY" : "SELL")
                            .column("Quantity", Order::quantity)
                            .column("Symbol", order -> basketSymbol(order, currency))
                            .column("SecType", order -> "STK")
                            .column("Exchange", order -> "SMART")
                            .column("Currency", order -> currency)
                            .column("TimeInForce", order -> "DAY")
                            .column("OrderType", order -> "MKT")
                            .column("BasketTag", order -> Order.shortened(batch.rebalanceId() + batch.suffix()))
                            .column("OrderRef", Order::shortId)
                            .write();
                case ALPACA ->
                    orders.forEach(order -> text.write(JsonNodeFactory.instance
                                    .objectNode()
                                    .put("symbol", order.symbol())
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

    private static String basketSymbol(Order order, String currency) {
        if (order.symbol().matches("[=+@-].*|.*[,\"].*")) {
            throw new BadInputException(BadInputException.quote(order.symbol())
                    + " cannot be a symbol in a basket file, which has no quoting. No orders were written");
        }
        return currency.equals("USD") && order.symbol().equals(order.instrument())
                ? Names.withSpacedClass(order.symbol())
                : order.symbol();
    }
}
