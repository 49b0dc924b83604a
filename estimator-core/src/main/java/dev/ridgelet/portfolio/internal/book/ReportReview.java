package dev.ridgelet.portfolio.internal.book;

import dev.ridgelet.internal.LastClose;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.internal.history.DatedTable;
import dev.ridgelet.portfolio.internal.calendar.PortfolioCalendar;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Compares a report of positions with what the feed and the report before it say.
 *
 * @param earlier the book of the report before, carried to this one's date
 * @param announced the actions of dates that have not closed
 */
record ReportReview(Report report, Optional<ShareBook> earlier, PortfolioCalendar calendar, Actions announced) {
    /** As a share of the book. */
    private static final double JUMP = 0.05;

    private static final double LEAST_PAYMENT = 0.005;

    /** As a share of what was traded. */
    private static final double DAYS_MOVE = 0.02;

    /** Sentences on any prices that the others speak against. */
    Optional<String> doubt() {
        Map<String, Optional<DatedTable>> days = new HashMap<>();
        calendar.views()
                .forEach((market, view) ->
                        days.put(market, view.believedThrough(report.heldOn()).map(view::read)));
        List<String> unlikeFeed = new ArrayList<>();
        List<String> unlikeEarlier = new ArrayList<>();
        for (Report.Stake stake : report.stakes()) {
            Optional<DatedTable> day = days.getOrDefault(stake.instrument().market(), Optional.empty())
                    .filter(last ->
                            !Double.isNaN(last.closeOf(stake.instrument().name())));
            day.ifPresentOrElse(
                    last -> againstClose(stake, last).ifPresent(unlikeFeed::add),
                    () -> againstEarlier(stake).ifPresent(unlikeEarlier::add));
        }
        String subject = "These prices of " + report.reportDate();
        String found = (unlikeFeed.isEmpty() ? "" : subject + " are not the feed's: " + Phrases.list(unlikeFeed) + ". ")
                + (unlikeEarlier.isEmpty()
                        ? ""
                        : subject + " are far from those of "
                                + earlier.orElseThrow().report().reportDate() + " as the feed has moved them: "
                                + Phrases.list(unlikeEarlier) + ". ");
        return found.isEmpty()
                ? Optional.empty()
                : Optional.of(found + "Look for a wrong unit, or a split that the quantity lacks.");
    }

    private Optional<String> againstClose(Report.Stake stake, DatedTable day) {
        LocalDate date = day.version().date();
        Fate fate = announced.fateOf(stake.instrument(), date, report.heldOn());
        double close = fate.price(day.closeOf(stake.instrument().name()));
        boolean isWrong = date.equals(report.heldOn())
                ? Price.differ(stake.price() / close)
                : fate.instrument().equals(stake.instrument())
                        && !fate.voidsPrice()
                        && !LastClose.of(date, close).isLongBefore(report.heldOn())
                        && Price.isFar(stake.price() / close);
        return isWrong
                ? Optional.of(stake.instrument() + " (the report says " + Phrases.price(stake.price())
                        + ", and the feed " + Phrases.price(close) + " on " + date + ")")
                : Optional.empty();
    }

    /** A feed of returns need not send splits, so a price whose quantity makes up for it passes. */
    private Optional<String> againstEarlier(Report.Stake stake) {
        return earlier.map(book -> book.holdings().get(stake.instrument()))
                .filter(then ->
                        then.isPriced() && (stake.price() > 0 || then.price().value() > 0))
                .filter(then ->
                        Price.isFar(stake.price() / then.price().value()) && Price.isFar(stake.value() / then.value()))
                .map(then -> stake.instrument() + " " + Phrases.money(stake.price()) + " against "
                        + Phrases.money(then.price().value()));
    }

    private double rate(String currency) {
        return calendar.currencies().rate(currency, report.heldOn());
    }

    /** At the report's own prices. */
    double value() {
        return report.value(this::rate);
    }

    /** The change in value that neither the market nor the flow explains. Both books are taken at the same prices. */
    private double unexplained() {
        return earlier.filter(book -> book.report().cash().isPresent())
                .map(book -> {
                    double expected = book.value() + report.flow();
                    for (Report.Stake stake : report.stakes()) {
                        ShareBook.Holding then = book.holdings().get(stake.instrument());
                        if (then != null
                                && then.isPriced()
                                && !Price.isFar(stake.price() / then.price().value())) {
                            expected += (then.quantity() * stake.price() - then.value()) * rate(stake.currency());
                        }
                    }
                    return value() - expected;
                })
                .orElse(0.0);
    }

    /** Whether the value has fallen by half of an amount, and by more than costs and a day's moves in what was traded can explain. */
    boolean mayHavePaid(double amount) {
        double traded = 0;
        for (Report.Stake stake : report.stakes()) {
            double before = earlier.map(book -> book.holdings().get(stake.instrument()))
                    .map(ShareBook.Holding::quantity)
                    .orElse(0.0);
            traded += Math.abs(stake.quantity() - before) * stake.price() * rate(stake.currency());
        }
        return -unexplained() > Math.max(amount / 2, LEAST_PAYMENT * value() + DAYS_MOVE * traded);
    }

    Optional<Advisory> jump() {
        double gap = unexplained();
        return Math.abs(gap) > JUMP * Math.abs(value() - gap)
                ? Optional.of(
                        new Advisory(
                                Advisory.Code.UNEXPLAINED_VALUE,
                                report.reportDate(),
                                "The book of " + report.reportDate() + " is worth " + Phrases.money(Math.abs(gap))
                                        + (gap > 0 ? " more" : " less")
                                        + " than the report before it, the market and any declared flow explain. Look for a missing row or cash. If money was paid in or out, send the report again with --flow."))
                : Optional.empty();
    }
}
