/** The keys and values of the state stores. Every value starts with its format version. */
@NullMarked
package dev.ridgelet.app.topology.store;

import org.jspecify.annotations.NullMarked;
