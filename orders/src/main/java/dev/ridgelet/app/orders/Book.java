package dev.ridgelet.app.orders;

import dev.ridgelet.app.files.InstrumentList;
import dev.ridgelet.app.files.Statement;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.portfolio.Exclusion;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.names.Names;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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
        Names targets = new Names(
                weights.getPositions().stream().map(Line::instrumentOf).toList());
        Set<Instrument> unclaimed = new LinkedHashSet<>(held.keys());
        List<Line> lines = new ArrayList<>();
        for (TargetPosition position : weights.getPositions()) {
            String name = position.getInstrument();
            Instrument bare = Instrument.bare(name);
            for (InstrumentList list : List.of(held, prices.prices())) {
                if (targets.find(bare).size() > 1 && list.keys().contains(bare)) {
                    throw new BadInputException(list.source() + ": " + name
                            + " is in more than one market, so its row needs a market column");
                }
            }
            boolean listedBare = unclaimed.remove(bare);
            if (unclaimed.remove(Line.instrumentOf(position)) && listedBare) {
                throw new BadInputException(
                        held.source() + ": " + name + " is listed both with and without its market");
            }
            lines.add(line(position));
        }
        unclaimed.forEach(key -> lines.add(
                line(new TargetPosition(key.name(), key.market(), 0.0, 0.0, 0.0, null, Exclusion.NOT_IN_FEED.name()))));
        checkSpelling(lines, weights);
        return lines;
    }

    private Line line(TargetPosition position) {
        Instrument instrument = Line.instrumentOf(position);
        Statement pricedBy = prices.price(instrument).isPresent() ? prices : holdings;
        return new Line(
                position,
                holdings.quantities().number(instrument).orElse(BigDecimal.ZERO),
                pricedBy.price(instrument),
                pricedBy.priceDate(instrument),
                lotSizes.flatMap(sizes -> sizes.number(instrument)).orElse(BigDecimal.ONE));
    }

    /** Otherwise a holding would be sold under one spelling and bought again under the other. */
    private void checkSpelling(List<Line> lines, TargetWeights weights) {
        Set<String> markets =
                weights.getPositions().stream().map(TargetPosition::getMarket).collect(Collectors.toSet());
        Names unheld = new Names(lines.stream()
                .filter(line -> line.weight() != 0
                        && holdings.quantities().number(line.instrument()).isEmpty())
                .map(Line::instrument)
                .toList());
        lines.stream()
                .filter(line -> line.isExcludedAs(Exclusion.NOT_IN_FEED))
                .map(Line::instrument)
                .forEach(held -> {
                    for (Instrument wanted : unheld.near(held.name())) {
                        if (!markets.contains(held.market()) || held.market().equals(wanted.market())) {
                            throw new BadInputException(holdings.quantities().source() + ": "
                                    + BadInputException.quote((held.market() + " " + held.name()).strip())
                                    + " looks like the portfolio's " + wanted.market() + " " + wanted.name()
                                    + ". Spell it that way or, if they differ, list that one with a quantity of 0");
                        }
                    }
                });
    }
}
