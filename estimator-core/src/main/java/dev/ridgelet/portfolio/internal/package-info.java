/** Rules that the service and the commands apply around a portfolio. Not API. */
@NullMarked
package dev.ridgelet.portfolio.internal;

import org.jspecify.annotations.NullMarked;
