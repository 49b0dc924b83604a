package dev.ridgelet.portfolio.internal.controls;

import dev.ridgelet.internal.CurrencyCodes;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.market.internal.history.DatedTable;
import dev.ridgelet.market.internal.history.Lineage;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.Rates;
import dev.ridgelet.market.internal.history.Succession;
import dev.ridgelet.market.internal.table.DayReturns;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.market.internal.table.Table;
import dev.ridgelet.portfolio.Exclusion;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.book.Actions;
import dev.ridgelet.portfolio.internal.book.Fate;
import dev.ridgelet.portfolio.internal.book.Price;
import dev.ridgelet.portfolio.internal.book.ShareBook;
import dev.ridgelet.portfolio.internal.calendar.Currencies;
import dev.ridgelet.portfolio.internal.calendar.PortfolioCalendar;
import dev.ridgelet.portfolio.internal.engine.Portfolio;
import dev.ridgelet.portfolio.internal.limits.Facts;
import dev.ridgelet.portfolio.internal.limits.Limit;
import dev.ridgelet.portfolio.internal.limits.Rule;
import dev.ridgelet.portfolio.internal.names.Names;
import dev.ridgelet.portfolio.internal.rebalance.TargetBook;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that an order generator needs of a portfolio, in the names and shares of the next trading day. It takes the markets as far
 * as they have got, with every correction, and changes nothing.
 */
public final class TradingBook {
    /** A user's own file of the last month can be carried through the actions too. */
    private static final int DAYS_OF_ACTIONS = 35;

    /**
     * One instrument that is held, restricted or given a weight.
     *
     * @param lotSize NaN if no fact gives one
     * @param currency empty if nothing states one, like the exchange and the broker's symbol
     * @param isSuspect whether a suspect move of it is held
     */
    public record Line(
            Instrument instrument,
            double quantity,
            Optional<Price> price,
            double lotSize,
            String currency,
            String exchange,
            String brokerSymbol,
            Optional<Restriction> restriction,
            boolean isSuspect,
            Optional<Weight> target,
            Optional<Weight> proposal) {}

    /**
     * An instrument's part in a rebalance. Weights are shares of the book's value less its reserve.
     *
     * @param drifted the published weight as the returns since have moved it, with any that a merger or a spin-off has passed to it
     * @param previous the weight before the rebalance, moved in the same way
     */
    public record Weight(double drifted, double published, double trade, double previous, Optional<String> exclusion) {
        private Weight plus(Weight other) {
            return new Weight(
                    drifted + other.drifted,
                    published + other.published,
                    trade + other.trade,
                    previous + other.previous,
                    exclusion.filter(any -> other.exclusion.isPresent()));
        }
    }

    private final Portfolio portfolio;
    private final PortfolioCalendar calendar;
    private final Optional<LocalDate> date;
    private final LocalDate tradeDate;
    private final LocalDate actionsAfter;
    private final Actions closed;
    private final Actions announced;
    private final Optional<ShareBook> shares;
    private final Map<String, Lineage> lineages;
    private final Map<String, DatedTable> lastDays = new HashMap<>();

    /** The feed's last name for each instrument that is about to get another. */
    private final Map<Instrument, Instrument> formerNames;

    private final List<Line> lines;

    /** @param target the weights that were last published */
    public TradingBook(Portfolio portfolio, Optional<TargetBook> target) {
        this.portfolio = portfolio;
        calendar = portfolio.timeline().latest();
        calendar.views()
                .forEach((market, view) ->
                        view.believedBefore(LocalDate.MAX).ifPresent(last -> lastDays.put(market, view.read(last))));
        date = calendar.lead().lastTradingDay(LocalDate.MAX);
        Optional<ShareBook> book = portfolio.books().latest(calendar, LocalDate.MAX);
        Optional<LocalDate> heldOn = book.map(known -> known.report().heldOn());
        LocalDate next = nextTradingDay(portfolio.mandate().lead());
        tradeDate = heldOn.filter(next::isBefore).orElse(next);
        announced = new Actions(portfolio.timeline().announced());
        formerNames = announced.formerNames(tradeDate);
        shares = book.map(known -> known.anticipate(announced, tradeDate));

        Optional<TargetBook> proposal = portfolio.publications().proposed();
        actionsAfter = Stream.of(heldOn, target.map(TargetBook::asOf), proposal.map(TargetBook::asOf))
                .flatMap(Optional::stream)
                .reduce(tradeDate.minusDays(DAYS_OF_ACTIONS), BinaryOperator.minBy(Comparator.naturalOrder()));
        Map<String, List<Adjustment>> past = new TreeMap<>();
        calendar.views()
                .forEach((market, view) -> past.put(
                        market,
                        view.believed(actionsAfter, LocalDate.MAX).stream()
                                .flatMap(day -> day.adjustments().stream())
                                .toList()));
        closed = new Actions(past);
        lineages = calendar.lineages(tradeDate.minus(Lineage.MEMORY), LocalDate.MAX);
        lines = lines(
                target.map(this::carried).orElse(Map.of()),
                proposal.map(this::carried).orElse(Map.of()));
    }

    /** As far as the market's feed has told. */
    public LocalDate nextTradingDay(String market) {
        LocalDate day = portfolio.timeline().history(market).completeThrough().plusDays(1);
        while (calendar.of(market).isStrayWeekendDay(day)) {
            day = day.plusDays(1);
        }
        return day;
    }

    private Fate coming(Instrument instrument) {
        return announced.fateOf(instrument, MarketHistory.NEVER, tradeDate);
    }

    /** The name on the trade date; empty if the instrument is delisted by then. */
    private Optional<Instrument> next(Instrument instrument) {
        return Optional.of(coming(instrument))
                .filter(fate -> !fate.isDelisted())
                .map(Fate::instrument);
    }

    private Instrument former(Instrument instrument) {
        return formerNames.getOrDefault(instrument, instrument);
    }

    /** What a unit of money in an instrument of an earlier date is on the trade date, given what it has earned to the last close. */
    private Fate.Spread spread(Instrument then, LocalDate asOf, double growth, @Nullable Succession succession) {
        Fate past = closed.fateOf(then, asOf, LocalDate.MAX);
        Map<Succession.Part, Double> parts =
                succession != null && succession.touched().contains(then.name())
                        ? succession.partsOf(then.name(), LocalDate.MAX)
                        : Map.of(new Succession.Part(past.instrument().name(), past.isDelisted()), growth);
        Map<Instrument, Double> kept = new LinkedHashMap<>();
        double total = 0;
        for (Map.Entry<Succession.Part, Double> part : parts.entrySet()) {
            Instrument now = new Instrument(then.market(), part.getKey().name());
            Fate.Spread coming = part.getKey().isGone()
                    ? new Fate.Spread(Map.of(), 1)
                    : coming(now).spread(close(now).map(Price::value).orElse(Double.NaN));
            coming.kept().forEach((instrument, value) -> kept.merge(instrument, part.getValue() * value, Double::sum));
            total += part.getValue() * coming.total();
        }
        return new Fate.Spread(kept, total);
    }

    /** A weight passes to the instrument's successors. That of one which has been delisted stays in cash. */
    private Map<Instrument, Weight> carried(TargetBook target) {
        Map<String, DayReturns> since = new HashMap<>();
        lastDays.forEach((market, day) -> since.put(
                market, calendar.of(market).returns(target.asOf(), day.version().date(), target.asOf())));
        Map<String, Succession> successions = new HashMap<>();
        calendar.views()
                .forEach((market, view) -> successions.put(market, view.succession(target.asOf(), LocalDate.MAX)));
        Map<Instrument, Double> held = shares.map(
                        book -> book.weights(portfolio.books().reserve().amount()))
                .orElse(Map.of());
        Map<Instrument, Weight> grown = new LinkedHashMap<>();
        double total = 1;
        double previousTotal = 1;
        for (Position position : target.positions()) {
            Instrument then = position.instrument();
            double earned = since.getOrDefault(then.market(), DayReturns.EMPTY).valueOf(then.name());
            Fate.Spread spread =
                    spread(then, target.asOf(), Double.isNaN(earned) ? 1 : 1 + earned, successions.get(then.market()));
            double exchanged = currencies().growth(currencies().of(then, target.asOf()), target.asOf(), LocalDate.MAX);
            double growth = spread.total() * exchanged;
            Instrument same = coming(
                            closed.fateOf(then, target.asOf(), LocalDate.MAX).instrument())
                    .instrument();
            double previous =
                    Double.isNaN(position.previousWeight()) ? held.getOrDefault(same, 0.0) : position.previousWeight();
            total += position.weight() * (growth - 1);
            previousTotal += previous * (growth - 1);
            Optional<String> exclusion = Optional.ofNullable(target.exclusions().get(then))
                    .filter(reason -> Double.isNaN(earned) || !reason.equals(Exclusion.STOPPED_REPORTING.name()));
            spread.kept().forEach((instrument, value) -> {
                double share = instrument.equals(same) ? 1 : 0;
                grown.merge(
                        instrument,
                        new Weight(
                                position.weight() * value * exchanged,
                                position.weight() * share,
                                (position.weight() - previous) * share,
                                previous * value * exchanged,
                                exclusion.filter(any -> instrument.equals(same))),
                        Weight::plus);
            });
        }
        double value = total;
        double previousValue = previousTotal;
        grown.replaceAll((instrument, weight) -> new Weight(
                value > 0 ? weight.drifted / value : weight.published,
                weight.published,
                weight.trade,
                previousValue > 0 ? weight.previous / previousValue : 0,
                weight.exclusion));
        return grown;
    }

    private List<Line> lines(Map<Instrument, Weight> target, Map<Instrument, Weight> proposal) {
        Map<Instrument, ShareBook.Holding> held =
                shares.map(ShareBook::holdings).orElse(Map.of());
        Map<Instrument, Restriction> restrictions = new TreeMap<>();
        portfolio
                .restrictions(lineages)
                .barringSuspects(lineages)
                .rules()
                .forEach((instrument, rule) -> next(instrument)
                        .ifPresent(name ->
                                restrictions.merge(name, rule, BinaryOperator.minBy(Comparator.naturalOrder()))));
        Set<Instrument> suspects = new HashSet<>();
        lineages.forEach(
                (market, lineage) -> lineage.suspects().forEach(name -> suspects.add(new Instrument(market, name))));
        SortedMap<String, Table> tables = new TreeMap<>();
        calendar.views()
                .forEach((market, view) -> tables.put(
                        market,
                        Stream.of(Fact.LOT_SIZE, Fact.CURRENCY, Fact.EXCHANGE)
                                .map(name -> announced.fact(market, view, name, tradeDate))
                                .reduce(view.fact(Fact.BROKER_SYMBOL, tradeDate).orElse(Table.EMPTY), Table::then)));
        Facts facts = new Facts(tables);

        return Stream.of(target, proposal, held, restrictions)
                .flatMap(some -> some.keySet().stream())
                .distinct()
                .map(instrument -> {
                    Instrument former = former(instrument);

                    Optional<ShareBook.Holding> holding = Optional.ofNullable(held.get(instrument));
                    return new Line(
                            instrument,
                            holding.map(ShareBook.Holding::quantity).orElse(0.0),
                            holding.map(ShareBook.Holding::price)
                                    .filter(price -> price.value() > 0 || price.source() != Price.Source.BEFORE_SPINOFF)
                                    .or(() -> lastClose(former)
                                            .filter(any ->
                                                    coming(former).instrument().equals(instrument))),
                            facts.number(Fact.LOT_SIZE, instrument),
                            holding.map(ShareBook.Holding::currency)
                                    .filter(code -> !code.isEmpty())
                                    .orElseGet(() -> currencies()
                                            .stated(instrument.market(), facts.word(Fact.CURRENCY, instrument))),
                            facts.word(Fact.EXCHANGE, instrument),
                            facts.word(Fact.BROKER_SYMBOL, instrument),
                            Optional.ofNullable(restrictions.get(instrument)),
                            suspects.contains(former),
                            Optional.ofNullable(target.get(instrument)),
                            Optional.ofNullable(proposal.get(instrument)));
                })
                .toList();
    }

    private Optional<Price> close(Instrument former) {
        return Optional.ofNullable(lastDays.get(former.market())).flatMap(day -> Price.of(former.name(), day));
    }

    /** In the shares of the trade date. */
    private Optional<Price> lastClose(Instrument former) {
        return close(former).map(price -> price.after(coming(former)));
    }

    /** The lead market's last trading day; empty before its first. */
    public Optional<LocalDate> date() {
        return date;
    }

    public LocalDate tradeDate() {
        return tradeDate;
    }

    /** Empty unless the portfolio follows reports, and has one. */
    public Optional<ShareBook> shares() {
        return shares;
    }

    public List<Line> lines() {
        return lines;
    }

    /** The mandate's bounds. Their members are places among the {@link #lines}. */
    public List<Rule> rules() {
        List<Instrument> known =
                lines.stream().map(line -> former(line.instrument)).toList();
        Predicate<Instrument> isKnown = Set.copyOf(known)::contains;
        Facts facts = portfolio
                .facts()
                .withThoseOfMarkets(
                        calendar, date.orElse(tradeDate), isKnown, PortfolioSettings.parentOf(portfolio.mandate()))
                .withParentOf(portfolio.mandate(), isKnown);
        return Limit.bounds(
                Limit.of(Names.afterRenames(portfolio.mandate(), lineages).limits()), known, facts);
    }

    /** The last trading day of each market that has had one. */
    public SortedMap<String, LocalDate> lastTradingDays() {
        SortedMap<String, LocalDate> days = new TreeMap<>();
        calendar.views()
                .forEach((market, view) -> view.lastTradingDay(LocalDate.MAX).ifPresent(day -> days.put(market, day)));
        return days;
    }

    public Currencies currencies() {
        return calendar.currencies();
    }

    /** Those of the lines and the cash. None if the portfolio converts nothing, and neither does its report. */
    private Stream<String> currenciesInUse() {
        return Stream.concat(
                lines.stream().filter(line -> !currencies().own().isEmpty()).map(Line::currency),
                shares.stream().flatMap(ShareBook::currencies));
    }

    /** The last rate of every other currency that has one, since a user's own file may have cash in any. */
    public SortedMap<String, Rates.Rate> rates() {
        SortedMap<String, Rates.Rate> rates = new TreeMap<>();
        Stream.concat(currenciesInUse(), currencies().rates().currencies())
                .filter(currencies()::needsRate)
                .map(CurrencyCodes::major)
                .distinct()
                .forEach(code -> currencies().last(code, LocalDate.MAX).ifPresent(rate -> rates.put(code, rate)));
        return rates;
    }

    /** Sentences on the currencies whose rate is missing or stale. */
    public Optional<String> doubtAboutRates() {
        return date.flatMap(day -> currencies()
                        .lack(
                                currenciesInUse()
                                        .filter(code -> currencies()
                                                .last(code, LocalDate.MAX)
                                                .filter(rate -> rate.isFreshOn(day))
                                                .isEmpty()),
                                day))
                .map(lack -> "The book cannot be valued, since " + lack
                        + ". Send the rates with 'ridgelet feed --send rates'.");
    }

    public LocalDate actionsAfter() {
        return actionsAfter;
    }

    /** Each market's since {@link #actionsAfter}, and then those that are announced. */
    public Map<String, List<Adjustment>> actions() {
        Map<String, List<Adjustment>> all = new TreeMap<>(closed.byMarket());
        all.replaceAll((market, past) -> Stream.concat(
                        past.stream(), announced.byMarket().getOrDefault(market, List.of()).stream())
                .toList());
        return all;
    }

    /** Sentences on the holdings whose price two sources disagree on. */
    public Optional<String> doubtAboutPrices() {
        List<String> unexplained = new ArrayList<>();
        for (Line line : lines) {
            line.price
                    .filter(price -> price.source() == Price.Source.RETURNS && !line.isSuspect)
                    .ifPresent(price -> lastClose(former(line.instrument))
                            .filter(close ->
                                    close.date().equals(price.date()) && Price.differ(close.value() / price.value()))
                            .ifPresent(close ->
                                    unexplained.add(line.instrument + " (the close is " + Phrases.price(close.value())
                                            + ", and the returns lead to " + Phrases.price(price.value()) + ")")));
        }
        return shares.flatMap(book -> portfolio.books().doubtAboutPrices(book.report()))
                .or(() -> unexplained.isEmpty()
                        ? Optional.empty()
                        : Optional.of("The feed's closes and returns disagree: " + Phrases.list(unexplained)
                                + ". Send the split, or report the book again."));
    }

    /** Sentences on why the latest report may not be the present book. */
    public Optional<String> doubtAboutReport() {
        return shares.flatMap(book -> portfolio
                .books()
                .doubtAboutDate(book.report())
                .or(portfolio.books().reserve()::doubt));
    }
}
