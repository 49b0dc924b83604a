package dev.ridgelet.estimator.internal.linalg;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API. Each lane holds a sum of its own, so the width of a vector never changes the order of
 * addition. The sums are separate variables because only those stay in registers.
 */
final class VectorKernel implements Kernel {
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = DOUBLES.length();
    private static final int PANEL = FLOATS.length();
    private static final int ROWS = 4;
    /** How many terms are added in one pass, so that the rows of b which it reads stay in the cache. */
    private static final int PASS = 256;

    private final Kernel plain = new PlainKernel();

    VectorKernel() {
        // Before AVX2 there may be no fused multiply-add, which Java then emulates a thousand times slower.
        boolean narrow = DOUBLES.vectorBitSize() < 256 && !"aarch64".equals(System.getProperty("os.arch"));
        if (narrow || PANEL > Long.SIZE) {
            throw new UnsupportedOperationException(
                    "vectors of " + DOUBLES.vectorBitSize() + " bits do not suit this kernel");
        }
    }

    @Override
    public void multiply(
            double[][] a, double[][] b, double[][] c, int rowFrom, int rowTo, int columnFrom, int columnTo, int depth) {
        if (columnTo - columnFrom < LANES) {
            plain.multiply(a, b, c, rowFrom, rowTo, columnFrom, columnTo, depth);
            return;
        }
        double[][] before = new double[rowTo][];
        Arrays.fill(before, rowFrom, rowTo, new double[columnTo]);
        for (int from = 0; from == 0 || from < depth; from += PASS) {
            // At the edges, tiles overlap and compute some elements twice, which is quicker than a scalar remainder. So
            // they start from a copy of the sums.
            for (int i = rowFrom; from > 0 && i < rowTo; i++) {
                before[i] = c[i].clone();
            }
            for (int j = columnFrom; j < columnTo; j += 2 * LANES) {
                int left = Math.min(j, columnTo - LANES);
                int right = Math.min(j + LANES, columnTo - LANES);
                for (int i = rowFrom; i < rowTo; i += ROWS) {
                    tile(a, b, before, c, i, rowTo - 1, left, right, from, Math.min(depth, from + PASS));
                }
            }
        }
    }

    private static void tile(
            double[][] a,
            double[][] b,
            double[][] before,
            double[][] c,
            int i0,
            int last,
            int left,
            int right,
            int from,
            int to) {
        int i1 = Math.min(i0 + 1, last);
        int i2 = Math.min(i0 + 2, last);
        int i3 = Math.min(i0 + 3, last);
        double[] a0 = a[i0];
        double[] a1 = a[i1];
        double[] a2 = a[i2];
        double[] a3 = a[i3];
        DoubleVector l0 = DoubleVector.fromArray(DOUBLES, before[i0], left);
        DoubleVector r0 = DoubleVector.fromArray(DOUBLES, before[i0], right);
        DoubleVector l1 = DoubleVector.fromArray(DOUBLES, before[i1], left);
        DoubleVector r1 = DoubleVector.fromArray(DOUBLES, before[i1], right);
        DoubleVector l2 = DoubleVector.fromArray(DOUBLES, before[i2], left);
        DoubleVector r2 = DoubleVector.fromArray(DOUBLES, before[i2], right);
        DoubleVector l3 = DoubleVector.fromArray(DOUBLES, before[i3], left);
        DoubleVector r3 = DoubleVector.fromArray(DOUBLES, before[i3], right);
        for (int k = from; k < to; k++) {
            DoubleVector l = DoubleVector.fromArray(DOUBLES, b[k], left);
            DoubleVector r = DoubleVector.fromArray(DOUBLES, b[k], right);
            DoubleVector factor = DoubleVector.broadcast(DOUBLES, a0[k]);
            l0 = l0.add(l.mul(factor));
            r0 = r0.add(r.mul(factor));
            factor = DoubleVector.broadcast(DOUBLES, a1[k]);
            l1 = l1.add(l.mul(factor));
            r1 = r1.add(r.mul(factor));
            factor = DoubleVector.broadcast(DOUBLES, a2[k]);
            l2 = l2.add(l.mul(factor));
            r2 = r2.add(r.mul(factor));
            factor = DoubleVector.broadcast(DOUBLES, a3[k]);
            l3 = l3.add(l.mul(factor));
            r3 = r3.add(r.mul(factor));
        }
        l0.intoArray(c[i0], left);
        r0.intoArray(c[i0], right);
        l1.intoArray(c[i1], left);
        r1.intoArray(c[i1], right);
        l2.intoArray(c[i2], left);
        r2.intoArray(c[i2], right);
        l3.intoArray(c[i3], left);
        r3.intoArray(c[i3], right);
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
        q0 = q0.fma(scale, s0.mul(s0));
        q1 = q1.fma(scale, s1.mul(s1));
        q2 = q2.fma(scale, s2.mul(s2));
        q3 = q3.fma(scale, s3.mul(s3));
        q0.intoArray(margins, 0);
        q1.intoArray(margins, PANEL);
        q2.intoArray(margins, 2 * PANEL);
        q3.intoArray(margins, 3 * PANEL);
        return !(q0.max(q1).max(q2.max(q3)).reduceLanes(VectorOperators.MAX) < 0);
    }
}
