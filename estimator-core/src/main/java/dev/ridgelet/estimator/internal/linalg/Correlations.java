package dev.ridgelet.estimator.internal.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A sparse correlation matrix: a graph of instruments, with a correlation on each edge and 1 on the diagonal. */
public final class Correlations {
    /** The edges of instrument i are those from {@code start[i]} up to {@code start[i + 1]}. Each is held twice. */
    private final int[] start;

    private final int[] neighbour;
    private final double[] correlation;

    private Correlations(int[] start, int[] neighbour, double[] correlation) {
        this.start = start;
        this.neighbour = neighbour;
        this.correlation = correlation;
    }

    int size() {
        return start.length - 1;
    }

    public int pairs() {
        return start[size()] / 2;
    }

    /** The largest sum of absolute correlations in a row. No eigenvalue is further than that from 1. */
    public double largestRowSum() {
        double largest = 0;
        for (int i = 0; i < size(); i++) {
            double sum = 0;
            for (int edge = start[i]; edge < start[i + 1]; edge++) {
                sum += Math.abs(correlation[edge]);
            }
            largest = Math.max(largest, sum);
        }
        return largest;
    }

    private int degree(int i) {
        return start[i + 1] - start[i];
    }

    /** C v. */
    public double[] times(double[] v) {
        double[] product = new double[v.length];
        for (int i = 0; i < product.length; i++) {
            double sum = v[i];
            for (int edge = start[i]; edge < start[i + 1]; edge++) {
                sum += correlation[edge] * v[neighbour[edge]];
            }
            product[i] = sum;
        }
        return product;
    }

    /** Some instruments, and the correlations among them by their places in {@code members}. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    public record Component(int[] members, Correlations correlations) {}

    /** The groups of two or more instruments that edges connect. C is block diagonal in them. */
    public List<Component> components() {
        List<Component> components = new ArrayList<>();
        int[] place = new int[size()];
        boolean[] seen = new boolean[size()];
        int[] queue = new int[size()];
        for (int root = 0; root < size(); root++) {
            if (seen[root] || degree(root) == 0) {
                continue;
            }
            seen[root] = true;
            queue[0] = root;
            int length = 1;
            for (int head = 0; head < length; head++) {
                for (int edge = start[queue[head]]; edge < start[queue[head] + 1]; edge++) {
                    if (!seen[neighbour[edge]]) {
                        seen[neighbour[edge]] = true;
                        queue[length++] = neighbour[edge];
                    }
                }
            }
            // Furthest from the root first: factorising a tree in that order makes no new non-zeros.
            int[] members = new int[length];
            for (int k = 0; k < length; k++) {
                members[k] = queue[length - 1 - k];
            }
            components.add(new Component(members, restrictedTo(members, place)));
        }
        return components;
    }

    /** The correlations among these instruments, numbered by their places in the array. */
    public Correlations restrictedTo(int[] instruments) {
        int[] place = new int[size()];
        Arrays.fill(place, -1);
        return restrictedTo(instruments, place);
    }

    /** @param place negative for each neighbour that is not among the instruments; the rest is overwritten */
    private Correlations restrictedTo(int[] instruments, int[] place) {
        int edges = 0;
        for (int k = 0; k < instruments.length; k++) {
            place[instruments[k]] = k;
            edges += degree(instruments[k]);
        }
        Builder restricted = new Builder(instruments.length, edges / 2);
        for (int k = 0; k < instruments.length; k++) {
            for (int edge = start[instruments[k]]; edge < start[instruments[k] + 1]; edge++) {
                if (place[neighbour[edge]] > k) {
                    restricted.add(k, place[neighbour[edge]], correlation[edge]);
                }
            }
        }
        return restricted.build();
    }

    /** The whole matrix, with {@code diagonal} in place of 1. */
    public double[][] dense(double diagonal) {
        double[][] matrix = new double[size()][size()];
        for (int i = 0; i < matrix.length; i++) {
            matrix[i][i] = diagonal;
            for (int edge = start[i]; edge < start[i + 1]; edge++) {
                matrix[i][neighbour[edge]] = correlation[edge];
            }
        }
        return matrix;
    }

    /** Collects each pair once, in any order. */
    public static final class Builder {
        private final int[] first;
        private final int[] second;
        private final double[] value;
        private final int[] start;
        private int count;

        public Builder(int instruments, int pairs) {
            first = new int[pairs];
            second = new int[pairs];
            value = new double[pairs];
            start = new int[instruments + 1];
        }

        public void add(int i, int j, double correlation) {
            first[count] = i;
            second[count] = j;
            value[count++] = correlation;
            start[i + 1]++;
            start[j + 1]++;
        }

        public Correlations build() {
            for (int i = 1; i < start.length; i++) {
                start[i] += start[i - 1];
            }
            int[] next = start.clone();
            int[] neighbour = new int[2 * count];
            double[] correlation = new double[2 * count];
            for (int k = 0; k < count; k++) {
                neighbour[next[first[k]]] = second[k];
                correlation[next[first[k]]++] = value[k];
                neighbour[next[second[k]]] = first[k];
                correlation[next[second[k]]++] = value[k];
            }
            return new Correlations(start, neighbour, correlation);
        }
    }
}
