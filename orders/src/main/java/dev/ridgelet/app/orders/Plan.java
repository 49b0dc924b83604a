package dev.ridgelet.app.orders;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Cash;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.portfolio.Exclusion;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.book.Fate;
import dev.ridgelet.portfolio.internal.book.Price;
import dev.ridgelet.portfolio.internal.limits.Rule;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The trades that bring a book nearest to some weights. They obey the restrictions even if the weights were made before them. */
final class Plan {

    /** As a share of the book. */
    private static final double NOTABLE_CASH = 0.05;

    /** In lots. A position that is this near its goal differs from it only by the rounding of doubles. */
    private static final double ON_TARGET = 1e-3;

    /** As many as Alpaca takes. */
    private static final int FRACTION_DIGITS = 9;

    final Book book;
    final List<Line> lines;
    final Valuation valuation;

    /** The holdings that look halted, whether they are traded or not. */
    final List<String> halted;

    final List<Leg> legs;

    /** The portfolio's limits on weights. */
    final List<Bound> limits;

    final double maxTurnover;
    final double cashBuffer;
    final BigDecimal smallestOrder;
    private final Terms terms;

    /** A spin-off has voided their prices. They are kept as they are, so that the other orders can go ahead. */
    private final Set<Instrument> awaitingPrices;

    final double[] target;

    /** The part of each trade that is no whole lot, and closes a holding exactly. */
    private final BigDecimal[] fractions;

    private final long[] lots;

    /**
     * Throws {@link BadInputException} if an instrument that is to be traded has no usable price or lot size.
     *
     * @param first for a remainder, the record of the weights' first orders. The target has drifted with the prices since.
     */
    Plan(Book book, Terms terms, Optional<BatchRecord> first) {
        this.book = book;
        this.terms = terms;
        lines = book.lines();
        cashBuffer = terms.cashBuffer().orElse(book.event().getCashBuffer());
        smallestOrder =
                terms.smallestOrder().orElse(BigDecimal.valueOf(book.event().getMinOrder()));
        awaitingPrices = book.unvaluedSpinOffs();
        halted = lines.stream().filter(this::looksHalted).map(Line::name).toList();
        requirePrices();
        valuation = Valuation.of(book, lines);
        target = first.filter(any -> !isPricedByTheService() && book.passedOn().isEmpty())
                .map(this::driftedSince)
                .orElseGet(() -> lines.stream().mapToDouble(Line::weight).toArray());
        double[] held = valuation.weights(lines);
        List<Rule> rules = book.rules();
        double[] goals = Goals.of(lines, held, this::isFrozen, target, rules, valuation.available());
        double investable = valuation.available() - cashBuffer;
        CashBuffer buffer = new CashBuffer(
                held, goals, i -> cashBuffer > 0 && isWorthAnOrder(lines.get(i), goals[i] - held[i]), investable);
        double[] aims = Goals.withoutDust(lines, held, buffer::goal, rules);
        fractions = IntStream.range(0, goals.length)
                .mapToObj(i -> fraction(lines.get(i), aims[i], held[i]))
                .toArray(BigDecimal[]::new);
        legs = IntStream.range(0, goals.length)
                .mapToObj(i -> leg(i, aims[i], held[i]))
                .collect(Collectors.toCollection(ArrayList::new));
        if (valuation.reserve() > 0) {
            raiseReserve(held);
        }
        maxTurnover = rules.stream()
                .filter(rule -> rule.kind() == Rule.Kind.TURNOVER)
                .mapToDouble(rule -> rule.range().max())
                .reduce(Double.POSITIVE_INFINITY, Math::min);
        limits = Bound.onWeights(rules, lines, legs, cashBuffer);
        lots = Rounding.of(legs, bounds(Math.max(investable, buffer.sum())));
        if (Arrays.stream(lots).allMatch(count -> count == 0) && lines.stream().noneMatch(Line::isHeld)) {
            throw new BadInputException("a book value of " + Phrases.money(valuation.value())
                    + " is too small for a single order. Check --book-value, --min-order and the lot sizes");
        }
    }

    private boolean looksHalted(Line line) {
        return line.isHeld()
                && line.isExcludedAs(Exclusion.STOPPED_REPORTING)
                && line.rule()
                        .filter(rule -> rule == Restriction.EXIT || rule == Restriction.NO_TRADE)
                        .isEmpty();
    }

    private boolean awaitsPrice(Line line) {
        return line.quote()
                .map(quote -> quote.kind() == Quote.Kind.BEFORE_SPINOFF)
                .orElse(awaitingPrices.contains(line.instrument()));
    }

    /** Its order would be in the trade date's name and shares, and be filled in others. */
    private boolean changesWhileShut(Line line) {
        return changesBy(line, book.openingOf(line));
    }

    private boolean changesBy(Line line, LocalDate date) {
        Fate fate = book.actions().fateOf(line.instrument(), book.tradeDate(), date);
        return fate.changesShares() || fate.isDelisted() || !fate.instrument().equals(line.instrument());
    }

    /** Whether the holding stays as it is. */
    boolean isFrozen(Line line) {
        return awaitsPrice(line)
                || changesWhileShut(line)
                || (looksHalted(line) && !terms.accepted().contains(Check.HALTED))
                || (line.isHeld() && !line.isUnpriced() && line.price().isEmpty() && line.weight() == 0)
                || line.rule()
                        .filter(rule -> rule == Restriction.NO_TRADE || (rule != Restriction.EXIT && line.isUnpriced()))
                        .isPresent();
    }

    private void requirePrices() {
        List<String> unpriced = lines.stream()
                .filter(line -> line.price().isEmpty()
                        && !isFrozen(line)
                        && (line.isHeld() || line.allowed(line.weight(), 0) != 0))
                .map(Line::name)
                .toList();
        if (!unpriced.isEmpty()) {
            throw new BadInputException(
                    "there is no positive price for " + Phrases.list(unpriced)
                            + ". Give it in --prices or, if it cannot be traded, restrict it to no-trade. No orders were written");
        }
    }

    /** The service has then drifted the target to the very prices that are traded at. */
    private boolean isPricedByTheService() {
        return lines.stream()
                .filter(line -> line.weight() != 0)
                .flatMap(line -> line.quote().stream())
                .allMatch(quote -> quote.kind() != Quote.Kind.FILE
                        && !quote.date().isAfter(book.event().getDate()));
    }

    /** Otherwise a remainder would also trade against every move since the first orders. */
    private double[] driftedSince(BatchRecord first) {
        Function<Line, Optional<BatchRecord.Row>> rows = first.rows();
        double[] drifted = lines.stream()
                .mapToDouble(line -> rows.apply(line)
                                .map(BatchRecord.Row::target)
                                .orElse(line.aim().getPublishedWeight())
                        * rows.apply(line)
                                .flatMap(BatchRecord.Row::worth)
                                .map(then -> line.worth(BigDecimal.ONE) / then)
                                // A feed of returns need not send splits.
                                .filter(move -> !Price.isFar(move) || (line.hasClose() && Double.isFinite(move)))
                                .orElse(1.0))
                .toArray();
        double scale = Line.sum(lines, Line::weight) / Arrays.stream(drifted).sum();
        return Arrays.stream(drifted)
                .map(weight -> scale > 0 && Double.isFinite(scale) ? weight * scale : weight)
                .toArray();
    }

    private double lotsIn(Line line, double weight) {
        return Math.abs(weight) * valuation.invested() / line.worth(line.lot());
    }

    private boolean isLargeEnough(double trade) {
        return Math.abs(trade) * valuation.invested() >= smallestOrder.doubleValue();
    }

    private boolean isWorthAnOrder(Line line, double trade) {
        return lotsIn(line, trade) >= 0.5 && isLargeEnough(trade);
    }

    private BigDecimal fraction(Line line, double goal, double held) {
        return terms.format().closesExactly()
                        && goal * held <= 0
                        && line.lot().signum() > 0
                        && !isFrozen(line)
                        && isLargeEnough(goal - held)
                ? line.held()
                        .remainder(line.lot())
                        .setScale(FRACTION_DIGITS, RoundingMode.DOWN)
                        .negate()
                        .stripTrailingZeros()
                : BigDecimal.ZERO;
    }

    private Leg leg(int i, double goal, double held) {
        Line line = lines.get(i);
        if (isFrozen(line)
                || (goal == 0 && held == 0)
                || (line.lot().signum() > 0 && fractions[i].signum() == 0 && lotsIn(line, goal - held) < ON_TARGET)) {
            return Leg.frozen(held);
        }
        BigDecimal closedAnyway = goal == 0 ? BigDecimal.valueOf(line.worth(fractions[i].abs())) : BigDecimal.ZERO;
        return Leg.of(
                line.with(line.held().add(fractions[i]), line.quotes(), line.lot()),
                goal,
                valuation.invested(),
                smallestOrder.subtract(closedAnyway));
    }

    /** Each position's share of a reserve may be too small to order. Those that are most above their goals then sell a little more. */
    private void raiseReserve(double[] held) {
        double lacking = legs.stream().mapToDouble(Leg::lowest).sum() - valuation.available();
        List<Integer> sellers = IntStream.range(0, held.length)
                .filter(i -> held[i] > 0 && !isFrozen(lines.get(i)))
                .boxed()
                .sorted(Comparator.comparingDouble(
                        i -> legs.get(i).goal() - legs.get(i).lowest()))
                .toList();
        for (boolean takesAll : List.of(false, true)) {
            for (int i : sellers) {
                double lowest = legs.get(i).lowest();
                if (lacking > 0 && lowest > 0) {
                    double smallest = smallestOrder.doubleValue() / valuation.invested();
                    double more = Math.max(
                            takesAll ? lacking : Math.min(lacking, smallest),
                            lowest < legs.get(i).held() ? 0 : smallest);
                    Leg larger = leg(i, Math.max(0, lowest - more), held[i]);
                    if (larger.lowest() < lowest) {
                        lacking -= lowest - larger.lowest();
                        legs.set(i, larger);
                    }
                }
            }
        }
    }

    private List<Bound> bounds(double investable) {

        List<Bound> bounds = new ArrayList<>(limits);
        bounds.add(Bound.onCash(legs.size(), valuation.available()));
        if (investable < valuation.available()) {
            bounds.add(Bound.onBuffer(legs.size(), investable));
        }
        // Only rounding is held to this. Whether the book itself is too far from the weights is for a check to say.
        double wanted = legs.stream()
                .mapToDouble(leg -> Math.abs(leg.goal() - leg.held()))
                .sum();
        bounds.add(Bound.onTurnover(legs.size(), Math.max(maxTurnover, wanted)));
        return bounds;
    }

    /** The share of the book that should be invested before these orders: all of it, unless the weights started from a report. */
    double expectedNet(Batch batch) {
        return book.target().getReportId() == null || batch.remainder() > 0 ? 1 : Line.sum(lines, Line::previous);
    }

    double weightAfter(int i) {
        return legs.get(i).weightAfter(lots[i]);
    }

    /** Signed, in units of the instrument. */
    BigDecimal trade(int i) {
        return lines.get(i)
                .lot()
                .multiply(BigDecimal.valueOf(legs.get(i).step() < 0 ? -lots[i] : lots[i]))
                .add(fractions[i]);
    }

    private double sum(IntToDoubleFunction ofLine) {
        return IntStream.range(0, lots.length).mapToDouble(ofLine).sum();
    }

    double turnover() {
        return sum(i -> Math.abs(lines.get(i).worth(trade(i)))) / valuation.invested();
    }

    double distanceFromTarget() {
        return sum(i -> Math.abs(weightAfter(i) - target[i]));
    }

    double cashLeft() {
        return valuation.cash() - sum(i -> lines.get(i).worth(trade(i)));
    }

    /** How much of each other currency must be bought, or sold if negative, to settle the orders and keep no cash in it. */
    SortedMap<String, Double> currencyTrades() {
        Cash left = book.cash().orElse(Cash.NONE);
        for (int i = 0; i < lots.length; i++) {
            left = left.plus(
                    lines.get(i).listing().currency(),
                    -trade(i).multiply(lines.get(i).price().orElse(BigDecimal.ZERO))
                            .doubleValue());
        }
        SortedMap<String, Double> trades = new TreeMap<>(left.balances());
        trades.replaceAll((code, amount) -> Math.rint(-100 * amount) / 100);
        trades.entrySet()
                .removeIf(trade -> trade.getValue() == 0
                        || List.of("", book.origin().currency()).contains(trade.getKey()));
        return trades;
    }

    /** What a person should hear, though it stops nothing. Takes the record of the last orders. */
    List<String> warnings(Batch batch, Optional<BatchRecord> last) {
        List<String> warnings = new ArrayList<>();
        List<String> strangers = IntStream.range(0, lots.length)
                .filter(i -> lines.get(i).isExcludedAs(Exclusion.NOT_IN_FEED) && trade(i).signum() != 0)
                .mapToObj(i -> lines.get(i).name())
                .toList();
        List<String> left = IntStream.range(0, lots.length)
                .filter(i -> lines.get(i).held().add(trade(i)).signum() != 0
                        && lines.get(i).allowed(target[i], legs.get(i).held()) == 0
                        && !halted.contains(lines.get(i).name())
                        && !lines.get(i).isUnpriced())
                .mapToObj(i -> lines.get(i).name() + " "
                        + lines.get(i).held().add(trade(i)).stripTrailingZeros().toPlainString())
                .toList();
        if (!left.isEmpty()) {
            warnings.add(
                    "these are to be closed, but stay in the book, since each is less than a lot or the smallest order: "
                            + Phrases.list(left) + ". Only --format alpaca orders fractions, and only with a price");
        }
        List<String> soon = IntStream.range(0, lots.length)
                .filter(i -> trade(i).signum() != 0)
                .mapToObj(lines::get)
                .filter(line -> changesBy(line, book.tradeDate().plusWeeks(1)))
                .map(Line::name)
                .toList();
        List<String> unvalued =
                lines.stream().filter(this::awaitsPrice).map(Line::name).toList();
        if (!unvalued.isEmpty()) {
            warnings.add("these have had no price since a spin-off, and get no order: " + Phrases.list(unvalued)
                    + ". Give their prices in --prices, or run --remainder once the feed or a report has them");
        }
        IntStream.range(0, lots.length)
                .filter(i -> trade(i).signum() != 0)
                .mapToObj(lines::get)
                .filter(line -> book.openingOf(line).isAfter(book.tradeDate()))
                .map(line -> line.instrument().market() + " is shut on " + book.tradeDate()
                        + ", or has closed that day already. Hold its orders back until " + book.openingOf(line)
                        + ", and allow for the cash that they raise or need")
                .distinct()
                .forEach(warnings::add);
        List<String> changing =
                lines.stream().filter(this::changesWhileShut).map(Line::name).toList();
        if (!changing.isEmpty()) {
            warnings.add("these split, change their name or leave before their market opens, and get no order: "
                    + Phrases.list(changing) + ". Run --remainder on that day");
        }
        if (book.tradeDate().isBefore(book.dueDate())) {
            warnings.add("the orders are for " + book.tradeDate()
                    + ", but with trade-lag-days the weights are not due until " + book.dueDate()
                    + ", or later after a holiday");
        }
        if (!soon.isEmpty()) {
            warnings.add("the orders are for " + book.tradeDate()
                    + ", and these split, spin off, change their name or leave within a week: " + Phrases.list(soon)
                    + ". To trade later, give --trade-date");
        }
        if (cashLeft() - valuation.reserve() < cashBuffer * valuation.invested() / 2 && cashBuffer > 0) {
            warnings.add(
                    "too little is traded to raise the cash buffer. To raise cash from every position, use 'ridgelet reserve'");
        }
        double unexpected = expectedNet(batch) - (valuation.priced() + valuation.unpriced()) / valuation.invested();
        if (!halted.isEmpty() && !terms.accepted().contains(Check.HALTED)) {
            warnings.add(
                    "these have stopped reporting returns and may be halted, so they are kept: " + Phrases.list(halted)
                            + ". If so, restrict them to no-trade. To close them, restrict them to exit, or give --accept halted");
        }
        if (!strangers.isEmpty()) {
            warnings.add(
                    "these holdings are not in the portfolio's universe, and are closed: " + Phrases.list(strangers));
        }
        if (valuation.isCashAssumed()) {
            warnings.add(
                    "a holding has no price, so the cash cannot be worked out, and none is spent. Give it with --cash");
        }
        if (batch.remainder() == 0
                && unexpected > NOTABLE_CASH + cashBuffer
                && lines.stream().anyMatch(Line::isHeld)) {
            warnings.add(Phrases.money(unexpected * valuation.invested())
                    + " of the book is cash that the weights knew nothing of, and it is spent");
        }
        last.filter(record -> batch.remainder() > 0 && valuation.value() > (1 + NOTABLE_CASH) * record.bookValue())
                .ifPresent(record ->
                        warnings.add("the book is worth " + Phrases.money(valuation.value() - record.bookValue())
                                + " more than at the last orders. Unless that is new cash or a gain, check the cash"));
        return warnings;
    }

    /** Those that reduce positions come first. */
    List<Order> orders(Batch batch) {
        List<Order> orders = new ArrayList<>();
        for (int i = 0; i < lots.length; i++) {
            Leg leg = legs.get(i);
            Line line = lines.get(i);
            boolean folded = lots[i] > leg.closing()
                    && !leg.isSplit(lots[i])
                    && terms.format().allowsReversal();
            long closing = folded ? 0 : Math.min(lots[i], leg.closing());
            BiConsumer<Order.Side, BigDecimal> add = (side, quantity) -> {
                if (quantity.signum() > 0) {
                    orders.add(Order.of(batch, book, line, side, quantity));
                }
            };
            add.accept(
                    line.held().signum() < 0 ? Order.Side.COVER : Order.Side.SELL,
                    line.lot().multiply(BigDecimal.valueOf(closing)).add(fractions[i].abs()));
            add.accept(
                    leg.step() > 0 ? Order.Side.BUY : Order.Side.SHORT,
                    line.lot().multiply(BigDecimal.valueOf(lots[i] - closing)));
        }
        orders.sort(Comparator.comparing(Order::side));
        return orders;
    }
}
