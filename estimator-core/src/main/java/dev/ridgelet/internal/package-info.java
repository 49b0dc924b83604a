/** Shared between Ridgelet's own modules. Not part of the API: it may change in any release. */
@NullMarked
package dev.ridgelet.internal;

import org.jspecify.annotations.NullMarked;
