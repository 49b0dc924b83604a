/** A file's worth of returns through the rules: directly in a backtest, or through Kafka in a replay. */
@NullMarked
package dev.ridgelet.app.run;

import org.jspecify.annotations.NullMarked;
