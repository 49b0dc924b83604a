package dev.ridgelet.estimator.internal.linalg;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Arithmetic on plain arrays, always in a fixed order so that results can be reproduced. */
public final class Vectors {
    private static final double VARIANCE_FLOOR = 1e-6;

    private Vectors() {}

    public static double[] filled(int length, double value) {
        double[] v = new double[length];
        Arrays.fill(v, value);
        return v;
    }

    public static double[] of(int length, IntToDoubleFunction element) {
        double[] v = new double[length];
        Arrays.setAll(v, element);
        return v;
    }

    public static double sum(double[] v) {
        double sum = 0;
        for (double element : v) {
            sum += element;
        }
        return sum;
    }

    public static double mean(double[] v) {
        return sum(v) / v.length;
    }

    public static double dot(double[] a, double[] b) {
        return dot(a, b, 0);
    }

    /** Over the elements from {@code from} on. Four sums, in a fixed order, keep the processor from waiting on one. */
    public static double dot(double[] a, double[] b, int from) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = from;
        for (; i < a.length - 3; i += 4) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
        }
        for (; i < a.length; i++) {
            s0 += a[i] * b[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** A dot product on the {@link Kernel}. It is for loops that run long enough to be compiled, since until then it is far slower. */
    public static double longDot(double[] a, double[] b) {
        int end = a.length - a.length % Kernel.STRIPES;
        double[] sums = new double[Kernel.STRIPES];
        Kernel.BEST.stripedSums(a, b, end, sums);
        return sum(sums) + dot(a, b, end);
    }

    /** y ← y + Σₖ factors[k]·rows[k], for the k in a range and the elements from {@code start} on. Four rows go in one pass, in their order. */
    static void addRows(double[] y, int start, double[] factors, double[][] rows, int from, int to) {
        int k = from;
        for (; k + 3 < to; k += 4) {
            double[] r0 = rows[k];
            double[] r1 = rows[k + 1];
            double[] r2 = rows[k + 2];
            double[] r3 = rows[k + 3];
            double f0 = factors[k];
            double f1 = factors[k + 1];
            double f2 = factors[k + 2];
            double f3 = factors[k + 3];
            for (int i = start; i < y.length; i++) {
                y[i] = y[i] + f0 * r0[i] + f1 * r1[i] + f2 * r2[i] + f3 * r3[i];
            }
        }
        for (; k < to; k++) {
            double[] row = rows[k];
            double factor = factors[k];
            for (int i = start; i < y.length; i++) {
                y[i] += factor * row[i];
            }
        }
    }

    /** v ← a·v. */
    public static void scale(double[] v, double a) {
        for (int i = 0; i < v.length; i++) {
            v[i] *= a;
        }
    }

    /** vᵢ ← aᵢ·vᵢ. */
    public static void multiply(double[] v, double[] a) {
        for (int i = 0; i < v.length; i++) {
            v[i] *= a[i];
        }
    }

    /** v scaled to length 1. */
    public static double[] unit(double[] v) {
        return scaled(1 / Math.sqrt(dot(v, v)), v);
    }

    /** y ← y + a·x. */
    public static void addTo(double[] y, double a, double[] x) {
        for (int i = 0; i < y.length; i++) {
            y[i] += a * x[i];
        }
    }

    /** yᵢ ← yᵢ + a·xᵢ². */
    public static void addSquares(double[] y, double a, double[] x) {
        for (int i = 0; i < y.length; i++) {
            y[i] += a * x[i] * x[i];
        }
    }

    public static double[] scaled(double a, double[] v) {
        double[] scaled = new double[v.length];
        for (int i = 0; i < v.length; i++) {
            scaled[i] = a * v[i];
        }
        return scaled;
    }

    public static double[] divided(double[] v, double[] by) {
        double[] quotient = new double[v.length];
        for (int i = 0; i < v.length; i++) {
            quotient[i] = v[i] / by[i];
        }
        return quotient;
    }

    public static double[] multiplied(double[] a, double[] b) {
        double[] product = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            product[i] = a[i] * b[i];
        }
        return product;
    }

    public static double[] roots(double[] v) {
        return of(v.length, i -> Math.sqrt(v[i]));
    }

    public static double[] picked(double[] v, int[] places) {
        double[] picked = new double[places.length];
        for (int k = 0; k < places.length; k++) {
            picked[k] = v[places[k]];
        }
        return picked;
    }

    /** The largest absolute element. */
    public static double largest(double[] v) {
        double largest = 0;
        for (double element : v) {
            largest = Math.abs(element) > largest ? Math.abs(element) : largest;
        }
        return largest;
    }

    /** v scaled to sum to 1. */
    public static double[] budget(double[] v) {
        return scaled(1 / sum(v), v);
    }

    /** Variances raised to at least a millionth of their mean, so that none is 0. */
    public static double[] floored(double[] variances) {
        double floor = VARIANCE_FLOOR * mean(variances);
        return of(variances.length, i -> Math.max(variances[i], floor));
    }
}
