package dev.ridgelet.estimator.internal.solver;

import dev.ridgelet.estimator.internal.linalg.Cholesky;
import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Reduction;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Minimises ½wᵀΩw + ‖Xw‖²/2δ and any {@link Charge} over weights w that sum to 1 and lie in a {@link Region}.
 *
 * <p>The method is a nonsmooth Newton method on the Lagrange dual, known as the dual Newton strategy of the qpDUNES
 * solver (Frasch, Ferreau and others, 2012). What couples the weights is moved into the objective with a price on it.
 * For given prices each weight then has a closed form within its own bounds, and Newton's method finds the right prices.
 * This project adds the treatment of a Ω that is not diagonal, and of the kinks in gross and turnover.
 *
 * <dl>
 *   <dt>X, δ
 *   <dd>The window's returns, a row for each day, and Tτ. See {@link QuadraticForm}.
 *   <dt>curvature D, coupling E
 *   <dd>Ω = D + E, where D is diagonal and positive, and E is positive semi-definite.
 *   <dt>multipliers y, λ, μ
 *   <dd>The prices: y for each day's portfolio return, λ for the budget Σwᵢ = 1, and μ ≥ 0 for each inequality c(w) ≤ b.
 *   <dt>z, lag
 *   <dd>½wᵀEw is replaced by its tangent at the point z, which is one more dual variable. The lag E(w − z) is the dual's
 *       gradient in z, and vanishes at the optimum.
 *   <dt>piece, slope
 *   <dd>A piece is a stretch of one weight's range on which every inequality is linear. Its slope is the coefficient
 *       of that weight there in Ez + Xᵀy + λ + μᵀc(w). See {@link Pieces}.
 *   <dt>free weight
 *   <dd>One that lies inside a piece, at −slope/Dᵢ. Any other rests on a bound or a kink.
 *   <dt>active inequality
 *   <dd>One that is violated, or has a positive multiplier.
 *   <dt>residuals
 *   <dd>The dual's gradient in the multipliers: Xw − δy, Σwᵢ − 1 and c(w) − b.
 * </dl>
 *
 * <p>The dual function is the minimum, over w within its bounds, of ½wᵀDw + zᵀEw − ½zᵀEz + yᵀXw − ½δ‖y‖² + λ(Σwᵢ − 1) +
 * μᵀ(c(w) − b). It is concave, and quadratic for as long as the same weights stay free. Each step heads for the top of
 * the current quadratic, and a {@link LineSearch} stops it where the true function turns down. A step costs one solve
 * with Ω on the free instruments, and one system of about T + 1 unknowns.
 *
 * <p>When the limits allow no zero-variance portfolio, the multipliers are about 1/τ times larger than the slopes that
 * they sum to. Recomputing the slopes from them would lose half the digits. So the slopes are carried along and only
 * ever changed by steps, which shrink as the method converges.
 */
final class DualNewton {
    private static final int MOST_STEPS = 5000;
    private static final int FEW_STEPS = 30;
    private static final double CONVERGED = 1e-13;
    /** Rounding can keep a large problem above {@link #CONVERGED}; this will do once progress has stopped. */
    private static final double ACCEPTABLE = 2e-11;
    /** Keeps the system solvable when constraints repeat each other, or no weight is free. */
    private static final double DAMPING = 1e-13;

    private static final double LONGEST_STEP = 1e6;

    private final QuadraticForm form;
    private final Region region;
    private final List<Inequality> inequalities;
    private final Pieces pieces;
    private final double[] curvature;

    private final Multipliers multipliers;
    private final double[] z;
    private final double[] slopes;
    private final double[] w;
    private final int[] inside;

    DualNewton(QuadraticForm form, Region region, Pieces pieces) {
        this.form = form;
        this.region = region;
        this.inequalities = region.inequalities();
        this.pieces = pieces;
        this.curvature = form.omega().separablePart();
        int n = region.instruments();
        multipliers = new Multipliers(new double[form.x().length], 0, new double[inequalities.size()]);
        z = new double[n];
        slopes = pieces.chargedSlopes();
        w = new double[n];
        inside = new int[n];
        pieces.minimise(curvature, slopes, 0, slopes, w, inside);
    }

    Region region() {
        return region;
    }

    Pieces pieces() {
        return pieces;
    }

    double[] weights() {
        return w;
    }

    Multipliers multipliers() {
        return multipliers;
    }

    /** With few more free weights than days, the days' multipliers are huge, and those of one window say nothing of another's. */
    boolean hasManyFree() {
        return Arrays.stream(inside).filter(piece -> piece >= 0).count() > 2L * form.x().length;
    }

    /**
     * Starts from the optimum of the problem in which the same weights are free as in another's answer, and the rest stay where they
     * are. The other must have had the same pieces. Tells whether that led to the optimum in a few steps.
     */
    boolean runFrom(DualNewton other) {
        if (other.pieces.count() != pieces.count()) {
            return false;
        }
        Multipliers prices = new Multipliers(
                new double[form.x().length], other.multipliers.budget(), other.multipliers.inequalities());
        take(1, new Direction(prices, other.w), slopesOf(coupling(other.w), prices));
        for (int i = 0; i < w.length; i++) {
            inside[i] = other.inside[i];
            w[i] = inside[i] < 0 ? other.w[i] : -slopes[inside[i]] / curvature[i];
        }
        // Until the days have their prices, free weights lie outside their pieces. The inequalities must go straight on
        // with them.
        Multipliers residuals = residuals();
        Arrays.setAll(residuals.inequalities(), j -> pieces.extendedExcess(inequalities.get(j), w, inside));
        Direction direction = direction(residuals, coupling(difference(w, z)));
        take(
                Math.min(1, multipliers.longestStep(direction.multipliers)),
                direction,
                slopesOf(coupling(direction.z), direction.multipliers));
        return run(FEW_STEPS);
    }

    /** Starts from the prices of another's answer. It must have had the same form, and no inequality that this lacks. */
    void startAt(DualNewton other) {
        Multipliers prices = new Multipliers(
                other.multipliers.days(),
                other.multipliers.budget(),
                Arrays.copyOf(other.multipliers.inequalities(), inequalities.size()));
        take(1, new Direction(prices, other.z), slopesOf(coupling(other.z), prices));
    }

    /** Stops at the optimum or when out of steps. The caller verifies the answer either way. */
    void run() {
        run(MOST_STEPS);
    }

    private boolean run(int mostSteps) {
        double previousError = Double.POSITIVE_INFINITY;
        for (int step = 0; step < mostSteps; step++) {
            Multipliers residuals = residuals();
            double[] lag = coupling(difference(w, z));
            double error = error(residuals, lag);
            if (error <= CONVERGED || (error <= ACCEPTABLE && error > previousError / 2)) {
                return true;
            }
            previousError = error;
            Infeasibility.check(region, pieces, multipliers.budget(), multipliers.inequalities());
            move(direction(residuals, lag), residuals);
        }
        return false;
    }

    /** The gradient of the dual function in the multipliers. */
    private Multipliers residuals() {
        double[] days = Matrices.times(form.x(), w);
        Vectors.addTo(days, -form.delta(), multipliers.days());
        return new Multipliers(
                days,
                Vectors.sum(w) - 1,
                Vectors.of(inequalities.size(), j -> inequalities.get(j).excess(w)));
    }

    /** How far the point is from optimal, in units of weight. */
    private double error(Multipliers residuals, double[] lag) {
        double error = Math.max(Math.abs(residuals.budget()), Vectors.largest(lag) / Vectors.largest(curvature));
        for (int t = 0; t < form.x().length; t++) {
            error = Math.max(error, Math.abs(residuals.days()[t]) / Math.max(1e-2, Vectors.largest(form.x()[t])));
        }
        for (int j = 0; j < inequalities.size(); j++) {
            double excess = residuals.inequalities()[j];
            error = Math.max(error, multipliers.inequalities()[j] > 0 ? Math.abs(excess) : excess);
        }
        return error;
    }

    /** A change of the multipliers, and of z. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Direction(Multipliers multipliers, double[] z) {}

    /** The step to the optimum of the problem in which the same weights stay free. */
    private Direction direction(Multipliers residuals, double[] lag) {
        int days = form.x().length;
        int[] free = IntStream.range(0, w.length).filter(i -> inside[i] >= 0).toArray();
        int[] active = IntStream.range(0, inequalities.size())
                .filter(j -> multipliers.inequalities()[j] > 0 || residuals.inequalities()[j] > CONVERGED)
                .toArray();
        int count = days + 1 + active.length;

        // One row per constraint, on the free weights, and a last one for the lag.
        double[][] rows = Arrays.copyOf(Matrices.columns(form.x(), free), count + 1);
        double[] gradient = Arrays.copyOf(residuals.days(), count);
        rows[days] = Vectors.filled(free.length, 1);
        gradient[days] = residuals.budget();
        for (int k = 0; k < active.length; k++) {
            Inequality inequality = inequalities.get(active[k]);
            rows[days + 1 + k] =
                    Vectors.of(free.length, f -> inequality.slopeAbove(free[f], pieces.from(inside[free[f]])));
            gradient[days + 1 + k] = residuals.inequalities()[active[k]];
        }
        rows[count] = Vectors.picked(lag, free);
        Reduction reduced = free.length == 0
                ? Reduction.of(rows, rows)
                : form.omega().restrictedTo(free).reducedTo(rows);
        double[][] system = reduced.system();
        double unit = 1 / Vectors.largest(curvature);
        for (int k = 0; k < count; k++) {
            gradient[k] -= system[count][k];
            system[k][k] += k < days ? form.delta() : DAMPING * (system[k][k] + unit);
        }

        double[] change = solveKeepingSigns(system, gradient, active);
        double[] inequalityChange = new double[inequalities.size()];
        for (int k = 0; k < active.length; k++) {
            inequalityChange[active[k]] = change[days + 1 + k];
        }
        change[count] = 1;
        double[] retreat = reduced.solution().apply(change);
        double[] zChange = difference(w, z);
        for (int f = 0; f < free.length; f++) {
            zChange[free[f]] -= retreat[f];
        }
        return new Direction(new Multipliers(Arrays.copyOf(change, days), change[days], inequalityChange), zChange);
    }

    /** Solves, leaving out one by one each inequality whose multiplier is 0 and would turn negative. */
    private double[] solveKeepingSigns(double[][] system, double[] gradient, int[] active) {
        int firstInequality = gradient.length - active.length;
        int[] kept = IntStream.range(0, gradient.length).toArray();
        while (true) {
            double[] solution = Cholesky.of(Matrices.principal(system, kept)).solve(Vectors.picked(gradient, kept));
            double[] change = new double[system.length];
            int worst = -1;
            for (int k = 0; k < kept.length; k++) {
                int row = kept[k];
                change[row] = solution[k];
                if (row >= firstInequality
                        && multipliers.inequalities()[active[row - firstInequality]] == 0
                        && solution[k] < (worst < 0 ? 0 : change[worst])) {
                    worst = row;
                }
            }
            if (worst < 0) {
                return change;
            }
            int dropped = worst;
            kept = Arrays.stream(kept).filter(row -> row != dropped).toArray();
        }
    }

    private void move(Direction direction, Multipliers residuals) {
        Multipliers change = direction.multipliers;
        double[] coupled = coupling(direction.z);
        double[] slopeChange = slopesOf(coupled, change);

        double ascent = Vectors.dot(coupled, difference(w, z))
                + Vectors.dot(change.days(), residuals.days())
                + change.budget() * residuals.budget()
                + Vectors.dot(change.inequalities(), residuals.inequalities());
        double bend = Vectors.dot(coupled, direction.z) + form.delta() * Vectors.dot(change.days(), change.days());
        double[] trial = new double[w.length];
        int[] unused = new int[w.length];
        double step = LineSearch.root(
                length -> {
                    pieces.minimise(curvature, slopes, length, slopeChange, trial, unused);
                    return ascent - length * bend + pieces.integral(slopeChange, w, trial);
                },
                ascent,
                Math.min(LONGEST_STEP, multipliers.longestStep(change)));

        take(step, direction, slopeChange);
    }

    private void take(double step, Direction direction, double[] slopeChange) {
        multipliers.add(step, direction.multipliers);
        Vectors.addTo(z, step, direction.z);
        Vectors.addTo(slopes, step, slopeChange);
        pieces.minimise(curvature, slopes, 0, slopeChange, w, inside);
    }

    /** Each piece's slope in Ez + Xᵀy + λ + μᵀc(w), given Ez. */
    private double[] slopesOf(double[] coupled, Multipliers prices) {
        double[] linear = Vectors.of(w.length, i -> coupled[i] + prices.budget());
        for (int t = 0; t < form.x().length; t++) {
            Vectors.addTo(linear, prices.days()[t], form.x()[t]);
        }
        return pieces.slopes(linear, inequalities, prices.inequalities());
    }

    /** E v. */
    private double[] coupling(double[] v) {
        return difference(form.omega().times(v), Vectors.multiplied(curvature, v));
    }

    private static double[] difference(double[] a, double[] b) {
        double[] difference = a.clone();
        Vectors.addTo(difference, -1, b);
        return difference;
    }
}
