package dev.ridgelet.estimator.internal.risk;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** A growing list of pairs of instruments, each with its residual covariance σᵢⱼ and the spread √θᵢⱼ of that. */
public final class ResidualPairs {
    private int[] instruments = new int[64];
    private double[] moments = new double[64];
    private int size;

    void add(int i, int j, double sigma, double rootTheta) {
        if (2 * size == instruments.length) {
            instruments = Arrays.copyOf(instruments, 4 * size);
            moments = Arrays.copyOf(moments, 4 * size);
        }
        instruments[2 * size] = i;
        instruments[2 * size + 1] = j;
        moments[2 * size] = sigma;
        moments[2 * size + 1] = rootTheta;
        size++;
    }

    void addAll(ResidualPairs other) {
        for (int k = 0; k < other.size; k++) {
            add(other.first(k), other.second(k), other.sigma(k), other.rootTheta(k));
        }
    }

    /** Keeps the pairs whose numbers pass, in their order. */
    void retain(IntPredicate keep) {
        int before = size;
        size = 0;
        for (int k = 0; k < before; k++) {
            if (keep.test(k)) {
                add(first(k), second(k), sigma(k), rootTheta(k));
            }
        }
    }

    int size() {
        return size;
    }

    int first(int pair) {
        return instruments[2 * pair];
    }

    int second(int pair) {
        return instruments[2 * pair + 1];
    }

    double sigma(int pair) {
        return moments[2 * pair];
    }

    double rootTheta(int pair) {
        return moments[2 * pair + 1];
    }
}
