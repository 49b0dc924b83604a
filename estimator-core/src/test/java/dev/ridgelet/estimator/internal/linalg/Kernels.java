package dev.ridgelet.estimator.internal.linalg;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Random;

/** Each kernel by name, with no fallback: a test of one never runs the other. */
public enum Kernels {
    PLAIN,
    VECTOR;

    /** Skips the test on a processor whose vectors are too narrow. Any other failure to load fails it. */
    public Kernel create() {
        try {
            return this == PLAIN ? new PlainKernel() : Kernel.onVectors();
        } catch (ReflectiveOperationException e) {
            assumeTrue(!(e.getCause() instanceof UnsupportedOperationException), () -> String.valueOf(e.getCause()));
            throw new LinkageError("the vector kernel does not load", e);
        }
    }

    public static double[][] gaussian(int rows, int columns, Random random) {
        return Matrices.ofRows(rows, row -> Vectors.of(columns, column -> random.nextGaussian()));
    }
}
