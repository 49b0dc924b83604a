package dev.ridgelet.estimator.internal.solver;

import dev.ridgelet.estimator.EstimationException;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The minimiser of an objective under constraints, verified before it is handed out.
 *
 * @param binding the names of the constraints that shaped the weights
 * @param solver where it ended; null if the constraints were met without it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record ConstrainedMinimum(
        double[] weights, List<String> binding, @Nullable DualNewton solver) {
    /** A slope counts as 0 within these shares of the objective's own gradient, and of the terms that cancel in it. */
    private static final double OF_GRADIENT = 1e-8;

    private static final double OF_MULTIPLIERS = 1e-12;

    /** Throws {@link EstimationException} if the constraints cannot be met, or no answer passes the checks. */
    public static ConstrainedMinimum of(Objective objective, Region region) {
        // With few free weights, the way to the answer decides the ninth digit of two near twins' weights. So it stays
        // the same way.
        Optional<ConstrainedMinimum> sketched = objective
                .sketch()
                .flatMap(sketch -> attempt(() -> Optional.ofNullable(of(sketch, region).solver)
                        .filter(DualNewton::hasManyFree)
                        .flatMap(start -> from(start, objective))))
                .filter(minimum -> !minimum.binding.isEmpty());
        if (sketched.isPresent()) {
            return sketched.get();
        }
        double[] unconstrained = objective.weights();
        if (region.areMetBy(unconstrained)) {
            return new ConstrainedMinimum(unconstrained, List.of(), null);
        }
        Infeasibility.checkBounds(region);
        return solved(objective.form(), region, Charge.NONE);
    }

    /** The same with a charge. Throws {@link Infeasibility} if the constraints cannot be met. */
    static ConstrainedMinimum of(QuadraticForm form, Region region, Charge charge) {
        Infeasibility.checkBounds(region);
        return solved(form, region, charge);
    }

    /** The same for a region within this one's, found from this one's prices. */
    ConstrainedMinimum within(QuadraticForm form, Region smaller, Charge charge) {
        Infeasibility.checkBounds(smaller);
        if (solver != null) {
            Pieces pieces = new Pieces(smaller, charge);
            DualNewton next = new DualNewton(form, smaller, pieces);
            try {
                next.startAt(solver);
                next.run();
                return verified(form, smaller, pieces, next);
            } catch (Infeasibility proven) {
                throw proven;
            } catch (EstimationException e) {
                // Huge prices cost digits, which a start from nothing keeps.
            }
        }
        return solved(form, smaller, charge);
    }

    private static ConstrainedMinimum solved(QuadraticForm form, Region region, Charge charge) {
        Pieces pieces = new Pieces(region, charge);
        DualNewton solver = new DualNewton(form, region, pieces);
        solver.run();
        return verified(form, region, pieces, solver);
    }

    /**
     * The minimum of a like objective under the same constraints, found in a few steps from this or from its own sketch's. Empty if that
     * fails, or no constraint shaped this.
     */
    public Optional<ConstrainedMinimum> movedTo(Objective objective) {
        return attempt(() -> Optional.ofNullable(solver)
                .flatMap(own -> own.hasManyFree()
                        ? Optional.of(own)
                        : objective
                                .sketch()
                                .map(sketch -> solved(
                                                sketch.form(),
                                                own.region(),
                                                own.pieces().charge().on(sketch.form()))
                                        .solver))
                .flatMap(start -> from(start, objective)));
    }

    private static Optional<ConstrainedMinimum> from(DualNewton start, Objective objective) {
        QuadraticForm form = objective.form();
        Pieces pieces = new Pieces(start.region(), start.pieces().charge().on(form));
        DualNewton next = new DualNewton(form, start.region(), pieces);
        return next.runFrom(start) ? Optional.of(verified(form, start.region(), pieces, next)) : Optional.empty();
    }

    /** A short cut that fails decides nothing. The long way will give the answer, or the reason why there is none. */
    private static Optional<ConstrainedMinimum> attempt(Supplier<Optional<ConstrainedMinimum>> shortCut) {
        try {
            return shortCut.get();
        } catch (EstimationException e) {
            return Optional.empty();
        }
    }

    /** The Karush–Kuhn–Tucker conditions, from the answer alone: nothing that the solver accumulated is trusted. */
    private static ConstrainedMinimum verified(QuadraticForm form, Region region, Pieces pieces, DualNewton solver) {
        double[] w = solver.weights();
        Multipliers m = solver.multipliers();
        require(Math.abs(Vectors.sum(w) - 1) <= Region.TOLERANCE && region.areMetBy(w), "feasible");

        double[] gradient = form.omega().times(w);
        double tolerance = OF_GRADIENT * Vectors.largest(gradient);
        double[] charged = pieces.chargedSlopes();
        double scale = Math.abs(m.budget()) + Vectors.sum(m.inequalities()) + Vectors.largest(charged);
        for (int t = 0; t < form.x().length; t++) {
            double[] day = form.x()[t];
            require(
                    Math.abs(Vectors.dot(day, w) - form.delta() * m.days()[t])
                            <= Region.TOLERANCE * Math.max(1e-2, Vectors.largest(day)),
                    "optimal");
            Vectors.addTo(gradient, m.days()[t], day);
            scale += Math.abs(m.days()[t]) * Vectors.largest(day);
        }
        tolerance += OF_MULTIPLIERS * scale;

        Set<String> binding = new TreeSet<>();
        for (int j = 0; j < m.inequalities().length; j++) {
            Inequality inequality = region.inequalities().get(j);
            require(
                    m.inequalities()[j] == 0 || (m.inequalities()[j] > 0 && inequality.excess(w) >= -Region.TOLERANCE),
                    "optimal");
            if (m.inequalities()[j] > 0) {
                binding.add(inequality.name());
            }
        }
        double[] slopes = pieces.slopes(gradient, region.inequalities(), m.inequalities());
        for (int piece = 0; piece < slopes.length; piece++) {
            int i = pieces.owner(piece);
            double slope = slopes[piece] + charged[piece] + m.budget();
            if (w[i] >= pieces.from(piece) && w[i] <= pieces.to(piece)) {
                require(
                        (w[i] == pieces.to(piece) || slope >= -tolerance)
                                && (w[i] == pieces.from(piece) || slope <= tolerance),
                        "optimal");
                if (w[i] == (slope < 0 ? region.upper(i) : region.lower(i))) {
                    region.nameBound(i, slope < 0, binding);
                }
            }
        }
        return new ConstrainedMinimum(w, List.copyOf(binding), solver);
    }

    private static void require(boolean condition, String property) {
        if (!condition) {
            throw new EstimationException("the solver's answer under the limits could not be shown to be " + property);
        }
    }
}
