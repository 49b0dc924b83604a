package dev.ridgelet.estimator.internal.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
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
    public void nameBound(int i, boolean isUpper, Set<String> names) {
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
}
