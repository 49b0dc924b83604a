package dev.ridgelet.portfolio;

import dev.ridgelet.market.Advisory;
import java.time.LocalDate;

/** What a portfolio reports as it moves through its calendar. */
public sealed interface PortfolioEvent permits Rebalance, PortfolioEvent.Day, PortfolioEvent.Advice {

    /**
     * One trading day of a portfolio that holds something. Returns are decimals.
     *
     * @param modelReturn with the target weights held constant
     * @param heldReturn with the weights left to drift
     * @param cost of the trades made at the previous close and of borrowing the shorts for this day, as a share of the book
     * @param volatility the forecast after this day, annualised
     * @param valueAtRisk the loss that the next day exceeds with probability 1%
     * @param expectedShortfall the mean loss in that case
     * @param drawdown the fall of held returns from their peak, from 0 to 1
     * @param gross the sum of absolute drifted weights
     */
    record Day(
            LocalDate date,
            double modelReturn,
            double heldReturn,
            double cost,
            double volatility,
            double valueAtRisk,
            double expectedShortfall,
            double drawdown,
            double gross)
            implements PortfolioEvent {}

    /** Something that a person should know. */
    record Advice(Advisory advisory) implements PortfolioEvent {}
}
