/**
 * Minimum-variance weights from a window of daily returns.
 *
 * <p>Take an {@link dev.ridgelet.estimator.Estimator} from {@link dev.ridgelet.estimator.Estimators}, give it a
 * {@link dev.ridgelet.estimator.ReturnWindow}, and read the {@link dev.ridgelet.estimator.Estimate}. Throughout, N is
 * the number of instruments, T the number of days, and X the T×N matrix of returns, held as one array per day.
 */
@NullMarked
package dev.ridgelet.estimator;

import org.jspecify.annotations.NullMarked;
