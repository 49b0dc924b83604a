package dev.ridgelet.estimator;

import dev.ridgelet.estimator.internal.linalg.Cholesky;
import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.methods.Ridge;
import dev.ridgelet.estimator.internal.methods.Ridgelet2;
import dev.ridgelet.estimator.internal.risk.DenseTarget;
import dev.ridgelet.estimator.internal.risk.LowRankTarget;
import dev.ridgelet.estimator.internal.risk.Target;
import dev.ridgelet.internal.Phrases;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A caller's own Ω for {@link Estimators#ridgelet}: a positive-definite covariance of daily returns. Its instruments are
 * matched to a window's by their order, unless it is given {@linkplain #withNames names}. Immutable.
 */
public final class RiskModel {
    private final Target target;
    private final int size;

    /** Each instrument's place by its name; empty for a model without names. */
    private final Map<String, Integer> places;

    private RiskModel(Target target, int size, Map<String, Integer> places) {
        this.target = target;
        this.size = size;
        this.places = places;
    }

    /** Uncorrelated instruments with these daily variances. */
    public static RiskModel diagonal(double[] variances) {
        return factors(new double[0][], variances);
    }

    /**
     * BBᵀ plus a diagonal, which is never multiplied out.
     *
     * @param loadings one row for each uncorrelated factor of unit variance, and one column per instrument
     */
    public static RiskModel factors(double[][] loadings, double[] specificVariances) {
        int n = specificVariances.length;
        if (!Arrays.stream(specificVariances).allMatch(variance -> variance > 0 && Double.isFinite(variance))) {
            throw new IllegalArgumentException("every variance must be positive and finite");
        }
        return new RiskModel(LowRankTarget.of(specificVariances.clone(), checkedCopy(loadings, n)), n, Map.of());
    }

    /** A full matrix. */
    public static RiskModel of(double[][] covariance) {
        double[][] matrix = checkedCopy(covariance, covariance.length);
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < i; j++) {
                if (Math.abs(matrix[i][j] - matrix[j][i]) > 1e-10 * Math.sqrt(matrix[i][i] * matrix[j][j])) {
                    throw new IllegalArgumentException("covariance is not symmetric at row " + i + ", column " + j);
                }
            }
        }
        Cholesky factor = Cholesky.tryOf(matrix)
                .orElseThrow(() -> new IllegalArgumentException("covariance is not positive definite"));
        return new RiskModel(DenseTarget.factorised(matrix, factor), matrix.length, Map.of());
    }

    /** The Ω̂ that Ridgelet2 would choose on this sample, for use on another. It takes the sample's names, if any. */
    public static RiskModel poet(ReturnWindow sample) {
        RiskModel model = new RiskModel(
                Ridgelet2.hard(Ridge.TAU).fit(sample.sample()).whole().form().omega(), sample.instruments(), Map.of());
        return sample.names().isEmpty()
                ? model
                : model.withNames(IntStream.range(0, model.size)
                        .mapToObj(sample::qualifiedName)
                        .toList());
    }

    /**
     * A copy whose instruments are matched to a window's by name. Use this in a portfolio, whose universe changes from one
     * rebalance to the next. The model may cover more instruments than a window, in any order. If it lacks one of the
     * window's, there is no estimate.
     *
     * @param names one for each of the model's instruments, as {@code NAME} or {@code MARKET:NAME}
     */
    public RiskModel withNames(List<String> names) {
        if (names.size() != size) {
            throw new IllegalArgumentException("there are " + names.size() + " names for " + size + " instruments");
        }
        Map<String, Integer> named = new HashMap<>();
        for (String name : names) {
            if (named.put(name, named.size()) != null) {
                throw new IllegalArgumentException("the name " + name + " is given twice");
            }
        }
        return new RiskModel(target, size, named);
    }

    private static double[][] checkedCopy(double[][] rows, int columns) {
        return Matrices.ofRows(rows.length, k -> {
            if (rows[k].length != columns || !Arrays.stream(rows[k]).allMatch(Double::isFinite)) {
                throw new IllegalArgumentException("row " + k + " must have " + columns + " finite numbers");
            }
            return rows[k].clone();
        });
    }

    Target targetFor(ReturnWindow window) {
        if (!places.isEmpty()) {
            return target.restrictedTo(placesOf(window));
        }
        if (window.instruments() != size) {
            throw new EstimationException(
                    "the risk model has " + size + " instruments and the window has " + window.instruments());
        }
        return target;
    }

    private int[] placesOf(ReturnWindow window) {
        if (window.names().isEmpty()) {
            throw new EstimationException(
                    "the risk model has names and the window has none. Give it some with withNames");
        }
        int[] found = new int[window.instruments()];
        List<String> missing = new ArrayList<>();
        BitSet taken = new BitSet();
        for (int i = 0; i < found.length; i++) {
            Integer place = places.getOrDefault(
                    window.qualifiedName(i), places.get(window.names().get(i)));
            if (place == null) {
                missing.add(window.qualifiedName(i));
            } else if (taken.get(place)) {
                throw new EstimationException("the risk model's "
                        + window.names().get(i) + " fits more than one instrument. Name each as MARKET:NAME");
            } else {
                taken.set(place);
                found[i] = place;
            }
        }
        if (!missing.isEmpty()) {
            throw new EstimationException("the risk model lacks " + Phrases.list(missing));
        }
        return found;
    }
}
