package dev.ridgelet.estimator.internal.linalg;

import java.util.function.IntFunction;

/** Products of matrices held as one array per row. */
public final class Matrices {

    /** Rows in one piece of a product, and the multiplications from which pieces get threads. */
    private static final int BAND = 32;

    private static final long PARALLEL_WORK = 200_000_000;

    private Matrices() {}

    /** A v. */
    public static double[] times(double[][] a, double[] v) {
        return Vectors.of(a.length, row -> Vectors.dot(a[row], v));
    }

    /** Aᵀ v. */
    public static double[] transposeTimes(double[][] a, double[] v) {
        double[] product = new double[a[0].length];
        for (int row = 0; row < a.length; row++) {
            Vectors.addTo(product, v[row], a[row]);
        }
        return product;
    }

    /** A Bᵀ, for a product that is known to be symmetric. */
    public static double[][] symmetricProduct(double[][] a, double[][] b) {
        return multiply(a, transpose(b), true);
    }

    /** A B; if that is symmetric, only the lower half is worked out. */
    private static double[][] multiply(double[][] a, double[][] b, boolean symmetric) {
        int columns = symmetric ? a.length : b[0].length;
        double[][] product = new double[a.length][columns];
        Parallel.run((a.length + BAND - 1) / BAND, (long) a.length * b.length * columns > PARALLEL_WORK, band -> {
            int to = Math.min(a.length, (band + 1) * BAND);
            Kernel.BEST.multiply(a, b, product, band * BAND, to, 0, symmetric ? to : columns, b.length);
        });
        for (int i = 0; symmetric && i < columns; i++) {
            for (int j = 0; j < i; j++) {
                product[j][i] = product[i][j];
            }
        }
        return product;
    }

    /** A B. */
    public static double[][] product(double[][] a, double[][] b) {
        return multiply(a, b, false);
    }

    /** AᵀA. */
    public static double[][] columnGram(double[][] a) {
        return multiply(transpose(a), a, true);
    }

    /** AAᵀ or AᵀA, whichever is smaller. They have the same non-zero eigenvalues. */
    public static double[][] smallerGram(double[][] a) {
        return a.length <= a[0].length ? symmetricProduct(a, a) : columnGram(a);
    }

    public static double[][] plusDiagonal(double[][] square, double[] diagonal) {
        double[][] sum = ofRows(square.length, i -> square[i].clone());
        for (int i = 0; i < sum.length; i++) {
            sum[i][i] += diagonal[i];
        }
        return sum;
    }

    /** The submatrix of these rows and the same columns. */
    public static double[][] principal(double[][] square, int[] places) {
        return ofRows(places.length, k -> Vectors.picked(square[places[k]], places));
    }

    public static double[][] columns(double[][] a, int[] columns) {
        return ofRows(a.length, row -> Vectors.picked(a[row], columns));
    }

    public static double[][] transpose(double[][] a) {
        double[][] transposed = new double[a[0].length][];
        for (int j = 0; j < transposed.length; j++) {
            double[] column = new double[a.length];
            for (int i = 0; i < a.length; i++) {
                column[i] = a[i][j];
            }
            transposed[j] = column;
        }
        return transposed;
    }

    public static double[][] ofRows(int rows, IntFunction<double[]> row) {
        double[][] a = new double[rows][];
        // Not Arrays.setAll: Java 17's optimising compiler has crashed on inlining that here.
        for (int k = 0; k < rows; k++) {
            a[k] = row.apply(k);
        }
        return a;
    }

    /** The mean square of each column. */
    public static double[] meanSquares(double[][] a) {
        double[] sums = new double[a[0].length];
        for (double[] row : a) {
            for (int i = 0; i < sums.length; i++) {
                sums[i] += row[i] * row[i];
            }
        }
        return Vectors.scaled(1.0 / a.length, sums);
    }
}
