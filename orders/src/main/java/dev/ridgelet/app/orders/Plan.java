package dev.ridgelet.app.orders;

import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.portfolio.Exclusion;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.book.Report;
import dev.ridgelet.portfolio.internal.limits.Limit;
import dev.ridgelet.portfolio.internal.limits.Restrictions;
import dev.ridgelet.portfolio.internal.limits.Rule;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The trades that bring a book nearest to some weights. They obey the restrictions even if the weights were made before them. */
final class Plan {

    /** As a share of the book. */
    private static final double NOTABLE_CASH = 0.05;

    final TargetWeights weights;
    final Book book;
    final List<Line> lines;
    final Valuation valuation;

    /** The holdings that look halted, whether they are traded or not. */
    final List<String> halted;

    final List<Leg> legs;

    /** The portfolio's limits on weights. */
    final List<Bound> limits;

    final double maxTurnover;
    private final Terms terms;
    private final Map<Instrument, Restriction> restrictions;
    private final double[] target;
    private final long[] lots;

    /**
     * Throws {@link BadInputException} if an instrument that is to be traded has no usable price or lot size.
     *
     * @param first for a remainder, the record of the weights' first orders. The target has drifted with the prices since.
     */
    Plan(
            TargetWeights weights,
            Map<Instrument, Restriction> restrictions,
            Book book,
            Terms terms,
            Optional<BatchRecord> first) {
        this.weights = weights;
        this.restrictions = restrictions;
        this.book = book;
        this.terms = terms;
        lines = book.lines(weights);
        halted = lines.stream().filter(this::looksHalted).map(Line::name).toList();
        requirePrices();
        valuation = Valuation.of(book, lines);
        target = first.map(this::driftedSince)
                .orElseGet(() -> lines.stream().mapToDouble(Line::weight).toArray());
        legs = legs();
        List<Rule> rules = Limit.published(
                weights.getSettings(),
                lines.stream().map(Line::instrument).toList(),
                i -> lines.get(i).position().getSector());
        maxTurnover = rules.stream()
                .filter(rule -> rule.kind() == Rule.Kind.TURNOVER)
                .mapToDouble(rule -> rule.range().max())
                .reduce(Double.POSITIVE_INFINITY, Math::min);
        limits = Bound.onWeights(rules, lines, legs, terms.cashBuffer());
        lots = Rounding.of(legs, bounds());
        if (Arrays.stream(lots).allMatch(count -> count == 0) && lines.stream().noneMatch(Line::isHeld)) {
            throw new BadInputException("a book value of " + Phrases.money(valuation.value())
                    + " is too small for a single order. Check --book-value, --min-order and the lot sizes");
        }
    }

    private boolean looksHalted(Line line) {
        return line.isHeld()
                && line.isExcludedAs(Exclusion.STOPPED_REPORTING)
                && line.ruleIn(restrictions)
                        .filter(rule -> rule == Restriction.EXIT || rule == Restriction.NO_TRADE)
                        .isEmpty();
    }

    /** Whether the holding stays as it is. */
    boolean isFrozen(Line line) {
        return (looksHalted(line) && !terms.accepted().contains(Check.HALTED))
                || line.ruleIn(restrictions)
                        .filter(rule -> rule == Restriction.NO_TRADE || (rule != Restriction.EXIT && line.isUnpriced()))
                        .isPresent();
    }

    private double allowed(Line line, double weight, double held) {
        return line.ruleIn(restrictions)
                .map(rule -> Restrictions.allowed(rule, held).clamp(weight))
                .orElse(weight);
    }

    private void requirePrices() {
        List<String> unpriced = lines.stream()
                .filter(line -> line.price().isEmpty()
                        && !isFrozen(line)
                        && (line.isHeld() || allowed(line, line.weight(), 0) != 0))
                .map(Line::name)
                .toList();
        if (!unpriced.isEmpty()) {
            throw new BadInputException(
                    book.prices().prices().source() + ": there is no positive price for " + Phrases.list(unpriced)
                            + ". Give it in --prices or, if it cannot be traded, restrict it to no-trade. No orders were written");
        }
    }

    /** Otherwise a remainder would also trade against every move since the first orders. */
    private double[] driftedSince(BatchRecord first) {
        Function<Line, Optional<BatchRecord.Row>> rows = first.rows();
        double[] drifted = lines.stream()
                .mapToDouble(line -> line.weight()
                        * rows.apply(line)
                                .map(BatchRecord.Row::price)
                                .map(then -> line.worth(BigDecimal.ONE) / then.doubleValue())
                                .filter(move -> !Report.Stake.isFar(move))
                                .orElse(1.0))
                .toArray();
        double growth = 1 + Arrays.stream(drifted).sum() - Line.sum(lines, Line::weight);
        return Arrays.stream(drifted).map(weight -> weight / growth).toArray();
    }

    /** The most that the weights may add up to after the orders. */
    private double investable() {
        return (valuation.priced() + valuation.unpriced() + valuation.cash()) / valuation.value() - terms.cashBuffer();
    }

    /** Where frozen holdings, restrictions or the buffer leave less to invest, the other goals shrink in proportion. They never grow. */
    private List<Leg> legs() {
        double[] held = valuation.weights(lines);
        double[] goals = new double[held.length];
        double room = Math.min(Arrays.stream(target).sum(), investable());
        double wanted = 0;
        for (int i = 0; i < goals.length; i++) {
            boolean frozen = isFrozen(lines.get(i));
            goals[i] = frozen ? held[i] : allowed(lines.get(i), target[i], held[i]);
            room -= frozen ? goals[i] : 0;
            wanted += frozen ? 0 : goals[i];
        }
        double scale = wanted > 0 ? Math.max(0, Math.min(1, room / wanted)) : 1;
        return IntStream.range(0, goals.length)
                .mapToObj(i -> isFrozen(lines.get(i)) || (goals[i] == 0 && held[i] == 0)
                        ? Leg.frozen(held[i])
                        : Leg.of(lines.get(i), scale * goals[i], valuation.value(), terms.smallestOrder()))
                .toList();
    }

    private List<Bound> bounds() {

        List<Bound> bounds = new ArrayList<>(limits);
        bounds.add(Bound.onCash(legs.size(), investable()));
        // Only rounding is held to this. Whether the book itself is too far from the weights is for a check to say.
        double wanted = legs.stream()
                .mapToDouble(leg -> Math.abs(leg.goal() - leg.held()))
                .sum();
        bounds.add(Bound.onTurnover(legs.size(), Math.max(maxTurnover, wanted)));
        return bounds;
    }

    /** The share of the book that should be invested before these orders: all of it, unless the weights started from a report. */
    double expectedNet(Batch batch) {
        return weights.getReportId() == null || batch.remainder() > 0 ? 1 : Line.sum(lines, Line::previous);
    }

    double weightAfter(int i) {
        return legs.get(i).weightAfter(lots[i]);
    }

    /** Signed, in units of the instrument. */
    BigDecimal trade(int i) {
        return lines.get(i).lot().multiply(BigDecimal.valueOf(legs.get(i).step() < 0 ? -lots[i] : lots[i]));
    }

    private double sum(IntToDoubleFunction ofLine) {
        return IntStream.range(0, lots.length).mapToDouble(ofLine).sum();
    }

    double turnover() {
        return sum(i -> Math.abs(lots[i] * legs.get(i).step()));
    }

    double distanceFromTarget() {
        return sum(i -> Math.abs(weightAfter(i) - target[i]));
    }

    double cashLeft() {
        return valuation.cash() - sum(i -> lines.get(i).worth(trade(i)));
    }

    /** What a person should hear, though it stops nothing. Takes the record of the last orders. */
    List<String> warnings(Batch batch, Optional<BatchRecord> last) {
        List<String> warnings = new ArrayList<>();
        List<String> strangers = lines.stream()
                .filter(line -> line.isHeld() && line.isExcludedAs(Exclusion.NOT_IN_FEED) && !isFrozen(line))
                .map(Line::name)
                .toList();
        double unexpected = expectedNet(batch) - (valuation.priced() + valuation.unpriced()) / valuation.value();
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
                && unexpected > NOTABLE_CASH + terms.cashBuffer()
                && lines.stream().anyMatch(Line::isHeld)) {
            warnings.add(Phrases.money(unexpected * valuation.value())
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
            BiConsumer<Order.Side, Long> add = (side, count) -> {
                if (count > 0) {
                    orders.add(Order.of(batch, line, side, line.lot().multiply(BigDecimal.valueOf(count))));
                }
            };
            add.accept(leg.step() > 0 ? Order.Side.COVER : Order.Side.SELL, closing);
            add.accept(leg.step() > 0 ? Order.Side.BUY : Order.Side.SHORT, lots[i] - closing);
        }
        orders.sort(Comparator.comparing(Order::side));
        return orders;
    }
}
