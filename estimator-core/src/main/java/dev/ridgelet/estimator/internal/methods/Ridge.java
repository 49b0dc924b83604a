package dev.ridgelet.estimator.internal.methods;

import dev.ridgelet.estimator.internal.linalg.Cholesky;
import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.risk.DenseTarget;
import dev.ridgelet.estimator.internal.risk.DiagonalTarget;
import dev.ridgelet.estimator.internal.risk.Target;
import dev.ridgelet.estimator.internal.solver.Objective;
import dev.ridgelet.estimator.internal.solver.QuadraticForm;
import java.util.Arrays;
import java.util.Optional;

/** The variance under S₀ + τΩ. */
public final class Ridge implements Objective {
    public static final double TAU = 1e-8;

    private static final int DENSE_INSTRUMENTS_A_DAY = 3;
    private static final double WORST_CONDITION = 1e5;

    private final double[][] x;
    private final Target omega;
    private final double tau;
    private final Optional<Target> sketch;
    /** Each is worked out when first asked for, since a fold under limits needs only the form. */
    private final Once<double[]> weights;

    private final Once<QuadraticForm> form;

    public Ridge(double[][] x, Target omega, double tau) {
        this(x, omega, tau, Optional.empty());
    }

    /** @param sketch a like Ω that is far quicker to solve */
    Ridge(double[][] x, Target omega, double tau, Optional<Target> sketch) {
        this.x = x;
        this.omega = omega;
        this.tau = tau;
        this.sketch = sketch;
        weights = new Once<>(() -> Vectors.budget(x[0].length > x.length ? solveByDays() : solveByInstruments()));
        form = new Once<>(() -> isBetterDense() ? dense() : new QuadraticForm(omega, x, x.length * tau));
    }

    public static Ridge towardIdentity(double[][] x, double tau) {
        return new Ridge(x, DiagonalTarget.identity(x[0].length), tau);
    }

    @Override
    public double[] weights() {
        return weights.get();
    }

    @Override
    public Optional<Objective> sketch() {
        return sketch.map(rough -> new Ridge(x, rough, tau));
    }

    @Override
    public QuadraticForm form() {
        return form.get();
    }

    /** With a long window, a step of the solver costs less on the free instruments than on the days. The paper's τ is too small for that. */
    private boolean isBetterDense() {
        if (!(omega instanceof DiagonalTarget) || x[0].length > DENSE_INSTRUMENTS_A_DAY * x.length) {
            return false;
        }
        double trace = Vectors.sum(Vectors.divided(Matrices.meanSquares(x), omega.separablePart()));
        return trace <= WORST_CONDITION * tau;
    }

    private QuadraticForm dense() {
        double[][] matrix = Matrices.columnGram(x);
        double[] diagonal = omega.separablePart();
        for (int i = 0; i < matrix.length; i++) {
            Vectors.scale(matrix[i], 1 / (x.length * tau));
            matrix[i][i] += diagonal[i];
        }
        return QuadraticForm.of(DenseTarget.withSeparablePart(matrix, diagonal));
    }

    /** a − A(TτI + XA)⁻¹Xa, with a = Ω⁻¹1 and A = Ω⁻¹Xᵀ. Exact, and well conditioned where S₀ + τΩ is not. */
    private double[] solveByDays() {
        int days = x.length;
        double[][] rows = Arrays.copyOf(x, days + 1);
        rows[days] = Vectors.filled(x[0].length, 1);
        double[][] solved = omega.solve(rows);
        double[] a = solved[days];
        double[][] bigA = Arrays.copyOf(solved, days);
        double[][] core = Matrices.symmetricProduct(x, bigA);
        for (int t = 0; t < days; t++) {
            core[t][t] += days * tau;
        }
        double[] hedge = Cholesky.of(core).solve(Matrices.times(x, a));
        Vectors.addTo(a, -1, Matrices.transposeTimes(bigA, hedge));
        return a;
    }

    /** (S₀ + τΩ)⁻¹1 as it stands: with N ≤ T the form above would cancel to nothing. */
    private double[] solveByInstruments() {
        int n = x[0].length;
        double[][] gram = Matrices.columnGram(x);
        double[][] matrix = Matrices.ofRows(n, i -> {
            double[] row = omega.times(Vectors.of(n, j -> i == j ? tau : 0));
            Vectors.addTo(row, 1.0 / x.length, gram[i]);
            return row;
        });
        return Cholesky.of(matrix).solve(Vectors.filled(n, 1));
    }
}
