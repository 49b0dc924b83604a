package dev.ridgelet.portfolio;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.Advisory;
import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The accounts of a book in which every target was filled: its holdings, their drift, costs and risk. Not thread-safe. */
final class ModelBook {
    /** After this long without a rebalance, corrections no longer reach the drifted weights. */
    private static final Period REDRIFT_REACH = Period.ofYears(1);

    /** The cost of the last rebalance, until the next day reports it. */
    private double unchargedCost;

    /** Whether the holdings have yet to drift over days that were passed over. */
    private boolean driftIsBehind;

    private @Nullable Holdings holdings;
    private RiskTracker risk = new RiskTracker();

    /** Whether there has been no rebalance yet. */
    boolean isEmpty() {
        return holdings == null;
    }

    /** The drifted weights that are not 0. */
    Map<Instrument, Double> weights() {
        return holdings == null ? Map.of() : holdings.weights();
    }

    /** Trades to new weights. */
    void fill(Rebalance rebalance, double costBps) {
        holdings = rebalance.toHoldings();
        risk.restart(rebalance.forecastVariance());
        unchargedCost += costBps * 1e-4 * rebalance.turnover();
    }

    /** Some days were not booked in full, so the next calendar that is shown must drift the holdings afresh. */
    void fallBehind() {
        driftIsBehind = holdings != null;
    }

    /** Books one trading day. The book must not be empty. */
    List<PortfolioEvent> earn(PortfolioCalendar calendar, LocalDate date) {
        catchUpWithCorrections(calendar, date.minusDays(1));
        Holdings.Earnings earnings = requireNonNull(holdings).earn(calendar.day(date));
        risk.observe(earnings.held());
        RiskTracker.Tail tail = risk.tail();
        List<PortfolioEvent> events = new ArrayList<>();
        events.add(new PortfolioEvent.Day(
                date,
                earnings.model(),
                earnings.held(),
                unchargedCost,
                risk.volatility(),
                tail.valueAtRisk(),
                tail.expectedShortfall(),
                risk.drawdown(),
                holdings.gross()));
        unchargedCost = 0;
        if (!earnings.fellSilent().isEmpty()) {
            events.add(advice(
                    Advisory.Code.HOLDING_WITHOUT_RETURN,
                    date,
                    "Held, but without a return on " + date + ", which counts as 0: "
                            + Phrases.list(earnings.fellSilent()) + "."));
        }
        if (earnings.held() <= -1) {
            events.add(advice(
                    Advisory.Code.BOOK_WIPED_OUT,
                    date,
                    "The held return on " + date + " is " + Phrases.percent(earnings.held())
                            + ". Check that day's returns. Holdings restart from the target weights."));
        }
        return events;
    }

    /** Trades are measured from drifted weights, so a bad return that was later corrected must not stay in them. */
    void catchUpWithCorrections(PortfolioCalendar calendar, LocalDate through) {
        if (holdings != null
                && (driftIsBehind
                        || (holdings.asOf().plus(REDRIFT_REACH).isAfter(through)
                                && calendar.isRevised(holdings.asOf(), through)))) {
            holdings.redrift(calendar.days(calendar.lead().tradingDays(holdings.asOf(), through)));
            driftIsBehind = false;
        }
    }

    private static PortfolioEvent advice(Advisory.Code code, LocalDate date, String message) {
        return new PortfolioEvent.Advice(new Advisory(code, date, message));
    }

    void writeTo(StoredWriter out) {
        out.writeDouble(unchargedCost);
        out.writeBoolean(driftIsBehind);
        out.writeBoolean(holdings != null);
        if (holdings != null) {
            holdings.writeTo(out);
        }
        risk.writeTo(out);
    }

    static ModelBook readFrom(StoredReader in) {
        ModelBook book = new ModelBook();
        book.unchargedCost = in.readDouble();
        book.driftIsBehind = in.readBoolean();
        book.holdings = in.readBoolean() ? Holdings.readFrom(in) : null;
        book.risk = RiskTracker.readFrom(in);
        return book;
    }
}
