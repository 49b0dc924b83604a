package dev.ridgelet.estimator.internal.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Some dozens of leading eigenpairs of a positive semi-definite matrix, by Lanczos' method with full reorthogonalisation. For
 * 40 of 500, it is several times quicker than a whole decomposition.
 */
public final class Lanczos {
    /** Steps for each pair that is wanted. Fewer are seldom enough, and a check costs as much as a dozen steps. */
    private static final double FIRST_CHECK = 3.3;

    private static final int STEPS_BETWEEN_CHECKS = 16;

    /** Both as shares of the largest eigenvalue. */
    private static final double SETTLED = 1e-11;

    private static final double BREAKDOWN = 1e-13;

    /** An eigenvalue with its unit vector. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    public record Pair(double value, double[] vector) {}

    private final double[][] matrix;
    private final int size;

    /** Orthonormal rows, in which the matrix is tridiagonal. */
    private final double[][] basis;

    private final double[] diagonal;
    private final double[] offDiagonal;
    private final Random starts = new Random(1);
    private int steps;

    private Lanczos(double[][] matrix) {
        this.matrix = matrix;
        size = matrix.length;
        basis = new double[size + 1][];
        diagonal = new double[size];
        offDiagonal = new double[size];
        basis[0] = start();
    }

    /** The largest first; fewer if the matrix is smaller. */
    public static List<Pair> leading(double[][] matrix, int count) {
        Lanczos method = new Lanczos(matrix);
        int wanted = Math.min(count, method.size);
        for (int steps = (int) (FIRST_CHECK * wanted); ; steps += STEPS_BETWEEN_CHECKS) {
            method.extendTo(Math.min(steps, method.size));
            Tridiagonal small = new Tridiagonal(method.diagonal, method.offDiagonal, method.steps);
            double[] values = small.leadingValues(wanted);
            double[][] mixes = small.vectors(values);
            if (steps >= method.size || method.areSettled(mixes, values[0])) {
                double[][] vectors = Matrices.product(mixes, Arrays.copyOf(method.basis, method.steps));
                return IntStream.range(0, wanted)
                        .mapToObj(k -> new Pair(Math.max(0, values[k]), vectors[k]))
                        .toList();
            }
        }
    }

    private void extendTo(int total) {
        for (; steps < total; steps++) {
            double[] next = Matrices.transposeTimes(matrix, basis[steps]);
            diagonal[steps] = Vectors.dot(next, basis[steps]);
            Vectors.addTo(next, -diagonal[steps], basis[steps]);
            if (steps > 0) {
                Vectors.addTo(next, -offDiagonal[steps - 1], basis[steps - 1]);
            }
            orthogonalise(next);
            double length = Math.sqrt(Vectors.dot(next, next));
            // The basis may span all that this start can reach, as with a repeated eigenvalue. A new start finds the
            // rest.
            boolean exhausted = length <= BREAKDOWN * Vectors.largest(diagonal);
            offDiagonal[steps] = exhausted ? 0 : length;
            basis[steps + 1] = exhausted && steps + 1 < size ? start() : Vectors.scaled(1 / length, next);
        }
    }

    private double[] start() {
        double[] v = Vectors.of(size, i -> starts.nextDouble() - 0.5);
        orthogonalise(v);
        return Vectors.unit(v);
    }

    /** A second pass is needed only if the first took away much of the vector. */
    private void orthogonalise(double[] v) {
        double[][] found = Arrays.copyOf(basis, basis[0] == null ? 0 : steps + 1);
        for (int pass = 0; pass < 2; pass++) {
            double before = Vectors.dot(v, v);
            if (found.length > 0) {
                Vectors.addTo(v, -1, Matrices.gramTimes(found, v));
            }
            if (Vectors.dot(v, v) > before / 2) {
                return;
            }
        }
    }

    /** A pair's residual is the last entry of its mix of the basis, times the last off-diagonal entry. */
    private boolean areSettled(double[][] mixes, double largest) {
        return Arrays.stream(mixes)
                .allMatch(mix -> Math.abs(offDiagonal[steps - 1] * mix[steps - 1]) <= SETTLED * largest);
    }
}
