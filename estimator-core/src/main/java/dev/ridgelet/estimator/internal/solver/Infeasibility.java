package dev.ridgelet.estimator.internal.solver;

import dev.ridgelet.estimator.EstimationException;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.internal.Phrases;
import java.util.Set;
import java.util.TreeSet;

/** No weights meet some constraints, which it names. The static methods look for proofs of that. */
public final class Infeasibility extends EstimationException {
    private static final double NEGLIGIBLE = 1e-9;

    private final Set<String> names;

    /** @param isProven false if a search has only failed to find any weights */
    public Infeasibility(Set<String> names, int instruments, boolean isProven) {
        super("no weights of " + instruments + " instruments " + (isProven ? "" : "were found that ")
                + "sum to 1 and meet " + (names.size() > 1 ? "these limits together: " : "this limit: ")
                + Phrases.list(names));
        this.names = Set.copyOf(names);
    }

    public Set<String> names() {
        return names;
    }

    static void checkBounds(Region region) {
        for (int i = 0; i < region.instruments(); i++) {
            if (region.lower(i) > region.upper(i)) {
                Set<String> names = new TreeSet<>();
                region.nameBound(i, false, names);
                region.nameBound(i, true, names);
                throw failure(names, region);
            }
        }
    }

    /** By Farkas's lemma: throws if this mix of the budget and the inequalities is violated everywhere within the bounds. */
    static void check(Region region, Pieces pieces, double budget, double[] multipliers) {
        int n = region.instruments();
        double size = Math.abs(budget) + Vectors.sum(multipliers);
        double[] slopes = pieces.slopes(Vectors.filled(n, budget), region.inequalities(), multipliers);
        double[] best = Vectors.of(n, region::lower);
        for (int piece = 0; piece < slopes.length; piece++) {
            if (slopes[piece] < 0) {
                best[pieces.owner(piece)] = pieces.to(piece);
            }
        }
        double least = budget * (Vectors.sum(best) - 1);
        Set<String> names = new TreeSet<>();
        for (int j = 0; j < multipliers.length; j++) {
            Inequality inequality = region.inequalities().get(j);
            least += multipliers[j] == 0 ? 0 : multipliers[j] * inequality.excess(best);
            if (multipliers[j] > NEGLIGIBLE * size) {
                names.add(inequality.name());
            }
        }
        if (least > NEGLIGIBLE * size) {
            for (int piece = 0; piece < slopes.length; piece++) {
                int i = pieces.owner(piece);
                boolean up = slopes[piece] < 0;
                double bound = up ? region.upper(i) : region.lower(i);
                if (Math.abs(slopes[piece]) > NEGLIGIBLE * size
                        && bound == (up ? pieces.to(piece) : pieces.from(piece))) {
                    region.nameBound(i, up, names);
                }
            }
            throw failure(names, region);
        }
    }

    private static Infeasibility failure(Set<String> names, Region region) {
        return new Infeasibility(names, region.instruments(), true);
    }
}
