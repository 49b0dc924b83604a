/** The running topology, with its metrics and its HTTP routes. */
@NullMarked
package dev.ridgelet.app.service;

import org.jspecify.annotations.NullMarked;
