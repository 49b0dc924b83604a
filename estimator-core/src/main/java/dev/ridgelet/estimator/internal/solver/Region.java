package dev.ridgelet.estimator.internal.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The weights that some constraints allow: a lower and an upper bound on each, and inequalities on all. Immutable. */
public final class Region {
    /** How far a published weight may be from meeting a constraint. */
    static final double TOLERANCE = 1e-10;

    /** The bounds of an instrument that has none. Finite, so that infeasibility always has a proof. */
    public static final double UNBOUNDED = 1e4;

    private final double[] lower;
    private final double[] upper;
    private final @Nullable String[] lowerNames;
    private final @Nullable String[] upperNames;
    private final List<Inequality> inequalities;

    /** A bound's name is null where there is no bound. */
    public Region(
            double[] lower,
            double[] upper,
            @Nullable String[] lowerNames,
            @Nullable String[] upperNames,
            List<Inequality> inequalities) {
        this.lower = lower.clone();
        this.upper = upper.clone();
        this.lowerNames = lowerNames.clone();
        this.upperNames = upperNames.clone();
        this.inequalities = List.copyOf(inequalities);
    }

    public int instruments() {
        return lower.length;
    }

    public double lower(int i) {
        return lower[i];
    }

    public double upper(int i) {
        return upper[i];
    }

    /** This region without one of its inequalities. */
    Region without(Inequality dropped) {
        List<Inequality> rest = new ArrayList<>(inequalities);
        rest.remove(dropped);
        return new Region(lower, upper, lowerNames, upperNames, rest);
    }

    List<Inequality> inequalities() {
        return inequalities;
    }

    /** Adds the name of instrument i's upper or lower bound, if it has one. */
    void nameBound(int i, boolean isUpper, Set<String> names) {
        String name = isUpper ? upperNames[i] : lowerNames[i];
        if (name != null) {
            names.add(name);
        }
    }

    boolean areMetBy(double[] weights) {
        for (int i = 0; i < weights.length; i++) {
            if ((lowerNames[i] != null && weights[i] < lower[i]) || (upperNames[i] != null && weights[i] > upper[i])) {
                return false;
            }
        }
        return inequalities.stream().noneMatch(inequality -> inequality.excess(weights) > TOLERANCE);
    }

    /** The names of the constraints that the weights miss by more than the tolerance, sorted. */
    public Set<String> brokenBy(double[] weights, double tolerance) {
        Set<String> names = new TreeSet<>();
        for (int i = 0; i < weights.length; i++) {
            if (!(weights[i] >= lower[i] - tolerance)) {
                nameBound(i, false, names);
            }
            if (!(weights[i] <= upper[i] + tolerance)) {
                nameBound(i, true, names);
            }
        }
        inequalities.stream()
                .filter(inequality -> !(inequality.excess(weights) <= tolerance))
                .forEach(inequality -> names.add(inequality.name()));
        return names;
    }

    /** This region with one more inequality. */
    Region with(Inequality added) {
        return new Region(
                lower,
                upper,
                lowerNames,
                upperNames,
                Stream.concat(inequalities.stream(), Stream.of(added)).toList());
    }

    /** Keeps one weight within a range too. */
    record Narrowing(String name, int instrument, double min, double max) {}

    Region narrowed(List<Narrowing> narrowings) {
        Region copy = new Region(lower, upper, lowerNames, upperNames, inequalities);
        for (Narrowing one : narrowings) {
            int i = one.instrument;
            if (one.min > copy.lower[i]) {
                copy.lower[i] = one.min;
                copy.lowerNames[i] = one.name;
            }
            if (one.max < copy.upper[i]) {
                copy.upper[i] = one.max;
                copy.upperNames[i] = one.name;
            }
        }
        return copy;
    }

    /** The names of the instrument's own bounds that this weight is on, sorted. */
    public Set<String> boundsAt(int i, double weight, double tolerance) {
        Set<String> names = new TreeSet<>();
        if (Math.abs(weight - lower[i]) <= tolerance) {
            nameBound(i, false, names);
        }
        if (Math.abs(weight - upper[i]) <= tolerance) {
            nameBound(i, true, names);
        }
        return names;
    }
}
