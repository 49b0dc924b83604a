/** A downstream consumer: from a published book to whole-lot orders, each written once. */
@NullMarked
package dev.ridgelet.app.orders;

import org.jspecify.annotations.NullMarked;
