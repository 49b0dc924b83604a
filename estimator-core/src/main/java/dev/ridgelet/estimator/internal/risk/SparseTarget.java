package dev.ridgelet.estimator.internal.risk;

import dev.ridgelet.estimator.internal.linalg.Cholesky;
import dev.ridgelet.estimator.internal.linalg.ConjugateGradient;
import dev.ridgelet.estimator.internal.linalg.Correlations;
import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Parallel;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Ω = D C D, with D the standard deviations and C a sparse correlation matrix, solved one connected block at a time. */
public final class SparseTarget implements Target {
    private static final double MIN_EIGENVALUE = 1e-6;
    /** Most low thresholds are so far from admissible that this many products with C prove it. */
    private static final int QUICK_STEPS = 12;

    private static final int SMALL_BLOCK = 32;

    private final double[] deviations;
    private final Correlations correlations;
    private final List<Block> blocks;

    private SparseTarget(double[] deviations, Correlations correlations) {
        this.deviations = deviations;
        this.correlations = correlations;
        this.blocks = correlations.components().stream()
                .map(Block::new)
                .sorted(Comparator.comparingInt(Block::size))
                .toList();
    }

    /** Empty unless C − 1e-6·I is positive definite. */
    static Optional<Target> ifAdmissible(double[] variances, Correlations correlations) {
        if (correlations.pairs() > SMALL_BLOCK
                && ConjugateGradient.examine(correlations, MIN_EIGENVALUE, QUICK_STEPS)
                        == ConjugateGradient.Verdict.INDEFINITE) {
            return Optional.empty();
        }
        SparseTarget target = new SparseTarget(Vectors.roots(variances), correlations);
        return target.blocks.stream().allMatch(block -> block.exceeds(MIN_EIGENVALUE))
                ? Optional.of(target)
                : Optional.empty();
    }

    /** False may also mean that no proof was found in a short time. */
    static boolean isShownInadmissible(Correlations correlations) {
        return ConjugateGradient.examine(correlations, MIN_EIGENVALUE, 10 * QUICK_STEPS)
                == ConjugateGradient.Verdict.INDEFINITE;
    }

    @Override
    public double[][] solve(double[][] rows) {
        double[] variances = Vectors.multiplied(deviations, deviations);
        double[][] solved = new DiagonalTarget(variances).solve(rows);
        for (Block block : blocks) {
            int[] members = block.component.members();
            double[][] z = new double[members.length][rows.length];
            for (int k = 0; k < members.length; k++) {
                for (int row = 0; row < rows.length; row++) {
                    z[k][row] = rows[row][members[k]];
                }
                Vectors.scale(z[k], 1 / deviations[members[k]]);
            }
            z = block.solveColumns(z);
            for (int k = 0; k < members.length; k++) {
                Vectors.scale(z[k], 1 / deviations[members[k]]);
                for (int row = 0; row < rows.length; row++) {
                    solved[row][members[k]] = z[k][row];
                }
            }
        }
        return solved;
    }

    @Override
    public double[] times(double[] v) {
        return Vectors.multiplied(deviations, correlations.times(Vectors.multiplied(deviations, v)));
    }

    @Override
    public Target restrictedTo(int[] instruments) {
        return new SparseTarget(Vectors.picked(deviations, instruments), correlations.restrictedTo(instruments));
    }

    @Override
    public double[] separablePart() {
        double[] part = Vectors.multiplied(deviations, deviations);
        for (Block block : blocks) {
            double share = DoubleStream.iterate(0.5, s -> s > MIN_EIGENVALUE, s -> s / 4)
                    .filter(block::exceeds)
                    .findFirst()
                    .orElse(MIN_EIGENVALUE);
            Arrays.stream(block.component.members()).forEach(i -> part[i] *= share);
        }
        return part;
    }

    /** One connected block of C, factorised if that is cheaper than iterating. */
    private record Block(Correlations.Component component) {

        int size() {
            return component.members().length;
        }

        /** Factorising takes about n³/3 fast steps, and iterating thousands of slow ones for each pair. */
        private boolean isDense() {
            long n = size();
            return n <= Poet.ALWAYS_AFFORDABLE
                    && n * n * n < 100_000L * component.correlations().pairs();
        }

        /** Whether every eigenvalue is above {@code floor}. */
        boolean exceeds(double floor) {
            Correlations c = component.correlations();
            if (c.largestRowSum() < 1 - floor) {
                return true;
            }
            return isDense()
                    ? Cholesky.tryOf(c.dense(1 - floor)).isPresent()
                    : ConjugateGradient.examine(c, floor, ConjugateGradient.MOST_STEPS)
                            == ConjugateGradient.Verdict.CONVERGED;
        }

        double[][] solveColumns(double[][] z) {
            Correlations c = component.correlations();
            if (isDense()) {
                Cholesky.of(c.dense(1)).solveColumns(z);
                return z;
            }
            double[][] rows = Matrices.transpose(z);
            return Matrices.transpose(Parallel.map(rows.length, true, k -> ConjugateGradient.solve(c, rows[k]))
                    .toArray(double[][]::new));
        }
    }
}
