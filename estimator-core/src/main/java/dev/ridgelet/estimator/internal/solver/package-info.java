/** Minimises a quadratic form under limits, and verifies the answer. Start at {@code ConstrainedMinimum}. Not API. */
@NullMarked
package dev.ridgelet.estimator.internal.solver;

import org.jspecify.annotations.NullMarked;
