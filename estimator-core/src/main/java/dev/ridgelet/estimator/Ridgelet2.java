package dev.ridgelet.estimator;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Chooses POET's threshold constant C₁ by the out-of-sample variance of the portfolio that it gives. */
final class Ridgelet2 {

    private static final double[] GRID = {0.5, 0.75, 1, 1.25, 1.5, 2, 3, Double.POSITIVE_INFINITY};
    private static final double TIE = 1e-9;

    static final Ridgelet2 HARD = new Ridgelet2(Poet.Rule.HARD, 1);
    static final Ridgelet2 SOFT = new Ridgelet2(Poet.Rule.SOFT, 0.5);

    private final Poet.Rule rule;
    private final double[] grid;

    private Ridgelet2(Poet.Rule rule, double gridScale) {
        this.rule = rule;
        this.grid = Vectors.scaled(gridScale, GRID);
    }

    static Fit ridgelet1(ReturnWindow window) {
        return Fit.of(window, days -> Ridge.towardIdentity(days.x(), Ridge.TAU));
    }

    static Fit fallback(ReturnWindow window) {
        return ridgelet1(window).asFallback("the window has no residual variance, so ridgelet1 was used");
    }

    Fit fit(ReturnWindow window) {
        Spectrum spectrum = Spectrum.of(window.x());
        int factors = spectrum.factorCount();
        if (factors == 0) {
            return fallback(window);
        }
        List<Candidate> candidates = crossValidate(window, factors);
        // The diagonal is always admissible, so this ends.
        while (true) {
            Candidate best = best(candidates);
            Poet poet = new Poet(window.x(), spectrum, factors, rule, best.c1);
            Optional<Ridge> whole = poet.ridge(best.c1);
            if (whole.isPresent()) {
                var choices = new Diagnostics.Thresholding(factors, best.c1, poet.keptPairs(best.c1));
                return new Fit(whole.get(), best.byFold::get, new Diagnostics(Optional.of(choices), Optional.empty()));
            }
            candidates.remove(best);
        }
    }

    /** The candidates that are admissible in every fold, by rising C₁. */
    private List<Candidate> crossValidate(ReturnWindow window, int factors) {
        List<Candidate> candidates = new ArrayList<>();
        for (double c1 : grid) {
            candidates.add(new Candidate(c1));
        }
        for (Fold fold : Fold.split(window)) {
            double[][] x = fold.training().x();
            Poet poet = new Poet(x, Spectrum.of(x), factors, rule, candidates.get(0).c1);
            candidates.removeIf(candidate -> !candidate.survives(fold, poet));
        }
        return candidates;
    }

    /** The least loss; of those that tie with it, the largest C₁. */
    private static Candidate best(List<Candidate> candidates) {
        double least = candidates.stream()
                .mapToDouble(c -> c.loss)
                .filter(Double::isFinite)
                .min()
                .orElseThrow(() -> new EstimationException("no threshold gives a finite cross-validation loss"));
        return candidates.stream()
                .filter(candidate -> candidate.loss <= least * (1 + TIE))
                .max(Comparator.comparingDouble(candidate -> candidate.c1))
                .orElseThrow();
    }

    private static final class Candidate {
        final double c1;
        final List<Objective> byFold = new ArrayList<>();
        double loss;

        Candidate(double c1) {
            this.c1 = c1;
        }

        boolean survives(Fold fold, Poet poet) {
            Optional<Ridge> ridge = poet.ridge(c1);
            ridge.ifPresent(objective -> {
                byFold.add(objective);
                loss += fold.loss(objective.weights());
            });
            return ridge.isPresent();
        }
    }
}
