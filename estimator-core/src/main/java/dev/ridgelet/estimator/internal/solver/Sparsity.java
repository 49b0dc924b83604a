package dev.ridgelet.estimator.internal.solver;

import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The two limits that are not convex: each weight is 0 or at least so large, and only so many are not 0.
 *
 * @param least for each instrument; 0 if any size will do
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record Sparsity(String leastName, double[] least, String mostName, int most) {
    public static Sparsity none(int instruments) {
        return new Sparsity("", new double[instruments], "", Integer.MAX_VALUE);
    }

    /** Whether it can rule out any weights. */
    public boolean isSet() {
        return most < least.length || Vectors.largest(least) > 0;
    }

    boolean isDust(int i, double weight, double tolerance) {
        return weight != 0 && Math.abs(weight) < least[i] - tolerance;
    }

    /** How many holdings there are too many. */
    int excess(double[] weights) {
        return Math.max(
                0, (int) Arrays.stream(weights).filter(weight -> weight != 0).count() - most);
    }

    /** The names of those that the weights miss, sorted. */
    public Set<String> brokenBy(double[] weights, double tolerance) {
        Set<String> names = new TreeSet<>();
        if (IntStream.range(0, weights.length).anyMatch(i -> isDust(i, weights[i], tolerance))) {
            names.add(leastName);
        }
        if (excess(weights) > 0) {
            names.add(mostName);
        }
        return names;
    }

    /** A convex region that holds every answer, and has lost the stretches beside 0 wherever they are at an end of a range. */
    Region tighten(Region region) {
        List<Region.Narrowing> narrowings = new ArrayList<>();
        for (int i = 0; i < least.length; i++) {
            double min = region.lower(i) > 0 ? least[i] : region.lower(i) > -least[i] ? 0 : -Region.UNBOUNDED;
            double max = region.upper(i) < 0 ? -least[i] : region.upper(i) < least[i] ? 0 : Region.UNBOUNDED;
            narrowings.add(new Region.Narrowing(leastName, i, min, max));
        }
        Region narrowed = region.narrowed(narrowings);
        // A weight is at most its upper bound, so Σwᵢ/upperᵢ is at most the number of holdings.
        double[] perWeight = Vectors.of(least.length, i -> narrowed.upper(i) > 0 ? 1 / narrowed.upper(i) : 0);
        double scale = Vectors.largest(perWeight);
        return most < least.length && scale > 0
                ? narrowed.with(Inequality.linear(mostName, Vectors.scaled(1 / scale, perWeight), most / scale))
                : narrowed;
    }
}
