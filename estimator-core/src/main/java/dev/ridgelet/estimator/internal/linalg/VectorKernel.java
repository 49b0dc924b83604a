package dev.ridgelet.estimator.internal.linalg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API. Each lane holds a sum of its own, so the width of a vector never changes the order of
 * addition. The sums are separate variables because only those stay in registers.
 *
 * <p>No method is called on a sum, which is why sums are multiplied by one. Java would know the class of a loop's variable only from
 * its profile, and if the loop is compiled before there is one, each vector is boxed for the rest of the run.
 */
final class VectorKernel implements Kernel {
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
    private static final DoubleVector ONE = DoubleVector.broadcast(DOUBLES, 1.0);
    private static final FloatVector FLOAT_ONE = FloatVector.broadcast(FLOATS, 1f);
    private static final int LANES = DOUBLES.length();
    private static final int PANEL = FLOATS.length();
    private static final int ROWS = 4;
    private static final int WIDTH = 2 * LANES;
    /** How many terms are added in one pass, so that the strip of b which it reads stays in the cache. */
    private static final int PASS = 128;

    VectorKernel() {
        // Before AVX2 there may be no fused multiply-add, which Java then emulates a thousand times slower.
        boolean narrow = DOUBLES.vectorBitSize() < 256 && !"aarch64".equals(System.getProperty("os.arch"));
        if (narrow || WIDTH > STRIPES) {
            throw new UnsupportedOperationException(
                    "vectors of " + DOUBLES.vectorBitSize() + " bits do not suit this kernel");
        }
    }

    @Override
    public void addProduct(
            double[][] a, double[][] b, double[][] c, int rowFrom, int rowTo, int columnFrom, int columnTo, int depth) {
        double[] strip = new double[Math.min(depth, PASS) * WIDTH];
        double[][] edge = new double[ROWS][WIDTH];
        for (int from = 0; from < depth; from += PASS) {
            int to = Math.min(depth, from + PASS);
            for (int j = columnFrom; j < columnTo; j += WIDTH) {
                int width = Math.min(WIDTH, columnTo - j);
                pack(b, from, to, j, width, strip);
                for (int i = rowFrom; i < rowTo; i += ROWS) {
                    int rows = Math.min(ROWS, rowTo - i);
                    if (rows == ROWS && width == WIDTH) {
                        tile(a, i, i + ROWS - 1, from, to, strip, c, i, j);
                        continue;
                    }
                    // At an edge the whole tile is worked out on a copy, which is quicker than a scalar remainder.
                    for (int r = 0; r < rows; r++) {
                        System.arraycopy(c[i + r], j, edge[r], 0, width);
                    }
                    tile(a, i, rowTo - 1, from, to, strip, edge, 0, 0);
                    for (int r = 0; r < rows; r++) {
                        System.arraycopy(edge[r], 0, c[i + r], j, width);
                    }
                }
            }
        }
    }

    /** Some columns of b, row after row, so that every tile reads them from the nearest cache. */
    private static void pack(double[][] b, int from, int to, int column, int width, double[] strip) {
        if (width < WIDTH) {
            for (int k = from; k < to; k++) {
                System.arraycopy(b[k], column, strip, (k - from) * WIDTH, width);
            }
            return;
        }
        for (int k = from; k < to; k++) {
            DoubleVector.fromArray(DOUBLES, b[k], column).intoArray(strip, (k - from) * WIDTH);
            DoubleVector.fromArray(DOUBLES, b[k], column + LANES).intoArray(strip, (k - from) * WIDTH + LANES);
        }
    }

    private static void tile(
            double[][] a, int first, int last, int from, int to, double[] strip, double[][] c, int row, int left) {
        int right = left + LANES;
        double[] a0 = a[first];
        double[] a1 = a[Math.min(first + 1, last)];
        double[] a2 = a[Math.min(first + 2, last)];
        double[] a3 = a[Math.min(first + 3, last)];
        DoubleVector l0 = DoubleVector.fromArray(DOUBLES, c[row], left);
        DoubleVector r0 = DoubleVector.fromArray(DOUBLES, c[row], right);
        DoubleVector l1 = DoubleVector.fromArray(DOUBLES, c[row + 1], left);
        DoubleVector r1 = DoubleVector.fromArray(DOUBLES, c[row + 1], right);
        DoubleVector l2 = DoubleVector.fromArray(DOUBLES, c[row + 2], left);
        DoubleVector r2 = DoubleVector.fromArray(DOUBLES, c[row + 2], right);
        DoubleVector l3 = DoubleVector.fromArray(DOUBLES, c[row + 3], left);
        DoubleVector r3 = DoubleVector.fromArray(DOUBLES, c[row + 3], right);
        for (int k = from; k < to; k++) {
            DoubleVector l = DoubleVector.fromArray(DOUBLES, strip, (k - from) * WIDTH);
            DoubleVector r = DoubleVector.fromArray(DOUBLES, strip, (k - from) * WIDTH + LANES);
            DoubleVector factor = DoubleVector.broadcast(DOUBLES, a0[k]);
            l0 = l.mul(factor).add(l0);
            r0 = r.mul(factor).add(r0);
            factor = DoubleVector.broadcast(DOUBLES, a1[k]);
            l1 = l.mul(factor).add(l1);
            r1 = r.mul(factor).add(r1);
            factor = DoubleVector.broadcast(DOUBLES, a2[k]);
            l2 = l.mul(factor).add(l2);
            r2 = r.mul(factor).add(r2);
            factor = DoubleVector.broadcast(DOUBLES, a3[k]);
            l3 = l.mul(factor).add(l3);
            r3 = r.mul(factor).add(r3);
        }
        ONE.mul(l0).intoArray(c[row], left);
        ONE.mul(r0).intoArray(c[row], right);
        ONE.mul(l1).intoArray(c[row + 1], left);
        ONE.mul(r1).intoArray(c[row + 1], right);
        ONE.mul(l2).intoArray(c[row + 2], left);
        ONE.mul(r2).intoArray(c[row + 2], right);
        ONE.mul(l3).intoArray(c[row + 3], left);
        ONE.mul(r3).intoArray(c[row + 3], right);
    }

    @Override
    public void stripedSums(double[] a, double[] b, int end, double[] sums) {
        for (int s = 0; s < STRIPES; s += WIDTH) {
            DoubleVector l = DoubleVector.zero(DOUBLES);
            DoubleVector r = l;
            for (int i = s; i < end; i += STRIPES) {
                l = DoubleVector.fromArray(DOUBLES, a, i)
                        .mul(DoubleVector.fromArray(DOUBLES, b, i))
                        .add(l);
                r = DoubleVector.fromArray(DOUBLES, a, i + LANES)
                        .mul(DoubleVector.fromArray(DOUBLES, b, i + LANES))
                        .add(r);
            }
            ONE.mul(l).intoArray(sums, s);
            ONE.mul(r).intoArray(sums, s + LANES);
        }
    }

    @Override
    public int panelWidth() {
        return PANEL;
    }

    @Override
    public boolean screen(float[] rows, float[] panel, int days, float bar, float[] margins) {
        FloatVector s0 = FloatVector.zero(FLOATS);
        FloatVector s1 = s0, s2 = s0, s3 = s0, q0 = s0, q1 = s0, q2 = s0, q3 = s0;
        for (int t = 0; t < days; t++) {
            FloatVector b = FloatVector.fromArray(FLOATS, panel, t * PANEL);
            FloatVector square = b.mul(b);
            int at = 2 * SCREEN_ROWS * t;
            s0 = b.fma(FloatVector.broadcast(FLOATS, rows[at]), s0);
            s1 = b.fma(FloatVector.broadcast(FLOATS, rows[at + 1]), s1);
            s2 = b.fma(FloatVector.broadcast(FLOATS, rows[at + 2]), s2);
            s3 = b.fma(FloatVector.broadcast(FLOATS, rows[at + 3]), s3);
            q0 = square.fma(FloatVector.broadcast(FLOATS, rows[at + 4]), q0);
            q1 = square.fma(FloatVector.broadcast(FLOATS, rows[at + 5]), q1);
            q2 = square.fma(FloatVector.broadcast(FLOATS, rows[at + 6]), q2);
            q3 = square.fma(FloatVector.broadcast(FLOATS, rows[at + 7]), q3);
        }
        FloatVector scale = FloatVector.broadcast(FLOATS, -bar);
        FloatVector m0 = scale.fma(q0, FLOAT_ONE.mul(s0).mul(s0));
        FloatVector m1 = scale.fma(q1, FLOAT_ONE.mul(s1).mul(s1));
        FloatVector m2 = scale.fma(q2, FLOAT_ONE.mul(s2).mul(s2));
        FloatVector m3 = scale.fma(q3, FLOAT_ONE.mul(s3).mul(s3));
        m0.intoArray(margins, 0);
        m1.intoArray(margins, PANEL);
        m2.intoArray(margins, 2 * PANEL);
        m3.intoArray(margins, 3 * PANEL);
        return !(m0.max(m1).max(m2.max(m3)).reduceLanes(VectorOperators.MAX) < 0);
    }
}
