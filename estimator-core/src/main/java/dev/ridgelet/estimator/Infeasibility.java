package dev.ridgelet.estimator;

import dev.ridgelet.internal.Phrases;
import java.util.Set;
import java.util.TreeSet;

/** Proofs that constraints cannot be met, which name the constraints at fault. */
final class Infeasibility {
    private static final double NEGLIGIBLE = 1e-9;

    private Infeasibility() {}

    static void checkBounds(Constraints constraints) {
        for (int i = 0; i < constraints.instruments(); i++) {
            if (constraints.lower(i) > constraints.upper(i)) {
                Set<String> names = new TreeSet<>();
                constraints.nameBound(i, false, names);
                constraints.nameBound(i, true, names);
                throw failure(names, constraints);
            }
        }
    }

    /** By Farkas's lemma: throws if this mix of the budget and the inequalities is violated everywhere within the bounds. */
    static void check(Constraints constraints, Pieces pieces, double budget, double[] multipliers) {
        int n = constraints.instruments();
        double size = Math.abs(budget) + Vectors.sum(multipliers);
        double[] slopes = pieces.slopes(Vectors.filled(n, budget), constraints.inequalities(), multipliers);
        double[] best = Vectors.of(n, constraints::lower);
        for (int piece = 0; piece < slopes.length; piece++) {
            if (slopes[piece] < 0) {
                best[pieces.owner(piece)] = pieces.to(piece);
            }
        }
        double least = budget * (Vectors.sum(best) - 1);
        Set<String> names = new TreeSet<>();
        for (int j = 0; j < multipliers.length; j++) {
            Inequality inequality = constraints.inequalities().get(j);
            least += multipliers[j] == 0 ? 0 : multipliers[j] * inequality.excess(best);
            if (multipliers[j] > NEGLIGIBLE * size) {
                names.add(inequality.name());
            }
        }
        if (least > NEGLIGIBLE * size) {
            for (int piece = 0; piece < slopes.length; piece++) {
                int i = pieces.owner(piece);
                boolean up = slopes[piece] < 0;
                double bound = up ? constraints.upper(i) : constraints.lower(i);
                if (Math.abs(slopes[piece]) > NEGLIGIBLE * size
                        && bound == (up ? pieces.to(piece) : pieces.from(piece))) {
                    constraints.nameBound(i, up, names);
                }
            }
            throw failure(names, constraints);
        }
    }

    private static EstimationException failure(Set<String> names, Constraints constraints) {
        return new EstimationException("no weights of " + constraints.instruments() + " instruments sum to 1 and meet "
                + (names.size() > 1 ? "these limits together: " : "this limit: ") + Phrases.list(names));
    }
}
