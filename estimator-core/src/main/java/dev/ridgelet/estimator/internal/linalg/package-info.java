/** Dense and sparse linear algebra, always in a fixed order of arithmetic. Not API. */
@NullMarked
package dev.ridgelet.estimator.internal.linalg;

import org.jspecify.annotations.NullMarked;
