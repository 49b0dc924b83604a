/**
 * A portfolio's settings and results.
 *
 * <p>A {@link dev.ridgelet.portfolio.Mandate} states the settings, and {@link dev.ridgelet.portfolio.Backtest} runs it
 * over {@link dev.ridgelet.portfolio.MarketData}. The result is a list of {@link dev.ridgelet.portfolio.PortfolioEvent}s.
 * The classes that are marked {@code @Internal} are not for new use.
 */
@NullMarked
package dev.ridgelet.portfolio;

import org.jspecify.annotations.NullMarked;
