package dev.ridgelet.estimator.internal.linalg;

import dev.ridgelet.estimator.EstimationException;
import java.util.Arrays;
import java.util.Random;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQrAlgorithm_DDRM;

/** A symmetric tridiagonal matrix. EJML gives its eigenvalues, but would give all of its eigenvectors where only a few are wanted. */
final class Tridiagonal {
    private static final int PASSES = 2;

    private final int size;
    private final double[] diagonal;

    /** Element i links the rows i and i + 1. The last is 0. */
    private final double[] offDiagonal;

    /** The leading part of the arrays. */
    Tridiagonal(double[] diagonal, double[] offDiagonal, int size) {
        this.size = size;
        this.diagonal = Arrays.copyOf(diagonal, size);
        this.offDiagonal = Arrays.copyOf(offDiagonal, size);
        this.offDiagonal[size - 1] = 0;
    }

    /** The largest eigenvalues, in falling order. */
    double[] leadingValues(int count) {
        SymmetricQrAlgorithm_DDRM qr = new SymmetricQrAlgorithm_DDRM();
        if (!qr.process(size, diagonal.clone(), offDiagonal.clone())) {
            throw new EstimationException("the eigenvalues of the history did not converge");
        }
        double[] values = Vectors.of(size, qr::getEigenvalue);
        Arrays.sort(values);
        return Vectors.of(count, k -> values[size - 1 - k]);
    }

    /** Orthonormal eigenvectors for the {@link #leadingValues}, by inverse iteration. A repeated value gets as many as it has. */
    double[][] vectors(double[] values) {
        double rounding = Math.ulp(Math.max(1e-100, Math.abs(values[0])));
        Random starts = new Random(1);
        double[][] vectors = new double[values.length][];
        for (int k = 0; k < values.length; k++) {
            double[] v = Vectors.of(size, i -> starts.nextDouble() - 0.5);
            for (int pass = 0; pass < PASSES; pass++) {
                solveShifted(values[k], rounding, v);
                for (int earlier = 0; earlier < k; earlier++) {
                    Vectors.addTo(v, -Vectors.longDot(vectors[earlier], v), vectors[earlier]);
                }
                v = Vectors.unit(v);
            }
            vectors[k] = v;
        }
        return vectors;
    }

    /** v ← (this − shift·I)⁻¹v, by elimination with row swaps. The matrix is singular on purpose, so no pivot may be below rounding. */
    private void solveShifted(double shift, double rounding, double[] v) {
        // Row i of the triangular factor has these, from its diagonal on.
        double[] pivots = new double[size];
        double[] seconds = new double[size];
        double[] thirds = new double[size];
        // What is left of the row that the next is to be eliminated with.
        double first = diagonal[0] - shift;
        double second = offDiagonal[0];
        for (int i = 0; i + 1 < size; i++) {
            double below = offDiagonal[i];
            double next = diagonal[i + 1] - shift;
            if (Math.abs(below) > Math.abs(first)) {
                double factor = first / below;
                pivots[i] = below;
                seconds[i] = next;
                thirds[i] = offDiagonal[i + 1];
                first = second - factor * next;
                second = -factor * thirds[i];
                double side = v[i + 1];
                v[i + 1] = v[i] - factor * side;
                v[i] = side;
            } else {
                double factor = below == 0 ? 0 : below / first;
                pivots[i] = first;
                seconds[i] = second;
                first = next - factor * second;
                second = offDiagonal[i + 1];
                v[i + 1] -= factor * v[i];
            }
        }
        pivots[size - 1] = first;
        for (int i = size - 1; i >= 0; i--) {
            double known = (i + 1 < size ? seconds[i] * v[i + 1] : 0) + (i + 2 < size ? thirds[i] * v[i + 2] : 0);
            v[i] = (v[i] - known) / (Math.abs(pivots[i]) < rounding ? rounding : pivots[i]);
        }
    }
}
