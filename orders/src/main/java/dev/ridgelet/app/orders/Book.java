package dev.ridgelet.app.orders;

import dev.ridgelet.app.files.InstrumentList;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Restriction;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a desk holds, and what it would pay.
 *
 * @param holdings signed quantities. The portfolio is the whole book: a holding that it does not name is closed.
 * @param prices in the currency of the book's value
 * @param lotSizes an instrument without one trades in single units
 */
public record Book(
        InstrumentList holdings,
        InstrumentList prices,
        Optional<InstrumentList> lotSizes,
        BigDecimal value,
        BigDecimal smallestOrder) {

    /** How many times its gross exposure by the weights the holdings may be worth, before a figure must be wrong. */
    private static final int OUT_OF_LINE = 10;

    private record Line(String market, String instrument, double weight, BigDecimal held) {
        /** A holding that the weights do not name may have come without its market. */
        Optional<Restriction> ruleIn(Map<Instrument, Restriction> restrictions) {
            return restrictions.entrySet().stream()
                    .filter(rule -> rule.getKey().name().equals(instrument)
                            && (market.isEmpty() || rule.getKey().market().equals(market)))
                    .map(Map.Entry::getValue)
                    .min(Comparator.naturalOrder());
        }

        Line under(Map<Instrument, Restriction> restrictions) {
            return new Line(
                    market,
                    instrument,
                    ruleIn(restrictions)
                            .map(rule -> switch (rule) {
                                case EXIT -> 0.0;
                                case NO_SHORT -> Math.max(weight, 0);
                                case NO_TRADE, NO_BUY -> weight;
                            })
                            .orElse(weight),
                    held);
        }
    }

    /**
     * The orders that bring the book nearest to the weights, those that reduce positions first. They obey the
     * restrictions even if the weights were made before them.
     *
     * @throws BadInputException if an instrument that is held or wanted has no usable price or lot size, or if the
     *     book's value cannot be right
     */
    public List<Order> ordersFor(TargetWeights weights, Map<Instrument, Restriction> restrictions) {
        List<Line> lines = lines(weights).stream()
                .filter(line -> !line.ruleIn(restrictions).equals(Optional.of(Restriction.NO_TRADE)))
                .map(line -> line.under(restrictions))
                .filter(line -> line.weight != 0 || line.held.signum() != 0)
                .toList();
        List<String> unpriced = lines.stream()
                .filter(line -> prices.number(line.market, line.instrument)
                        .filter(price -> price.signum() > 0)
                        .isEmpty())
                .map(Line::instrument)
                .toList();
        if (!unpriced.isEmpty()) {
            throw new BadInputException(prices.source() + ": there is no positive price for " + Phrases.list(unpriced)
                    + ". No orders were written");
        }
        checkScale(lines, weights);
        List<Order> orders = lines.stream()
                .flatMap(line -> orders(weights.getRebalanceId(), line)
                        .filter(order -> order.side() != Order.Side.BUY
                                || !line.ruleIn(restrictions).equals(Optional.of(Restriction.NO_BUY))))
                .sorted(Comparator.comparing(Order::side))
                .toList();
        if (orders.isEmpty() && lines.stream().allMatch(line -> line.held.signum() == 0)) {
            throw new BadInputException("a book value of " + value.toPlainString()
                    + " is too small for a single order. Check --book-value, --min-order and the lot sizes");
        }
        return orders;
    }

    private void checkScale(List<Line> lines, TargetWeights weights) {
        ToDoubleFunction<Line> worth = line -> line.held
                .abs()
                .multiply(prices.number(line.market, line.instrument).orElseThrow())
                .doubleValue();
        double multiple = lines.stream().mapToDouble(worth).sum() / value.doubleValue();
        double expected = weights.getPositions().stream()
                .mapToDouble(
                        position -> Math.max(Math.abs(position.getWeight()), Math.abs(position.getPreviousWeight())))
                .sum();
        if (multiple > OUT_OF_LINE * Math.max(1, expected)) {
            throw new BadInputException(holdings.source() + ": the holdings are worth " + Math.round(multiple)
                    + " times the book value, and the largest is "
                    + Collections.max(lines, Comparator.comparingDouble(worth)).instrument
                    + ". Check the quantities, the prices and --book-value. No orders were written");
        }
    }

    private List<Line> lines(TargetWeights weights) {
        Map<String, Long> marketsByName = weights.getPositions().stream()
                .collect(Collectors.groupingBy(TargetPosition::getInstrument, Collectors.counting()));
        Set<InstrumentList.Key> unclaimed = new LinkedHashSet<>(holdings.keys());
        List<Line> lines = new ArrayList<>();
        for (TargetPosition position : weights.getPositions()) {
            String name = position.getInstrument();
            InstrumentList.Key bare = new InstrumentList.Key("", name);
            for (InstrumentList list : List.of(holdings, prices)) {
                if (marketsByName.getOrDefault(name, 0L) > 1 && list.keys().contains(bare)) {
                    throw new BadInputException(list.source() + ": " + name
                            + " is in more than one market, so its row needs a market column");
                }
            }
            boolean listedBare = unclaimed.remove(bare);
            if (unclaimed.remove(new InstrumentList.Key(position.getMarket(), name)) && listedBare) {
                throw new BadInputException(
                        holdings.source() + ": " + name + " is listed both with and without its market");
            }
            lines.add(new Line(
                    position.getMarket(),
                    name,
                    position.getWeight(),
                    holdings.number(position.getMarket(), name).orElse(BigDecimal.ZERO)));
        }
        for (InstrumentList.Key key : unclaimed) {
            checkNotMisspelt(key, weights);
            lines.add(new Line(
                    key.market(),
                    key.instrument(),
                    0,
                    holdings.number(key.market(), key.instrument()).orElseThrow()));
        }
        return lines;
    }

    /** Otherwise the holding would be sold under one spelling and bought again under the other. */
    private void checkNotMisspelt(InstrumentList.Key key, TargetWeights weights) {
        UnaryOperator<String> loosely = name ->
                name.toUpperCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "").replaceFirst("^0+", "");
        String wanted = loosely.apply(key.instrument());
        Set<String> markets =
                weights.getPositions().stream().map(TargetPosition::getMarket).collect(Collectors.toSet());
        for (TargetPosition position : weights.getPositions()) {
            boolean elsewhere = markets.contains(key.market()) && !key.market().equals(position.getMarket());
            boolean unheld = holdings.number(position.getMarket(), position.getInstrument())
                    .isEmpty();
            if (!elsewhere
                    && unheld
                    && position.getWeight() != 0
                    && loosely.apply(position.getInstrument()).equals(wanted)) {
                throw new BadInputException(holdings.source() + ": "
                        + BadInputException.quote((key.market() + " " + key.instrument()).strip())
                        + " looks like the portfolio's " + position.getMarket() + " " + position.getInstrument()
                        + ". Spell it that way or, if they differ, list that one with a quantity of 0");
            }
        }
    }

    private Stream<Order> orders(String rebalanceId, Line line) {
        BigDecimal price = prices.number(line.market, line.instrument).orElseThrow();
        BigDecimal lot = lotSizes.flatMap(sizes -> sizes.number(line.market, line.instrument))
                .orElse(BigDecimal.ONE);
        if (lot.signum() <= 0) {
            throw new BadInputException(
                    "the lot size of " + line.instrument + " must be positive; found " + lot.toPlainString());
        }
        BigDecimal target = BigDecimal.valueOf(line.weight).multiply(value).divide(price, MathContext.DECIMAL128);
        BigDecimal trade = target.subtract(line.held);
        BigDecimal quantity = lots(trade.abs(), lot, RoundingMode.HALF_UP);
        // What is held can be closed only in whole lots, and rounding must never carry a position past 0 to the wrong
        // side.
        BigDecimal closing = trade.signum() == line.held.signum()
                ? BigDecimal.ZERO
                : quantity.min(lots(line.held.abs(), lot, RoundingMode.DOWN));
        BigDecimal opening = target.signum() == trade.signum() ? quantity.subtract(closing) : BigDecimal.ZERO;
        if (opening.signum() > 0 && isTooSmall(closing, price)) {
            opening = quantity;
            closing = BigDecimal.ZERO;
        }
        boolean buying = trade.signum() > 0;
        return Stream.of(
                        new Order(
                                rebalanceId,
                                line.market,
                                line.instrument,
                                buying ? Order.Side.COVER : Order.Side.SELL,
                                closing,
                                price),
                        new Order(
                                rebalanceId,
                                line.market,
                                line.instrument,
                                buying ? Order.Side.BUY : Order.Side.SHORT,
                                opening,
                                price))
                .filter(order -> !isTooSmall(order.quantity(), price));
    }

    private boolean isTooSmall(BigDecimal quantity, BigDecimal price) {
        return quantity.signum() == 0 || quantity.multiply(price).compareTo(smallestOrder) < 0;
    }

    private static BigDecimal lots(BigDecimal quantity, BigDecimal lot, RoundingMode rounding) {
        return quantity.divide(lot, 0, rounding).multiply(lot);
    }
}
