package dev.ridgelet.estimator.internal.solver;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.estimator.EstimationException;
import dev.ridgelet.estimator.internal.solver.Region.Narrowing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A depth-first search for weights that meet a {@link Sparsity}. It fixes the smallest positions at 0 or at the least size, many at
 * a time, and solves again. At a dead end it goes back, and tries each way of fixing one. With enough solves that is branch and
 * bound, so a small problem gets its optimum. A large one gets the first weights that are found.
 */
final class Dive {
    private static final int MOST_SOLVES = 400;

    /** Once there are weights, better ones are sought until the solves times the instruments come to this. */
    private static final int WORK = 3000;

    /** Dust that adds up to less than this is fixed all at once. */
    private static final double LITTLE = 0.01;

    private static final double ANY = Region.UNBOUNDED;

    /** Weights, and the region whose minimum they are. */
    record Found(ConstrainedMinimum minimum, Region region) {}

    private final QuadraticForm form;
    private final Charge charge;
    private final Sparsity sparsity;
    private final Set<String> blamed = new TreeSet<>();
    private @Nullable Found best;
    private int solves;

    Dive(QuadraticForm form, Charge charge, Sparsity sparsity) {
        this.form = form;
        this.charge = charge;
        this.sparsity = sparsity;
    }

    /** Takes a region's minimum without the sparsity. Throws {@link Infeasibility} if it finds no weights. */
    Found from(ConstrainedMinimum relaxed, Region region) {
        blamed.addAll(sparsity.brokenBy(relaxed.weights(), Region.TOLERANCE));
        if (blamed.isEmpty()) {
            return new Found(relaxed, region);
        }
        visit(relaxed, sparsity.tighten(region), Set.of());
        if (best == null) {
            throw new Infeasibility(blamed, region.instruments(), false);
        }
        return best;
    }

    double value(ConstrainedMinimum minimum) {
        return form.value(minimum.weights()) / 2 + charge.at(minimum.weights());
    }

    /**
     * Searches a region, and tells whether it had a minimum at all.
     *
     * @param kept the instruments that are not to be dropped for the number of holdings
     */
    private boolean visit(ConstrainedMinimum near, Region region, Set<Integer> kept) {
        if (solves++ >= (best == null ? MOST_SOLVES : WORK / region.instruments())) {
            return true;
        }
        ConstrainedMinimum minimum;
        try {
            minimum = near.within(form, region, charge);
        } catch (EstimationException e) {
            blamed.addAll(e instanceof Infeasibility proof ? proof.names() : Set.of());
            return false;
        }
        if (best == null || value(minimum) < value(best.minimum)) {
            Set<String> broken = sparsity.brokenBy(minimum.weights(), Region.TOLERANCE);
            blamed.addAll(broken);
            if (broken.isEmpty()) {
                best = new Found(minimum, region);
            } else if (sparsity.excess(minimum.weights()) > 0) {
                dropSome(minimum, region, kept);
            } else {
                fixDust(minimum, region, kept);
            }
        }
        return true;
    }

    private void dropSome(ConstrainedMinimum minimum, Region region, Set<Integer> kept) {
        double[] w = minimum.weights();
        Map<Boolean, List<Narrowing>> byHeld = IntStream.range(0, w.length)
                .filter(i -> region.lower(i) <= 0
                        && region.upper(i) >= 0
                        && region.lower(i) < region.upper(i)
                        && !kept.contains(i))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> Math.abs(w[i])))
                .map(i -> new Narrowing(sparsity.mostName(), i, 0, 0))
                .collect(Collectors.partitioningBy(drop -> w[drop.instrument()] != 0));
        List<Narrowing> held = requireNonNull(byHeld.get(true));
        int excess = sparsity.excess(w);
        if (held.size() >= excess) {
            // Near the end, each holding that is dropped would only let in another.
            boolean isLast = excess <= 1 + sparsity.most() / 20;
            List<Narrowing> batch = new ArrayList<>(held.subList(0, isLast ? excess : (excess + 1) / 2));
            batch.addAll(isLast ? requireNonNull(byHeld.get(false)) : List.of());
            visitBatch(minimum, region, kept, batch);
            visit(minimum, region.narrowed(held.subList(0, 1)), kept);
            Set<Integer> more = new HashSet<>(kept);
            more.add(held.get(0).instrument());
            if (more.size() <= sparsity.most()) {
                visit(minimum, region, more);
            }
        }
    }

    private void fixDust(ConstrainedMinimum minimum, Region region, Set<Integer> kept) {
        double[] w = minimum.weights();
        ToDoubleFunction<Narrowing> move =
                fix -> Math.max(fix.min() - w[fix.instrument()], w[fix.instrument()] - fix.max());
        List<List<Narrowing>> ways = IntStream.range(0, w.length)
                .filter(i -> sparsity.isDust(i, w[i], Region.TOLERANCE))
                .mapToObj(i -> Stream.of(
                                new Narrowing(sparsity.leastName(), i, 0, 0),
                                new Narrowing(sparsity.leastName(), i, sparsity.least()[i], ANY),
                                new Narrowing(sparsity.leastName(), i, -ANY, -sparsity.least()[i]))
                        .filter(fix -> fix.min() <= region.upper(i) && fix.max() >= region.lower(i))
                        .sorted(Comparator.comparingDouble(move))
                        .toList())
                .sorted(Comparator.comparingDouble(fixes -> move.applyAsDouble(fixes.get(0))))
                .toList();
        List<Narrowing> nearest = ways.stream().map(fixes -> fixes.get(0)).toList();
        visitBatch(
                minimum,
                region,
                kept,
                nearest.stream().mapToDouble(move).sum() < LITTLE ? nearest : nearest.subList(0, nearest.size() / 2));
        ways.get(0).forEach(fix -> visit(minimum, region.narrowed(List.of(fix)), kept));
    }

    /** With ever fewer of the fixes, until some weights allow them. */
    private void visitBatch(ConstrainedMinimum minimum, Region region, Set<Integer> kept, List<Narrowing> fixes) {
        int count = fixes.size();
        while (count > 1 && best == null && !visit(minimum, region.narrowed(fixes.subList(0, count)), kept)) {
            count /= 3;
        }
    }
}
