package dev.ridgelet.estimator.internal.solver;

import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Each weight's allowed range, cut where a constraint bends, so that every constraint is linear on every piece. Given a
 * slope for each piece, the weights that minimise Σ(½dᵢwᵢ² + piecewise linear) follow one instrument at a time.
 */
final class Pieces {
    /** The pieces of instrument i are those from {@code first[i]} up to {@code first[i + 1]}, in rising order. */
    private final int[] first;

    private final int[] owner;
    private final double[] from;
    private final double[] to;
    private final Charge charge;

    Pieces(Region region, Charge charge) {
        this.charge = charge;
        int n = region.instruments();
        double[][] cuts = Matrices.ofRows(n, i -> cuts(region, i, charge.kink(i)));
        first = new int[n + 1];
        for (int i = 0; i < n; i++) {
            first[i + 1] = first[i] + cuts[i].length - 1;
        }
        owner = new int[first[n]];
        from = new double[first[n]];
        to = new double[first[n]];
        for (int i = 0; i < n; i++) {
            for (int piece = first[i]; piece < first[i + 1]; piece++) {
                owner[piece] = i;
                from[piece] = cuts[i][piece - first[i]];
                to[piece] = cuts[i][piece - first[i] + 1];
            }
        }
    }

    private static double[] cuts(Region region, int i, double chargedKink) {
        double[] cuts = withCut(new double[] {region.lower(i), region.upper(i)}, chargedKink);
        for (Inequality inequality : region.inequalities()) {
            cuts = withCut(cuts, inequality.kink(i));
        }
        return cuts;
    }

    private static double[] withCut(double[] cuts, double kink) {
        if (!(kink > cuts[0] && kink < cuts[cuts.length - 1]) || Arrays.binarySearch(cuts, kink + 0.0) >= 0) {
            return cuts;
        }
        double[] more = Arrays.copyOf(cuts, cuts.length + 1);
        more[cuts.length] = kink + 0.0;
        Arrays.sort(more);
        return more;
    }

    /** Each piece's slope in the charge. */
    double[] chargedSlopes() {
        return Vectors.of(count(), piece -> charge.slopeAbove(owner[piece], from[piece]));
    }

    Charge charge() {
        return charge;
    }

    int count() {
        return owner.length;
    }

    int owner(int piece) {
        return owner[piece];
    }

    double from(int piece) {
        return from[piece];
    }

    double to(int piece) {
        return to[piece];
    }

    /** A slope for each piece: that of its instrument, plus each inequality's own times its multiplier. */
    double[] slopes(double[] byInstrument, List<Inequality> inequalities, double[] multipliers) {
        double[] slopes = Vectors.picked(byInstrument, owner);
        for (int j = 0; j < multipliers.length; j++) {
            if (multipliers[j] != 0) {
                for (int piece = 0; piece < slopes.length; piece++) {
                    slopes[piece] += multipliers[j] * inequalities.get(j).slopeAbove(owner[piece], from[piece]);
                }
            }
        }
        return slopes;
    }

    /** An inequality's excess, were each free weight's piece to go on without end. */
    double extendedExcess(Inequality inequality, double[] weights, int[] inside) {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            double near = inside[i] < 0 ? weights[i] : within(inside[i], weights[i]);
            sum += inequality.term(i, near)
                    + (inside[i] < 0 ? 0 : inequality.slopeAbove(i, from[inside[i]]) * (weights[i] - near));
        }
        return sum - inequality.bound();
    }

    /** The change of the piecewise linear function with these slopes, from one set of weights to another. */
    double integral(double[] slopes, double[] start, double[] end) {
        double sum = 0;
        for (int i = 0; i < start.length; i++) {
            if (start[i] != end[i]) {
                for (int piece = first[i]; piece < first[i + 1]; piece++) {
                    sum += slopes[piece] * (within(piece, end[i]) - within(piece, start[i]));
                }
            }
        }
        return sum;
    }

    private double within(int piece, double weight) {
        return weight < from[piece] ? from[piece] : weight > to[piece] ? to[piece] : weight;
    }

    /**
     * Minimises at the slopes {@code slopes + step·change}.
     *
     * @param weights receives the minimiser
     * @param inside receives the piece in which each weight is free to move, or −1 where a bound or a kink holds it
     */
    void minimise(double[] curvature, double[] slopes, double step, double[] change, double[] weights, int[] inside) {
        for (int i = 0; i < weights.length; i++) {
            int piece = first[i];
            double stationary = -(slopes[piece] + step * change[piece]) / curvature[i];
            while (stationary > to[piece] && piece + 1 < first[i + 1]) {
                piece++;
                stationary = -(slopes[piece] + step * change[piece]) / curvature[i];
            }
            boolean free = stationary >= from[piece] && stationary <= to[piece] && from[piece] < to[piece];
            weights[i] = free ? stationary + 0.0 : stationary < from[piece] ? from[piece] : to[piece];
            inside[i] = free ? piece : -1;
        }
    }
}
