/** A downstream consumer: from committed weights to whole-lot orders, each written once. */
@NullMarked
package dev.ridgelet.app.orders;

import org.jspecify.annotations.NullMarked;
