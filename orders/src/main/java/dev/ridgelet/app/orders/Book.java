package dev.ridgelet.app.orders;

import dev.ridgelet.app.files.InstrumentList;
import dev.ridgelet.app.files.Statement;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.portfolio.Exclusion;
import dev.ridgelet.portfolio.Instrument;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * What a desk holds, and what it would pay. The portfolio is the whole book: a holding that it does not name is closed.
 *
 * @param prices in the book's currency. A holding that has none here takes the price that the holdings give it.
 * @param lotSizes an instrument without one trades in single units
 * @param value the net value, if it was given. It or the cash must be known.
 * @param report where the holdings came from, if not from a file
 */
record Book(
        Statement holdings,
        Statement prices,
        Optional<InstrumentList> lotSizes,
        Optional<BigDecimal> value,
        Optional<BigDecimal> cash,
        Optional<PortfolioNews.Report> report) {
    Book withCashInPlaceOfValue(double known) {
        return new Book(holdings, prices, lotSizes, Optional.empty(), Optional.of(BigDecimal.valueOf(known)), report);
    }

    /** A line for each instrument that the weights name, and then for each other holding. */
    List<Line> lines(TargetWeights weights) {
        InstrumentList held = holdings.quantities();
        Map<String, Long> marketsByName = weights.getPositions().stream()
                .collect(Collectors.groupingBy(TargetPosition::getInstrument, Collectors.counting()));
        Set<InstrumentList.Key> unclaimed = new LinkedHashSet<>(held.keys());
        List<Line> lines = new ArrayList<>();
        for (TargetPosition position : weights.getPositions()) {
            String name = position.getInstrument();
            InstrumentList.Key bare = new InstrumentList.Key("", name);
            for (InstrumentList list : List.of(held, prices.prices())) {
                if (marketsByName.getOrDefault(name, 0L) > 1 && list.keys().contains(bare)) {
                    throw new BadInputException(list.source() + ": " + name
                            + " is in more than one market, so its row needs a market column");
                }
            }
            boolean listedBare = unclaimed.remove(bare);
            if (unclaimed.remove(new InstrumentList.Key(position.getMarket(), name)) && listedBare) {
                throw new BadInputException(
                        held.source() + ": " + name + " is listed both with and without its market");
            }
            lines.add(line(position));
        }
        unclaimed.forEach(key -> lines.add(line(new TargetPosition(
                key.instrument(), key.market(), 0.0, 0.0, 0.0, null, Exclusion.NOT_IN_FEED.name()))));
        lines.stream()
                .filter(line -> line.isExcludedAs(Exclusion.NOT_IN_FEED))
                .forEach(line -> checkNotMisspelt(line.instrument(), weights));
        return lines;
    }

    private Line line(TargetPosition position) {
        String market = position.getMarket();
        String name = position.getInstrument();
        Statement pricedBy = prices.price(market, name).isPresent() ? prices : holdings;
        return new Line(
                position,
                holdings.quantities().number(market, name).orElse(BigDecimal.ZERO),
                pricedBy.price(market, name),
                pricedBy.priceDate(market, name),
                lotSizes.flatMap(sizes -> sizes.number(market, name)).orElse(BigDecimal.ONE));
    }

    /** Otherwise the holding would be sold under one spelling and bought again under the other. */
    private void checkNotMisspelt(Instrument held, TargetWeights weights) {
        UnaryOperator<String> loosely = name ->
                name.toUpperCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "").replaceFirst("^0+", "");
        String wanted = loosely.apply(held.name());
        Set<String> markets =
                weights.getPositions().stream().map(TargetPosition::getMarket).collect(Collectors.toSet());
        for (TargetPosition position : weights.getPositions()) {
            boolean elsewhere =
                    markets.contains(held.market()) && !held.market().equals(position.getMarket());
            boolean unheld = holdings.quantities()
                    .number(position.getMarket(), position.getInstrument())
                    .isEmpty();
            if (!elsewhere
                    && unheld
                    && position.getWeight() != 0
                    && loosely.apply(position.getInstrument()).equals(wanted)) {
                throw new BadInputException(holdings.quantities().source() + ": "
                        + BadInputException.quote((held.market() + " " + held.name()).strip())
                        + " looks like the portfolio's " + position.getMarket() + " " + position.getInstrument()
                        + ". Spell it that way or, if they differ, list that one with a quantity of 0");
            }
        }
    }
}
