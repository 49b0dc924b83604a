package dev.ridgelet.estimator.internal.linalg;

import java.util.function.IntFunction;

/** Products of matrices held as one array per row. */
public final class Matrices {

    /** Columns in one piece of a product, and the multiplications from which pieces get threads. */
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
        Vectors.addRows(product, 0, v, a, 0, a.length);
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
        Parallel.run((columns + BAND - 1) / BAND, (long) a.length * b.length * columns > PARALLEL_WORK, band -> {
            int from = band * BAND;
            int to = Math.min(columns, from + BAND);
            Kernel.BEST.addProduct(a, b, product, symmetric ? from : 0, a.length, from, to, b.length);
            for (int i = to; symmetric && i < a.length; i += 8) {
                mirror(product, i, Math.min(a.length, i + 8), from, to);
            }
            for (int i = from; symmetric && i < to; i++) {
                mirror(product, i, i + 1, from, i);
            }
        });
        return product;
    }

    private static void mirror(double[][] square, int rowFrom, int rowTo, int columnFrom, int columnTo) {
        for (int j = columnFrom; j < columnTo; j++) {
            double[] column = square[j];
            for (int i = rowFrom; i < rowTo; i++) {
                column[i] = square[i][j];
            }
        }
    }

    /** A B. */
    public static double[][] product(double[][] a, double[][] b) {
        return multiply(a, b, false);
    }

    /** C ← C + A B. */
    public static void addProduct(double[][] c, double[][] a, double[][] b) {
        Kernel.BEST.addProduct(a, b, c, 0, c.length, 0, b[0].length, b.length);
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

    /** Four rows at a time, which are then read and written in runs. */
    public static double[][] transpose(double[][] a) {
        double[][] transposed = ofRows(a[0].length, j -> new double[a.length]);
        for (int i = 0; i < a.length; i += 4) {
            int i1 = Math.min(i + 1, a.length - 1);
            int i2 = Math.min(i + 2, a.length - 1);
            int i3 = Math.min(i + 3, a.length - 1);
            double[] a0 = a[i];
            double[] a1 = a[i1];
            double[] a2 = a[i2];
            double[] a3 = a[i3];
            for (int j = 0; j < transposed.length; j++) {
                double[] column = transposed[j];
                column[i] = a0[j];
                column[i1] = a1[j];
                column[i2] = a2[j];
                column[i3] = a3[j];
            }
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
            Vectors.addSquares(sums, 1, row);
        }
        return Vectors.scaled(1.0 / a.length, sums);
    }

    /** Aᵀ A v, which reads each row once. Only for long rows that are met many times: see {@link Vectors#longDot}. */
    public static double[] gramTimes(double[][] a, double[] v) {
        double[] product = new double[v.length];
        double[] scores = new double[a.length];
        for (int from = 0; from < a.length; from += 4) {
            int to = Math.min(a.length, from + 4);
            for (int row = from; row < to; row++) {
                scores[row] = Vectors.longDot(a[row], v);
            }
            Vectors.addRows(product, 0, scores, a, from, to);
        }
        return product;
    }
}
