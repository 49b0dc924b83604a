/** Benchmarks. {@code ops/bench/run} runs each beside its baseline, and prints the ratios. */
@NullMarked
package dev.ridgelet.bench;

import org.jspecify.annotations.NullMarked;
