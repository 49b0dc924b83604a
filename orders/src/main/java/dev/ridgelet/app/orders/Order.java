package dev.ridgelet.app.orders;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.LocalDate;
import java.util.HexFormat;
import java.util.Locale;

/**
 * One order.
 *
 * @param id used for no other order
 * @param symbol the instrument's name at the broker
 * @param quantity positive, and a whole number of lots unless it closes a holding exactly
 * @param currency of the price; empty if nothing states it, like the exchange
 * @param tradeDate the first day on which its market can fill it
 */
record Order(
        String id,
        String market,
        String instrument,
        String symbol,
        Side side,
        BigDecimal quantity,
        BigDecimal price,
        String currency,
        String exchange,
        LocalDate tradeDate) {
    /** Selling and covering reduce a position; buying and shorting add to one. */
    enum Side {
        SELL,
        COVER,
        SHORT,
        BUY;

        boolean buys() {
            return this == COVER || this == BUY;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Order of(Batch batch, Book book, Line line, Side side, BigDecimal quantity) {
        String market = line.instrument().market();
        return new Order(
                String.join("/", batch.rebalanceId(), market, line.name(), side.toString()) + batch.suffix(),
                market,
                line.name(),
                book.brokerSymbol(line).orElse(line.name()),
                side,
                quantity,
                line.price().orElseThrow(),
                book.currencyOf(line),
                line.listing().exchange(),
                book.openingOf(line));
    }

    /** A preview is not recorded, so only its quantity can keep its id from standing for another one later. */
    Order asPreview() {
        String own = id + "/preview-" + quantity.stripTrailingZeros().toPlainString();
        return new Order(own, market, instrument, symbol, side, quantity, price, currency, exchange, tradeDate);
    }

    BigDecimal value() {
        return quantity.multiply(price);
    }

    /** The id as 24 letters and digits, for brokers. */
    String shortId() {
        return shortened(id);
    }

    static String shortened(String id) {
        try {
            return "RL"
                    + HexFormat.of()
                            .formatHex(MessageDigest.getInstance("SHA-256").digest(id.getBytes(UTF_8)), 0, 11);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
