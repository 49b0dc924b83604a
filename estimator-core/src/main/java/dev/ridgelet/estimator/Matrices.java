package dev.ridgelet.estimator;

import java.util.Arrays;
import java.util.function.IntFunction;

/** Products of matrices held as one array per row. */
final class Matrices {

    private Matrices() {}

    /** A v. */
    static double[] times(double[][] a, double[] v) {
        return Vectors.of(a.length, row -> Vectors.dot(a[row], v));
    }

    /** Aᵀ v. */
    static double[] transposeTimes(double[][] a, double[] v) {
        double[] product = new double[a[0].length];
        for (int row = 0; row < a.length; row++) {
            Vectors.addTo(product, v[row], a[row]);
        }
        return product;
    }

    /** A Bᵀ, for a product that is known to be symmetric. */
    static double[][] symmetricProduct(double[][] a, double[][] b) {
        double[][] product = new double[a.length][a.length];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j <= i; j++) {
                product[i][j] = Vectors.dot(a[i], b[j]);
                product[j][i] = product[i][j];
            }
        }
        return product;
    }

    /** A B. */
    static double[][] product(double[][] a, double[][] b) {
        return ofRows(a.length, row -> transposeTimes(b, a[row]));
    }

    /** AᵀA. */
    static double[][] columnGram(double[][] a) {
        return product(transpose(a), a);
    }

    /** AAᵀ or AᵀA, whichever is smaller. They have the same non-zero eigenvalues. */
    static double[][] smallerGram(double[][] a) {
        return a.length <= a[0].length ? symmetricProduct(a, a) : columnGram(a);
    }

    static double[][] plusDiagonal(double[][] square, double[] diagonal) {
        double[][] sum = ofRows(square.length, i -> square[i].clone());
        for (int i = 0; i < sum.length; i++) {
            sum[i][i] += diagonal[i];
        }
        return sum;
    }

    static double[][] columns(double[][] a, int[] columns) {
        return ofRows(a.length, row -> Vectors.picked(a[row], columns));
    }

    static double[][] transpose(double[][] a) {
        double[][] transposed = new double[a[0].length][a.length];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < transposed.length; j++) {
                transposed[j][i] = a[i][j];
            }
        }
        return transposed;
    }

    static double[][] ofRows(int rows, IntFunction<double[]> row) {
        double[][] a = new double[rows][];
        Arrays.setAll(a, row);
        return a;
    }

    /** The mean square of each column. */
    static double[] meanSquares(double[][] a) {
        double[] sums = new double[a[0].length];
        for (double[] row : a) {
            for (int i = 0; i < sums.length; i++) {
                sums[i] += row[i] * row[i];
            }
        }
        return Vectors.scaled(1.0 / a.length, sums);
    }
}
