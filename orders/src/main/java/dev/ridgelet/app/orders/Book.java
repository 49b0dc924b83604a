package dev.ridgelet.app.orders;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.events.BookAction;
import dev.ridgelet.events.BookLimit;
import dev.ridgelet.events.BookLine;
import dev.ridgelet.events.BookMarket;
import dev.ridgelet.events.BookProblem;
import dev.ridgelet.events.BookTarget;
import dev.ridgelet.events.BookWeight;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Cash;
import dev.ridgelet.internal.FailureException;
import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.market.internal.history.Weekend;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.book.Actions;
import dev.ridgelet.portfolio.internal.book.Fate;
import dev.ridgelet.portfolio.internal.limits.Rule;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a desk holds and wants on the day that it trades. The portfolio is the whole book: a holding that it does not name is closed.
 *
 * @param target the weights to trade to, which may be the proposal
 * @param value the net value, if it was given. It or the cash must be known.
 * @param origin where the holdings come from
 */
record Book(
        PortfolioBook event,
        BookTarget target,
        LocalDate tradeDate,
        Actions actions,
        List<Line> lines,
        Optional<BigDecimal> value,
        Optional<Cash> cash,
        Origin origin) {
    /**
     * Where a book's holdings come from.
     *
     * @param name for messages
     * @param reportId empty for a file
     * @param cash what it says itself, whatever a flag says
     * @param currency the book's; empty if nothing states it
     * @param doubts what speaks against the files
     */
    record Origin(
            String name, Optional<String> reportId, Optional<Cash> cash, String currency, Map<Check, String> doubts) {}

    /** Throws {@link BadInputException} if the portfolio has no such weights. */
    static BookTarget targetOf(PortfolioBook event, boolean ofProposal) {
        String others = event.getProblems().stream()
                .map(problem -> ". " + problem.getMessage())
                .collect(Collectors.joining());
        if (ofProposal && event.getProposal() == null) {
            throw new BadInputException(event.getPortfolio() + " has no proposal waiting" + others);
        }
        if (!ofProposal && event.getTarget() == null) {
            throw new BadInputException("no weights have been published for the portfolio " + event.getPortfolio()
                    + (event.getProposal() == null ? others : ". " + waiting(event)));
        }
        return ofProposal ? event.getProposal() : event.getTarget();
    }

    private static String waiting(PortfolioBook event) {
        return "The proposal waits for 'ridgelet approve " + event.getProposal().getRebalanceId()
                + "', and --proposal shows its orders.";
    }

    /** The day for which the service has made the book. */
    static LocalDate tradeDateOf(PortfolioBook event) {
        return Optional.ofNullable(event.getTradeDate())
                .orElseThrow(() -> new BadInputException(event.getPortfolio() + " has no closed trading day"));
    }

    /** The service's book alone, carried on to a trade date. */
    static Book of(PortfolioBook event, boolean ofProposal, LocalDate tradeDate) {
        BookTarget target = targetOf(event, ofProposal);
        LocalDate published = tradeDateOf(event);
        if (tradeDate.isBefore(published)
                && (!tradeDate.isAfter(event.getDate())
                        || event.getActions().stream()
                                .anyMatch(action -> action.getExDate().isAfter(tradeDate)
                                        && !action.getExDate().isAfter(published)))) {
            throw new BadInputException("--trade-date is " + tradeDate + ", but the feed has closed " + event.getDate()
                    + ", and the book is in the shares of " + published);
        }
        Actions actions = actionsOf(event);
        Function<BookLine, BookWeight> aimOf =
                line -> requireNonNullElse(ofProposal ? line.getProposal() : line.getTarget(), Line.STRANGER);
        Function<BookLine, Fate> fateOf =
                line -> actions.fateOf(new Instrument(line.getMarket(), line.getInstrument()), published, tradeDate);
        ToDoubleFunction<BookLine> priceOf =
                line -> line.getPrice() == null ? Double.NaN : line.getPrice().getValue();
        double growth = 1
                + event.getLines().stream()
                        .mapToDouble(line -> aimOf.apply(line).getWeight()
                                * (fateOf.apply(line)
                                                .spread(priceOf.applyAsDouble(line))
                                                .total()
                                        - 1))
                        .sum();
        Cash proceeds = Cash.NONE;
        Map<Instrument, Line> byName = new LinkedHashMap<>();
        List<Line> passed = new ArrayList<>();
        for (int place = 0; place < event.getLines().size(); place++) {
            BookLine line = event.getLines().get(place);
            Fate fate = fateOf.apply(line);
            double price = priceOf.applyAsDouble(line);
            Fate.Spread spread = fate.spread(price);
            Function<Instrument, BookWeight> aimAt = instrument -> part(
                    aimOf.apply(line),
                    spread.kept().getOrDefault(instrument, 0.0),
                    instrument.equals(fate.instrument()),
                    growth);
            Listing listing = Listing.of(event, line.getCurrency(), line.getExchange());
            proceeds = proceeds.plus(listing.currency(), line.getQuantity() * fate.proceeds(price > 0 ? price : 0));
            if (!fate.isDelisted()) {
                Line own = new Line(
                        fate.instrument(),
                        place,
                        aimAt.apply(fate.instrument()),
                        ruleOf(line),
                        BigDecimal.valueOf(fate.quantity(line.getQuantity())).stripTrailingZeros(),
                        Quote.of(line).flatMap(quote -> quote.after(fate)).stream()
                                .toList(),
                        Quote.decimal(requireNonNullElse(line.getLotSize(), 1.0)),
                        listing);
                // Nobody would buy what a report prices at 0, so it gets no order.
                byName.merge(
                        own.instrument(),
                        price == 0 && own.mayBeWorthless() ? own.with(BigDecimal.ZERO, List.of(), own.lot()) : own,
                        Book::both);
            }
            fate.others()
                    .forEach((other, count) -> passed.add(Line.stranger(other, BigDecimal.ZERO, listing)
                            .plus(Quote.decimal(count * line.getQuantity()), aimAt.apply(other))));
        }
        passed.forEach(line -> byName.merge(line.instrument(), line, Book::both));
        List<Line> lines = List.copyOf(byName.values());
        Optional<Cash> cash = event.getCash() == null
                ? Optional.empty()
                : Optional.of(
                        (event.getCurrency() == null || event.getBalances().isEmpty()
                                        ? Cash.of(event.getCash())
                                        : Cash.of(event.getBalances()))
                                .plus(proceeds));
        return new Book(
                event,
                target,
                tradeDate,
                actions,
                lines,
                Optional.empty(),
                cash,
                new Origin(
                        "the report of " + event.getReportDate(),
                        Optional.ofNullable(event.getReportId()),
                        cash,
                        requireNonNullElse(event.getCurrency(), ""),
                        Map.of()));
    }

    private static Line both(Line one, Line other) {
        return one.plus(other.held(), other.aim());
    }

    /** A weight's part in one instrument, in a book that has grown by a factor. What was published stays with its own. */
    private static BookWeight part(BookWeight aim, double value, boolean isOwn, double growth) {
        double share = isOwn ? 1 : 0;
        return new BookWeight(
                aim.getWeight() * value / (growth > 0 ? growth : 1),
                aim.getPublishedWeight() * share,
                aim.getPublishedTrade() * share,
                aim.getPreviousWeight() * value,
                aim.getExclusion());
    }

    /** The parents and the new instruments of the spin-offs up to the trade date whose value the feed has not told. */
    Set<Instrument> unvaluedSpinOffs() {
        return sidesOf(action -> action.kind() == InstrumentAction.Kind.SPINOFF && Double.isNaN(action.price()));
    }

    private Set<Instrument> sidesOf(Predicate<Adjustment> isWanted) {
        Set<Instrument> found = new HashSet<>();
        actions.byMarket()
                .forEach((market, all) -> all.stream()
                        .filter(action ->
                                isWanted.test(action) && !action.exDate().isAfter(tradeDate))
                        .forEach(action -> Stream.of(action.instrument(), action.newName())
                                .forEach(name -> found.add(
                                        actions.fateOf(new Instrument(market, name), action.exDate(), tradeDate)
                                                .instrument()))));
        return found;
    }

    /** Both sides of the mergers and spin-offs between the weights and the trade date. */
    Set<Instrument> passedOn() {
        return sidesOf(action -> action.kind().hasSuccessor() && action.exDate().isAfter(target.getAsOf()));
    }

    /** The line's name at the broker. The fact knows nothing of a rename after the book was published. */
    Optional<String> brokerSymbol(Line line) {
        return published(line)
                .filter(own -> own.getInstrument().equals(line.name()))
                .map(BookLine::getBrokerSymbol);
    }

    private static FailureException unknown(String what) {
        return new FailureException("the book has " + what + ", which this release does not know. Upgrade it");
    }

    private static <E extends Enum<E>> E constant(E[] known, String name, String what) {
        return Stream.of(known)
                .filter(one -> one.name().equals(name))
                .findFirst()
                .orElseThrow(() -> unknown(what + " of the kind " + name));
    }

    private static Optional<Restriction> ruleOf(BookLine line) {
        return Optional.ofNullable(line.getRestriction())
                .map(name -> Restriction.named(name).orElseThrow(() -> unknown("the restriction " + name)));
    }

    private static Actions actionsOf(PortfolioBook event) {
        return new Actions(event.getActions().stream()
                .collect(Collectors.groupingBy(
                        BookAction::getMarket,
                        Collectors.mapping(
                                action -> new Adjustment(
                                        action.getExDate(),
                                        action.getInstrument(),
                                        constant(InstrumentAction.Kind.values(), action.getKind(), "an action"),
                                        Stream.of(action.getRatio(), action.getAmount(), action.getLastReturn())
                                                .filter(Objects::nonNull)
                                                .findFirst()
                                                .orElse(0.0),
                                        requireNonNullElse(action.getNewName(), ""),
                                        action.getRatio() == null ? 0 : requireNonNullElse(action.getAmount(), 0.0),
                                        requireNonNullElse(action.getNewPrice(), Double.NaN),
                                        0),
                                Collectors.toList()))));
    }

    Book with(List<Line> otherLines, Optional<BigDecimal> otherValue, Optional<Cash> otherCash, Origin otherOrigin) {
        return new Book(event, target, tradeDate, actions, otherLines, otherValue, otherCash, otherOrigin);
    }

    /** The day at whose close the weights are meant to be filled: their own, without a lag. It knows of no holidays. */
    LocalDate dueDate() {
        LocalDate date = target.getAsOf();
        for (int day = 0; day < event.getTradeLagDays(); day++) {
            date = Weekend.USUAL.restAfter(date).plusDays(1);
        }
        return date;
    }

    /** In the book's currency. */
    double worth(Cash money) {
        return money.value(code -> Listing.rate(event, code));
    }

    /** What a line's price is in; empty if nothing states it. */
    String currencyOf(Line line) {
        return line.listing().currency().isEmpty()
                ? origin.currency
                : line.listing().currency();
    }

    Optional<BookMarket> marketOf(Line line) {
        return Optional.ofNullable(event.getMarkets().get(line.instrument().market()));
    }

    /** The first day from the trade date on that its market has yet to trade. */
    LocalDate openingOf(Line line) {
        return marketOf(line)
                .map(BookMarket::getTradeDate)
                .filter(tradeDate::isBefore)
                .orElse(tradeDate);
    }

    Optional<BookLine> published(Line line) {
        return Optional.of(line.place()).filter(place -> place >= 0).map(event.getLines()::get);
    }

    /** The portfolio's limits. Their members are places among the {@link #lines}. */
    List<Rule> rules() {
        BiFunction<@Nullable Double, @Nullable Double, Range> range = (min, max) ->
                new Range(requireNonNullElse(min, Range.OPEN.min()), requireNonNullElse(max, Range.OPEN.max()));
        List<Rule> rules = new ArrayList<>();
        IntStream.range(0, lines.size())
                .forEach(i -> published(lines.get(i))
                        .map(line -> range.apply(line.getMinWeight(), line.getMaxWeight()))
                        .filter(own -> !own.equals(Range.OPEN))
                        .ifPresent(own -> rules.add(
                                Rule.weight("the weight of " + lines.get(i).name(), i, own))));
        for (BookLimit limit : event.getLimits()) {
            Set<Integer> places = Set.copyOf(requireNonNullElse(limit.getLines(), List.of()));
            rules.add(new Rule(
                    limit.getName(),
                    constant(Rule.Kind.values(), limit.getKind(), "a limit"),
                    IntStream.range(0, lines.size())
                            .filter(i -> limit.getLines() == null
                                    || places.contains(lines.get(i).place()))
                            .boxed()
                            .toList(),
                    range.apply(limit.getMin(), limit.getMax()),
                    lines.stream()
                            .filter(line -> !limit.getValues().isEmpty())
                            .map(line ->
                                    line.place() < 0 ? 0 : limit.getValues().get(line.place()))
                            .toList()));
        }
        return rules;
    }

    /** What the service has against trading the published weights, or the proposal. */
    static Map<Check, String> objections(PortfolioBook event, boolean ofProposal) {
        BookTarget target = targetOf(event, ofProposal);
        Map<Check, String> objections = new EnumMap<>(Check.class);
        if (event.getPaused()) {
            objections.put(Check.PAUSED, event.getPortfolio() + " is paused. End that with 'ridgelet resume'.");
        }
        if (!ofProposal && event.getProposal() != null) {
            objections.put(
                    Check.SKIPPED,
                    "Newer weights than " + target.getRebalanceId() + " have been proposed. " + waiting(event));
        }
        for (BookProblem problem : target.getProblems()) {
            Check check = Check.of(problem);
            String heading = check == Check.SKIPPED
                    ? "A rebalance after " + target.getRebalanceId() + " gave no weights. "
                    : target.getRebalanceId() + " has the error notice " + problem.getCode() + ". ";
            objections.merge(check, heading + problem.getMessage(), Check::both);
        }
        return objections;
    }

    /** What speaks against the holdings and prices. The service's doubts about a report do not concern a file of holdings. */
    Map<Check, String> doubts() {
        Map<Check, String> doubts = new HashMap<>(origin.doubts);
        event.getProblems().stream()
                .filter(problem -> origin.reportId.isPresent()
                        || Set.of(Check.NOTICE, Check.RATE).contains(Check.of(problem)))
                .forEach(problem -> doubts.merge(Check.of(problem), problem.getMessage(), Check::both));
        return doubts;
    }

    /** The restrictions that the weights do not obey, as "MARKET:NAME rule". */
    List<String> laterRestrictions() {
        return lines.stream()
                .filter(Line::isHeldBack)
                .map(line ->
                        line.instrument().qualifiedName() + " " + line.rule().orElseThrow())
                .sorted()
                .toList();
    }
}
