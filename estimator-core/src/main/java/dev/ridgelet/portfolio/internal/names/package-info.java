/** Which instrument a name stands for, and the order of instruments in every array. */
@NullMarked
package dev.ridgelet.portfolio.internal.names;

import org.jspecify.annotations.NullMarked;
