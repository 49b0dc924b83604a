/**
 * The rules of a portfolio: when it rebalances, what it may hold, how it drifts, and what its risk is.
 *
 * <p>A {@link dev.ridgelet.portfolio.Mandate} states the settings, and {@link dev.ridgelet.portfolio.Backtest} runs it
 * over past returns. The result is a list of {@link dev.ridgelet.portfolio.PortfolioEvent}s.
 *
 * <p>Underneath, a {@link dev.ridgelet.portfolio.Portfolio} walks through its markets' histories one step at a time. The
 * live service and every backtest drive that one class.
 */
@NullMarked
package dev.ridgelet.portfolio;

import org.jspecify.annotations.NullMarked;
