package dev.ridgelet.portfolio.internal.book;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.CurrencyCodes;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.market.internal.table.Table;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.internal.calendar.Currencies;
import dev.ridgelet.portfolio.internal.calendar.PortfolioCalendar;
import dev.ridgelet.portfolio.internal.calendar.Timeline;
import dev.ridgelet.portfolio.internal.names.Names;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * Brings what a desk has sent into the portfolio's names and units. A broker may still use a name that has been given up, and may
 * quote in pounds what the feed has in pence. Each method throws {@link BadInputException} with sentences for the desk.
 */
final class ReportIntake {
    private static final double MOST_LEVERAGE = 1000;

    private final Mandate mandate;
    private final Timeline timeline;
    private final LocalDate date;
    private final Currencies currencies;
    private final Map<Instrument, Instrument> known;
    private final Map<String, Table> units = new HashMap<>();
    private final Names names;

    ReportIntake(Mandate mandate, Timeline timeline, LocalDate date) {
        this.mandate = mandate;
        this.timeline = timeline;
        this.date = date;
        PortfolioCalendar calendar = timeline.latest();
        currencies = calendar.currencies();
        Actions announced = new Actions(timeline.announced());
        calendar.views()
                .forEach((market, view) -> units.put(market, announced.fact(market, view, Fact.CURRENCY, date)));
        known = timeline.recentNames(date);
        known.replaceAll((written, closed) ->
                announced.fateOf(closed, MarketHistory.NEVER, date).instrument());
        List.copyOf(known.values()).forEach(present -> known.put(present, present));
        Map<Instrument, String> symbols = new HashMap<>();
        calendar.views()
                .forEach((market, view) -> view.fact(Fact.BROKER_SYMBOL, date).ifPresent(fact -> {
                    for (int row = 0; row < fact.size(); row++) {
                        symbols.put(
                                new Instrument(market, fact.instruments()[row]), fact.word(Fact.BROKER_SYMBOL, row));
                    }
                }));
        names = Names.atBrokers(known.keySet(), symbols);
    }

    /** Sorted. */
    List<Report.Stake> place(List<Report.Stake> given) {
        List<String> stated = given.stream()
                .map(Report.Stake::currency)
                .filter(code -> !code.isEmpty())
                .distinct()
                .sorted()
                .toList();
        if (currencies.own().isEmpty() && stated.size() > 1) {
            throw new BadInputException("The prices are in several currencies: " + Phrases.list(stated)
                    + ". Give them all in the book's, or give the portfolio a currency.");
        }
        Map<Instrument, Report.Stake> held = new TreeMap<>();
        for (Report.Stake stake : given) {
            Instrument placed = place(stake);
            if (stake.price() == 0 && !isUnknown(placed)) {
                throw refusal(
                        stake,
                        "has a price of 0.0, but may be one of the feed's instruments. Give the last known price, or leave it out if it is worthless.");
            }
            if (held.put(placed, inItsUnit(stake, placed)) != null) {
                throw refusal(stake, "is listed both with and without its market, or under an old name and a new one.");
            }
        }
        return List.copyOf(held.values());
    }

    private static BadInputException refusal(Report.Stake stake, String problem) {
        return new BadInputException(BadInputException.quote(stake.instrument().name()) + " " + problem);
    }

    /** A name that no market knows goes to the lead market, once every market has had its say. */
    private Instrument place(Report.Stake stake) {
        Instrument given = stake.instrument();
        List<Instrument> named = names.find(given);
        List<Instrument> found = named.isEmpty() && !given.market().isEmpty() ? List.of(given) : named;
        boolean isUnfed = given.market().isEmpty()
                && mandate.markets().size() > 1
                && mandate.markets().stream()
                        .anyMatch(market -> timeline.history(market).firstDate().equals(MarketHistory.NEVER));
        if (isUnfed || found.size() > 1) {
            throw refusal(stake, "could be in any of " + Phrases.list(mandate.markets()) + ". Give its market.");
        }
        return found.isEmpty()
                ? new Instrument(mandate.lead(), given.name())
                : known.getOrDefault(found.get(0), found.get(0));
    }

    private Report.Stake inItsUnit(Report.Stake stake, Instrument placed) {
        Table fact = units.getOrDefault(placed.market(), Table.EMPTY);
        String unit = currencies.own().isEmpty()
                ? ""
                : currencies.stated(placed.market(), fact.word(Fact.CURRENCY, fact.rowOf(placed.name())));
        double price = unit.isEmpty() || stake.currency().isEmpty()
                ? stake.price()
                : CurrencyCodes.inUnit(BigDecimal.valueOf(stake.price()), stake.currency(), unit)
                        .orElseThrow(() -> refusal(
                                stake,
                                "has a price in " + stake.currency() + ", but " + placed.qualifiedName() + " is in "
                                        + unit + ". Give its own price or its market, or send its fact currency."))
                        .doubleValue();
        return new Report.Stake(placed, stake.quantity(), price, unit);
    }

    /** The book must have a value, and a positive one. */
    void check(Report report) {
        ToDoubleFunction<String> rate = code -> currencies.rate(code, date);
        currencies
                .lack(report.currencies().filter(code -> Double.isNaN(rate.applyAsDouble(code))), date)
                .ifPresent(lack -> {
                    throw new BadInputException("The book has no value, since " + lack + ". Send the rates first.");
                });
        double value = report.value(rate);
        double gross = report.stakes().stream()
                .mapToDouble(stake -> Math.abs(stake.value()) * rate.applyAsDouble(stake.currency()))
                .sum();
        if (!(value > gross / MOST_LEVERAGE && Double.isFinite(value))) {
            throw new BadInputException(
                    "The positions and the cash are worth " + value
                            + " in all, which must be positive, and over a thousandth of the gross exposure. The cash includes the proceeds of shorts.");
        }
    }

    /** Whether the feed has begun, and has no recent return for it. */
    boolean isUnknown(Instrument placed) {
        return !known.isEmpty() && !known.containsKey(placed);
    }
}
