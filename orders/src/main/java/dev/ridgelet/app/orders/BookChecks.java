package dev.ridgelet.app.orders;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.portfolio.Exclusion;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.book.Price;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Looks for signs that a plan was made from wrong files. Each check leaves room for an ordinary month end. */
final class BookChecks {

    /** As shares of the book. */
    private static final double MISSING_HOLDING = 0.01;

    private static final double DUST = 0.0002;
    private static final double OVER_A_LIMIT = 0.005;
    private static final double UNEXPLAINED_VALUE = 0.05;
    private static final double UNEXPECTED_CASH = 0.5;

    /** Of the gross exposure: what a stormy night does to the weights. */
    private static final double OVERNIGHT_TURNOVER = 0.05;

    /** What the arithmetic of corporate actions may do to a quantity, in proportion. */
    private static final double LAST_DIGITS = 1e-10;

    /** How many times its gross exposure by the weights the holdings may be worth. */
    private static final int OUT_OF_LINE = 10;

    private final Plan plan;
    private final List<Line> lines;
    private final Batch batch;
    private final Optional<BatchRecord> last;
    private final Function<Line, Optional<BatchRecord.Row>> lastRows;
    private final double value;
    private final double smallestOrder;

    private final Map<Check, String> failures = new EnumMap<>(Check.class);

    private BookChecks(Plan plan, Batch batch, Optional<BatchRecord> last) {
        this.plan = plan;
        this.batch = batch;
        this.last = last;
        lines = plan.lines;
        lastRows = last.map(BatchRecord::rows).orElse(line -> Optional.empty());
        value = plan.valuation.invested();
        smallestOrder = plan.smallestOrder.doubleValue() / value;
    }

    /** A few sentences for each check that fails. Takes the record of the last orders, whichever weights they were for. */
    static Map<Check, String> of(Plan plan, Batch batch, Optional<BatchRecord> last) {
        BookChecks checks = new BookChecks(plan, batch, last);
        if (batch.remainder() == 0) {
            checks.holdingsAgainstWeights();
        } else {
            checks.holdingsAgainstLastOrders();
        }
        checks.priceJumps();
        checks.priceDates();
        checks.bookValue();
        checks.turnover();
        checks.limits();
        checks.unchanged();
        return checks.failures;
    }

    private void failIfAny(Check check, String heading, Stream<String> found, String advice) {
        List<String> all = found.toList();
        if (!all.isEmpty()) {
            failures.put(check, heading + ": " + Phrases.list(all) + ". " + advice);
        }
    }

    private Stream<Line> traded() {
        return lines.stream().filter(line -> line.price().isPresent() && !plan.isFrozen(line));
    }

    private Stream<Line> heldOrWanted() {
        return traded().filter(line -> line.isHeld() || line.weight() != 0);
    }

    private double held(Line line) {
        return line.worth(line.held()) / value;
    }

    /** What earlier rounding may have left. */
    private double slack(Line line) {
        return line.worth(line.lot()) / value + smallestOrder + DUST;
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.2f%%", 100 * share);
    }

    /** An empty book is being funded, unless a report or earlier orders show that it has had holdings. */
    private boolean isFunding() {
        boolean hadHoldings =
                (plan.book.target().getReportId() != null && lines.stream().anyMatch(line -> line.previous() != 0))
                        || last.filter(record -> record.instruments().stream()
                                                .anyMatch(row -> row.held().signum() != 0)
                                        || (!record.orderIds().isEmpty()
                                                && !record.batch()
                                                        .startsWith(batch.asOf().toString())))
                                .isPresent();
        return !hadHoldings && lines.stream().noneMatch(Line::isHeld);
    }

    private void holdingsAgainstWeights() {
        if (isFunding()) {
            return;
        }
        Set<Instrument> spunOff = plan.book.unvaluedSpinOffs();
        // New cash or a wrong book value shifts all weights alike, and has a check of its own.
        double[] ratios = traded().filter(
                        line -> held(line) * line.previous() > 0 && Math.abs(line.previous()) > slack(line))
                .mapToDouble(line -> held(line) / line.previous())
                .sorted()
                .toArray();
        double usual = ratios.length < 3 ? 1 : ratios[ratios.length / 2];
        ToDoubleFunction<Line> gap = line -> Math.abs(held(line) - usual * line.previous());
        failIfAny(
                Check.HOLDINGS,
                "These are far from their share of the book before " + batch.rebalanceId(),
                traded().filter(line -> line.previous() != 0
                                && !spunOff.contains(line.instrument())
                                && gap.applyAsDouble(line) > slack(line)
                                && (line.isHeld()
                                        ? Price.isFar(held(line) / (usual * line.previous()))
                                        : gap.applyAsDouble(line) > MISSING_HOLDING))
                        .sorted(Comparator.comparingDouble(gap).reversed())
                        .map(line -> line.name() + " " + percent(held(line)) + " against " + percent(line.previous())),
                "Look for a price in the wrong unit, a split, a missing row or orders that were not filled.");
    }

    private BigDecimal heldBefore(Line line) {
        return lastRows.apply(line).map(BatchRecord.Row::held).orElse(BigDecimal.ZERO);
    }

    private void holdingsAgainstLastOrders() {
        // A buyer's holding has the fills of two orders in it, which may have gone opposite ways.
        Set<Instrument> passedOn = plan.book.passedOn();
        failIfAny(
                Check.HOLDINGS,
                "No fills of the last orders lead to these holdings",
                traded().filter(line -> last.isPresent() && !passedOn.contains(line.instrument()))
                        .flatMap(line -> {
                            BigDecimal before = heldBefore(line);
                            BigDecimal after = before.add(lastRows.apply(line)
                                    .map(BatchRecord.Row::trade)
                                    .orElse(BigDecimal.ZERO));
                            BigDecimal nearest =
                                    line.held().max(before.min(after)).min(before.max(after));
                            // A reinvested dividend adds a little.
                            return line.held().subtract(nearest).abs().doubleValue()
                                            > line.lot().doubleValue()
                                                    + 0.05 * nearest.abs().doubleValue()
                                    ? Stream.of(line.name() + " " + line.held().toPlainString() + " (ordered from "
                                            + before.toPlainString() + " to " + after.toPlainString() + ")")
                                    : Stream.empty();
                        }),
                "Look for a split, a missing row or other trades.");
    }

    private void priceJumps() {
        failIfAny(
                Check.PRICE_JUMP,
                "Two sources disagree on these prices",
                heldOrWanted().flatMap(line -> conflict(line).stream()),
                "Look for a wrong unit, or a split that one of them lacks.");
    }

    /** The last orders' price is a source only where the feed has none. */
    private Optional<String> conflict(Line line) {
        List<Quote> quotes = line.quotes();
        for (int k = 1; k < quotes.size(); k++) {
            for (Quote earlier : quotes.subList(0, k)) {
                if (earlier.contradicts(quotes.get(k))) {
                    return Optional.of(line.name() + " (" + earlier + ", and " + quotes.get(k) + ")");
                }
            }
        }
        return lastRows.apply(line)
                .map(BatchRecord.Row::price)
                .filter(then -> {
                    double ratio = quotes.get(0).price().doubleValue() / then.doubleValue();
                    return !line.hasClose() && (batch.remainder() > 0 ? Price.isFar(ratio) : Quote.isVeryFar(ratio));
                })
                .map(then ->
                        line.name() + " (" + quotes.get(0) + ", and the last orders had " + then.toPlainString() + ")");
    }

    /** A market that has been shut since has no newer price. */
    private boolean isStale(Line line) {
        LocalDate date = line.quotes().get(0).date();
        return date.plusDays(Quote.STALE_DAYS).isBefore(batch.asOf())
                && plan.book
                        .marketOf(line)
                        .filter(market -> !date.isBefore(market.getDate())
                                && market.getTradeDate().isAfter(batch.asOf()))
                        .isEmpty();
    }

    private void priceDates() {
        failIfAny(
                Check.PRICE_DATE,
                "These prices are over " + Quote.STALE_DAYS + " days older than the weights of " + batch.asOf(),
                heldOrWanted()
                        .filter(this::isStale)
                        .map(line -> line.name() + " (" + line.quotes().get(0).date() + ")"),
                "Give newer ones in --prices. A file without dates counts as of the day that it was last changed.");
    }

    private void bookValue() {
        double whole = plan.valuation.value();
        double net = plan.valuation.priced() + Valuation.shareOfUnpriced(lines) * whole;
        double gross = Line.sum(lines, line -> Math.abs(held(line))) * value / whole;
        double expectedGross = Line.sum(lines, line -> Math.max(Math.abs(line.weight()), Math.abs(line.previous())));
        // The reserve may have been raised already, or not yet.
        boolean isCashUnexpected = DoubleStream.of(value, whole)
                        .allMatch(base -> Math.abs(net / base - plan.expectedNet(batch)) > UNEXPECTED_CASH)
                && lines.stream().anyMatch(Line::isHeld);
        // Half-filled orders leave much in cash, so a value that served last time is believed.
        boolean isFamiliar =
                last.filter(record -> !Price.isFar(whole / record.bookValue())).isPresent();
        Optional<Double> stated = Stream.of(plan.book.origin().cash(), plan.book.cash())
                .flatMap(Optional::stream)
                .map(plan.book::worth)
                .filter(cash -> Math.abs((net + cash) / whole - 1) > UNEXPLAINED_VALUE)
                .findFirst();
        String advice = ". Check the quantities, the prices, --cash and --book-value.";
        if (gross > OUT_OF_LINE * Math.max(1, expectedGross)) {
            failures.put(
                    Check.BOOK_VALUE,
                    "The holdings are worth " + Math.round(gross) + " times the book value, and the largest is "
                            + Collections.max(lines, Comparator.comparingDouble(line -> Math.abs(held(line))))
                                    .name() + advice);
        } else if (stated.isPresent() || (isCashUnexpected && !isFamiliar)) {
            failures.put(
                    Check.BOOK_VALUE,
                    "The holdings " + (stated.isPresent() ? "and the cash " : "") + "are worth "
                            + Phrases.money(net + stated.orElse(0.0)) + ", and the book value is "
                            + Phrases.money(whole) + advice);
        }
    }

    /** The service lets the limit yield to exits and to cash, and so does this. */
    private void turnover() {
        double gross = Line.sum(lines, line -> Math.abs(line.weight()));
        boolean hadBook = batch.remainder() > 0 || lines.stream().anyMatch(line -> line.previous() != 0);
        double planned = hadBook ? Line.sum(lines, line -> Math.abs(line.aim().getPublishedTrade())) : 0;
        double cash = Math.abs((plan.valuation.cash() - plan.valuation.reserve()) / value - plan.cashBuffer) * gross;
        double strangers = lines.stream()
                .filter(line -> line.isExcludedAs(Exclusion.NOT_IN_FEED) && line.previous() == 0)
                .mapToDouble(line -> Math.abs(held(line)))
                .sum();
        double rounding = traded().mapToDouble(
                        line -> Math.min(slack(line) - DUST, Math.abs(held(line) - line.previous())))
                .sum();
        if (plan.turnover()
                > Math.max(plan.maxTurnover, planned)
                        + cash
                        + strangers
                        + (hadBook ? rounding : 0)
                        + OVERNIGHT_TURNOVER * gross) {
            failIfAny(
                    Check.TURNOVER,
                    "The orders trade " + Phrases.percent(plan.turnover()) + " of the book, and max-turnover is "
                            + Phrases.percent(plan.maxTurnover) + ". The largest are",
                    IntStream.range(0, lines.size())
                            .filter(i -> plan.trade(i).signum() != 0)
                            .boxed()
                            .sorted(Comparator.comparingDouble(
                                    i -> -Math.abs(lines.get(i).worth(plan.trade(i)))))
                            .map(i -> lines.get(i).name()),
                    plan.book.target().getReportId() == null
                            ? "The weights were made for another book. With book: reported, they start from the real one."
                            : "The book is not the one that the weights started from.");
        }
    }

    private void limits() {
        failIfAny(
                Check.LIMITS,
                "The book would break its limits after the orders",
                plan.limits.stream().flatMap(bound -> {
                    double sum = bound.sum(plan.legs, plan::weightAfter);
                    double oddLot = bound.rule().members().stream()
                            .mapToDouble(i -> Math.abs(plan.legs.get(i).step()))
                            .min()
                            .orElse(0);
                    return bound.excess(sum) > OVER_A_LIMIT + oddLot
                            ? Stream.of(bound.rule().name() + " at "
                                    + bound.rule().show(sum) + " against "
                                    + bound.rule().show(bound.rule().range().clamp(sum)))
                            : Stream.empty();
                }),
                "Lower --min-order or, after a restriction, run 'ridgelet rebalance'.");
    }

    /** A holdings file that was not updated is noticed by its time, before this. */
    private void unchanged() {
        if ((batch.remainder() > 0 || plan.book.origin().reportId().isPresent())
                && last.stream()
                        .flatMap(record -> record.instruments().stream())
                        .anyMatch(row -> row.trade().signum() != 0)
                && lines.stream()
                        .allMatch(line ->
                                line.held().subtract(heldBefore(line)).abs().doubleValue()
                                        <= LAST_DIGITS * line.held().abs().doubleValue())) {
            failures.put(
                    Check.UNCHANGED,
                    "The holdings are the same as before the last orders, so these would repeat them. Cancel what is still open, and update or report the holdings.");
        }
    }
}
