package dev.ridgelet.estimator.internal.methods;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.estimator.Diagnostics;
import dev.ridgelet.estimator.EstimationException;
import dev.ridgelet.estimator.internal.linalg.Parallel;
import dev.ridgelet.estimator.internal.linalg.Spectrum;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.risk.LongMemory;
import dev.ridgelet.estimator.internal.risk.Poet;
import dev.ridgelet.estimator.internal.risk.Target;
import dev.ridgelet.estimator.internal.solver.Objective;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Chooses POET's threshold constant C₁ by the out-of-sample variance of the portfolio that it gives. */
public final class Ridgelet2 {
    private static final double[] GRID = {0.5, 0.75, 1, 1.25, 1.5, 2, 3, Double.POSITIVE_INFINITY};
    private static final double TIE = 1e-9;

    private final Poet.Rule rule;
    private final double[] grid;
    private final double tau;

    private Ridgelet2(Poet.Rule rule, double gridScale, double tau) {
        this.tau = tau;
        this.rule = rule;
        this.grid = Vectors.scaled(gridScale, GRID);
    }

    public static Ridgelet2 hard(double tau) {
        return new Ridgelet2(Poet.Rule.HARD, 1, tau);
    }

    public static Ridgelet2 soft(double tau) {
        return new Ridgelet2(Poet.Rule.SOFT, 0.5, tau);
    }

    public static Fit ridgelet1(Sample window, double tau) {
        return Fit.of(window, days -> Ridge.towardIdentity(days.x(), tau));
    }

    /** Ridgelet2 with the long-memory target in place of POET's. */
    public static Fit withLongMemory(Sample window, double tau) {
        if (window.spectrum().factorCount() == 0) {
            return fallback(window, tau);
        }
        LongMemory memory = new LongMemory(window.history(), window.days());
        List<Fold> folds = Fold.split(window);
        Function<Fold, Objective> ridge = fold -> {
            // A fold's target lacks its held-out days, so it cannot leak them into the forecast.
            LongMemory.Omega omega = memory.without(fold.from(), fold.to());
            return new Ridge(fold.training().x(), omega.whole(), tau, omega.sketch());
        };
        return new Fit(ridge.apply(new Fold(window, 0, 0)), folds, k -> ridge.apply(folds.get(k)), Diagnostics.NONE);
    }

    /** A τ that was meant for a matrix of variances is put on the scale of I. */
    private static Fit fallback(Sample window, double tau) {
        return ridgelet1(window, Math.max(Ridge.TAU, tau * window.spectrum().totalVariance() / window.instruments()))
                .asFallback("the window has no residual variance, so ridgelet1 was used");
    }

    public Fit fit(Sample window) {
        Spectrum spectrum = window.spectrum();
        int factors = spectrum.factorCount();
        return factors == 0 ? fallback(window, tau) : new Search(window, spectrum, factors).fit();
    }

    /** One window's cross-validation. A candidate is known by its place in the grid. */
    private final class Search {
        private final Sample window;
        private final Spectrum spectrum;
        private final int factors;
        private final List<Fold> folds;
        /** For each fold, the objective of each candidate that is admissible there. */
        private final List<Map<Integer, Ridge>> ridges;

        private final AtomicBoolean overBudget = new AtomicBoolean();
        /** The candidates that no fold has ruled out so far. Folds skip the others, which changes only the time taken. */
        private final NavigableSet<Integer> alive = new ConcurrentSkipListSet<>();

        Search(Sample window, Spectrum spectrum, int factors) {
            this.window = window;
            this.spectrum = spectrum;
            this.factors = factors;
            IntStream.range(0, grid.length).forEach(alive::add);
            folds = Fold.split(window);
            ridges = Parallel.map(folds.size(), Fold.suitsThreads(window), k -> tryFold(folds.get(k)));
        }

        private Map<Integer, Ridge> tryFold(Fold fold) {
            Poet poet = poet(spectrum.without(fold.from(), fold.to()), alive.first());
            IdentityHashMap<Target, Ridge> solved = new IdentityHashMap<>();
            Map<Integer, Ridge> byCandidate = new HashMap<>();
            Function<Target, Ridge> ridge = omega -> new Ridge(fold.training().x(), omega, tau);
            for (int candidate : alive) {
                poet.target(grid[candidate])
                        .ifPresentOrElse(
                                omega -> byCandidate.put(candidate, solved.computeIfAbsent(omega, ridge)),
                                () -> alive.remove(candidate));
            }
            // Here, so that the folds share the work.
            solved.values().forEach(Ridge::weights);
            return byCandidate;
        }

        private Poet poet(Spectrum days, int lowestCandidate) {
            Poet poet = new Poet(days, factors, rule, Arrays.copyOfRange(grid, lowestCandidate, grid.length));
            overBudget.compareAndSet(false, poet.isOverBudget());
            return poet;
        }

        Fit fit() {
            NavigableMap<Integer, Double> losses = new TreeMap<>();
            alive.forEach(candidate -> losses.put(candidate, loss(candidate)));
            // The diagonal is always admissible, so this ends.
            while (true) {
                int best = best(losses);
                Poet poet = poet(spectrum, best);
                Optional<Target> omega = poet.target(grid[best]);
                if (omega.isPresent()) {
                    var choices = new Diagnostics.Thresholding(factors, grid[best], poet.keptPairs(grid[best]));
                    Optional<String> fallback = overBudget.get()
                            ? Optional.of(
                                    "a low threshold kept too many pairs to be solved, so only higher ones were tried")
                            : Optional.empty();
                    return new Fit(
                            new Ridge(window.x(), omega.get(), tau),
                            folds,
                            k -> ridge(k, best),
                            new Diagnostics(Optional.of(choices), fallback));
                }
                losses.remove(best);
            }
        }

        private Ridge ridge(int fold, int candidate) {
            return requireNonNull(ridges.get(fold).get(candidate));
        }

        private double loss(int candidate) {
            return Vectors.sum(Vectors.of(
                    folds.size(), k -> folds.get(k).loss(ridge(k, candidate).weights())));
        }
    }

    /** The least loss; of those that tie with it, the largest C₁. */
    private static int best(NavigableMap<Integer, Double> losses) {
        double least = losses.values().stream()
                .filter(Double::isFinite)
                .min(Comparator.naturalOrder())
                .orElseThrow(() -> new EstimationException("no threshold gives a finite cross-validation loss"));
        return losses.descendingMap().entrySet().stream()
                .filter(loss -> loss.getValue() <= least * (1 + TIE))
                .findFirst()
                .orElseThrow()
                .getKey();
    }
}
