/**
 * The rules of a portfolio: when it rebalances, what it may hold, how it drifts, and what its risk is.
 *
 * <p>A {@link dev.ridgelet.portfolio.Mandate} states the settings. A {@link dev.ridgelet.portfolio.Portfolio} walks
 * through its markets' histories one step at a time and emits {@link dev.ridgelet.portfolio.PortfolioEvent}s. The live
 * service and the backtest both drive that one class.
 */
@NullMarked
package dev.ridgelet.portfolio;

import org.jspecify.annotations.NullMarked;
