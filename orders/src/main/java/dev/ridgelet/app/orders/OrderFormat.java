package dev.ridgelet.app.orders;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.CurrencyCodes;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.names.Names;
import java.io.IOException;
import java.io.StringWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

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

    String write(Batch batch, List<Order> orders, Book book) throws IOException {
        if (this != RIDGELET) {
            checkMarkets(book);
        }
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
                            .column("currency", Order::currency)
                            .column("exchange", Order::exchange)
                            .column("trade_date", Order::tradeDate)
                            .write();
                case IBKR ->
                    csv.table(orders)
                            .column("Action", order -> order.side().buys() ? "BUY" : "SELL")
                            .column("Quantity", Order::quantity)
                            .column("Symbol", OrderFormat::basketSymbol)
                            .column("SecType", order -> "STK")
                            .column(
                                    "Exchange",
                                    order -> order.exchange().isEmpty()
                                            ? "SMART"
                                            : inBasket("SMART/" + order.exchange()))
                            .column("Currency", order -> inBasket(atBroker(order.currency())))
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

    /** A broker's file has no column for the market, so each order must be plain without one. */
    private void checkMarkets(Book book) {
        List<Line> lines = book.lines();
        Set<String> currencies = lines.stream()
                .map(book::currencyOf)
                .map(CurrencyCodes::major)
                .collect(Collectors.toCollection(TreeSet::new));
        if (this == ALPACA && currencies.size() > 1) {
            throw refusal("has no currency, and the book is in " + Phrases.list(currencies));
        }
        if (currencies.contains("") && book.event().getMarkets().size() > 1) {
            throw refusal(
                    "would take every market's orders to be in dollars. Give the markets and the portfolio their currencies or, if they all have one, name it with --currency");
        }
        Map<List<String>, Instrument> seen = new HashMap<>();
        for (Line line : lines) {
            Instrument other = seen.put(
                    List.of(
                            book.brokerSymbol(line).orElse(line.name()),
                            atBroker(book.currencyOf(line)),
                            this == IBKR ? line.listing().exchange() : ""),
                    line.instrument());
            if (other != null) {
                throw refusal("cannot tell " + other.qualifiedName() + " from "
                        + line.instrument().qualifiedName() + ". Set them apart by the fact "
                        + (this == IBKR ? "currency, exchange or " : "") + "broker-symbol");
            }
        }
    }

    private BadInputException refusal(String problem) {
        return new BadInputException(
                "--format " + name().toLowerCase(Locale.ROOT) + " " + problem + ". No orders were written");
    }

    private static String atBroker(String currency) {
        return currency.isEmpty() ? "USD" : CurrencyCodes.major(currency);
    }

    private static String basketSymbol(Order order) {
        boolean isOwnName =
                atBroker(order.currency()).equals("USD") && order.symbol().equals(order.instrument());
        return inBasket(isOwnName ? Names.withSpacedClass(order.symbol()) : order.symbol());
    }

    private static String inBasket(String text) {
        if (text.matches("[=+@-].*|.*[,\"].*")) {
            throw new BadInputException(BadInputException.quote(text)
                    + " cannot be a symbol in a basket file, which has no quoting. No orders were written");
        }
        return text;
    }
}
