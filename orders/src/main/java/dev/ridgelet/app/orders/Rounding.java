package dev.ridgelet.app.orders;

import dev.ridgelet.portfolio.internal.limits.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses whole lots that keep within some bounds, and come as close to the legs' goals as a local search can. Closeness is
 * the sum of absolute differences in weight. Where the bounds cannot all be kept, cash goes first.
 *
 * <p>It starts from the nearest lots, and changes one leg at a time: first to mend a breach at the least cost in closeness,
 * and then to come closer. A change that pays only together with others is found by forcing it and letting the others follow.
 */
final class Rounding {
    /** Bounds the forced changes of a large book, which gains least from them. It counts legs looked at, so the result is repeatable. */
    private static final long MOST_WORK = 3_000_000;

    /** A smaller gain in distance, or in breach, may be only the rounding of doubles. */
    private static final double NOTHING = 1e-14;

    private static final double NO_MENDING = 1e-10;

    private final List<Leg> legs;
    private final List<Bound> bounds;

    /** For each leg, the places of the bounds that it is in. */
    private final int[][] boundsOf;

    /** Tiny lots move in bundles of this weight, or making room for one large lot or order would take for ever. */
    private final double grain;

    private long[] lots;
    private double[] sums;
    private long work;

    private Rounding(List<Leg> legs, List<Bound> bounds) {
        this.legs = legs;
        this.bounds = bounds;
        List<List<Integer>> places = Stream.<List<Integer>>generate(ArrayList::new)
                .limit(legs.size())
                .toList();
        IntStream.range(0, bounds.size())
                .forEach(b -> bounds.get(b)
                        .rule()
                        .members()
                        .forEach(i -> places.get(i).add(b)));
        boundsOf = places.stream()
                .map(own -> own.stream().mapToInt(b -> b).toArray())
                .toArray(int[][]::new);
        grain = legs.stream()
                        .filter(leg -> leg.most() > 0)
                        .mapToDouble(leg -> Math.abs(leg.step()) * leg.fewest())
                        .max()
                        .orElse(0)
                / 200;
        long[] nearest = legs.stream().mapToLong(Leg::nearest).toArray();
        lots = nearest;
        sums = bounds.stream()
                .mapToDouble(bound -> bound.sum(legs, i -> legs.get(i).weightAfter(nearest[i])))
                .toArray();
    }

    /** The number of lots for each leg. */
    static long[] of(List<Leg> legs, List<Bound> bounds) {
        Rounding search = new Rounding(legs, bounds);
        search.descend(-1, Long.MAX_VALUE);
        search.work = 0;
        for (boolean improved = true; improved; ) {
            improved = false;
            for (int i = 0; i < legs.size() && search.work < MOST_WORK; i++) {
                improved |= search.force(i, true) || search.force(i, false);
            }
        }
        return search.lots;
    }

    /** Moves one leg by a lot and lets the others follow, and keeps the result if it is better. */
    private boolean force(int i, boolean up) {
        long forced = neighbour(i, up, grain);
        if (forced == lots[i]) {
            return false;
        }
        long[] lotsBefore = lots.clone();
        double[] sumsBefore = sums.clone();
        double breach = breach();
        double distance = distance();
        move(i, forced);
        descend(i, MOST_WORK);
        descend(-1, MOST_WORK);
        if (breach() < breach - NO_MENDING || (breach() <= breach && distance() < distance - NOTHING)) {
            return true;
        }
        lots = lotsBefore;
        sums = sumsBefore;
        return false;
    }

    /** Makes the best single change until none is left, with one leg held still. */
    private void descend(int still, long mostWork) {
        double[] breaches = new double[sums.length];
        while (work < mostWork) {
            double stride = grain;
            for (int b = 0; b < sums.length; b++) {
                breaches[b] = bounds.get(b).breach(sums[b]);
                stride = breaches[b] == 0
                        ? stride
                        : Math.max(stride, bounds.get(b).excess(sums[b]) / 64);
            }
            Change best = null;
            for (int i = 0; i < lots.length; i++) {
                for (int side = 0; side < 2 && i != still; side++) {
                    Change change = change(i, neighbour(i, side == 0, stride), breaches);
                    best = change != null && (best == null || change.isBetterThan(best)) ? change : best;
                }
            }
            work += lots.length;
            if (best == null) {
                return;
            }
            move(best.leg, best.lots);
        }
    }

    /** Its price is the distance that it adds: for each unit of breach that it mends or, if it mends none, of weight that it moves. One that leaves dust is the last way to mend, since mending that would only pass it on. */
    private record Change(int leg, long lots, boolean mends, boolean leavesDust, double price) {
        boolean isBetterThan(Change other) {
            return mends != other.mends
                    ? mends
                    : leavesDust != other.leavesDust ? other.leavesDust : price < other.price;
        }
    }

    /** Null unless it is an improvement, given each bound's breach as it stands. */
    private @Nullable Change change(int i, long to, double[] breaches) {
        if (to == lots[i]) {
            return null;
        }
        Leg leg = legs.get(i);
        double before = leg.weightAfter(lots[i]);
        double after = leg.weightAfter(to);
        double added = distance(leg, after) - distance(leg, before);
        boolean mayPay = added < -NOTHING;
        for (int b : boundsOf[i]) {
            mayPay |= breaches[b] > 0;
        }
        if (!mayPay) {
            return null;
        }
        double mended = 0;
        boolean leavesDust = false;
        for (int b : boundsOf[i]) {
            Bound bound = bounds.get(b);
            double gain = breaches[b] - bound.breach(sums[b] + bound.change(i, leg, before, after));
            mended += gain;
            leavesDust |= gain < 0 && bound.rule().kind() == Rule.Kind.DUST;
        }
        if (mended > NO_MENDING) {
            return new Change(i, to, true, leavesDust, added / mended);
        }
        return mended == 0 && added < -NOTHING
                ? new Change(i, to, false, false, added / Math.abs(after - before))
                : null;
    }

    private long neighbour(int i, boolean up, double stride) {
        Leg leg = legs.get(i);
        double step = Math.abs(leg.step());
        long count = leg.most() == 0 || stride <= step ? 1 : Math.min((long) (stride / step), leg.most());
        return up ? leg.atLeast(lots[i] + count) : leg.atMost(lots[i] - count);
    }

    private void move(int i, long to) {
        Leg leg = legs.get(i);
        for (int b : boundsOf[i]) {
            sums[b] += bounds.get(b).change(i, leg, leg.weightAfter(lots[i]), leg.weightAfter(to));
        }
        lots[i] = to;
    }

    private double breach() {
        return IntStream.range(0, sums.length)
                .mapToDouble(b -> bounds.get(b).breach(sums[b]))
                .sum();
    }

    private double distance() {
        return IntStream.range(0, lots.length)
                .mapToDouble(i -> distance(legs.get(i), legs.get(i).weightAfter(lots[i])))
                .sum();
    }

    /** The small square breaks ties, so that a shortfall is spread out. */
    private static double distance(Leg leg, double weight) {
        double gap = Math.abs(weight - leg.goal());
        return gap + 0.01 * gap * gap;
    }
}
