/** The {@link dev.ridgelet.portfolio.internal.engine.Portfolio} that the service and every backtest drive. It only puts the other packages in order. */
@NullMarked
package dev.ridgelet.portfolio.internal.engine;

import org.jspecify.annotations.NullMarked;
