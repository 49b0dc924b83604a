/** The paper's simulations and its scree plot. Each study writes a CSV file and a page. */
@NullMarked
package dev.ridgelet.app.study;

import org.jspecify.annotations.NullMarked;
