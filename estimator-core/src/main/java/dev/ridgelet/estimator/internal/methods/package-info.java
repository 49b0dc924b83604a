/** The built-in methods. Each turns a {@code Sample} into a {@code Fit}: what to minimise there, and in each fold. Not API. */
@NullMarked
package dev.ridgelet.estimator.internal.methods;

import org.jspecify.annotations.NullMarked;
