/** Covariance matrices in forms that are cheap to solve, and the risk models that estimate them. Not API. */
@NullMarked
package dev.ridgelet.estimator.internal.risk;

import org.jspecify.annotations.NullMarked;
