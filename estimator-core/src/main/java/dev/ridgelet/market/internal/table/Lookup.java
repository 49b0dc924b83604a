package dev.ridgelet.market.internal.table;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the same instruments on day after day. Days with the same instruments share their array of names, so the names are compared only
 * when that changes. Thread-safe.
 */
public final class Lookup {

    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    private record Found(String[] among, int[] places) {}

    private final List<String> names;
    private volatile @Nullable Found last;

    /** The names may be in any order, though it is quickest if they are sorted. */
    public Lookup(List<String> names) {
        this.names = names;
    }

    public List<String> names() {
        return names;
    }

    /** Writes each instrument's return, or NaN, from a place of an array on. Gives the place after them. */
    public int copy(DayReturns day, double[] to, int from) {
        Column.pick(day.values(), rowsAmong(day.instruments()), to, from);
        return from + names.size();
    }

    /** Each instrument's return, or NaN. */
    public double[] in(DayReturns day) {
        double[] returns = new double[names.size()];
        copy(day, returns, 0);
        return returns;
    }

    /** Each instrument's number in a column of a sorted table, or NaN. */
    public double[] in(Table table, String column) {
        double[] numbers = new double[names.size()];
        if (table.numbers(column).length == 0) {
            Arrays.fill(numbers, Double.NaN);
        } else {
            Column.pick(table.numbers(column), rowsAmong(table.instruments()), numbers, 0);
        }
        return numbers;
    }

    @SuppressWarnings("ReferenceEquality") // The same array is what makes it quick.
    private int[] rowsAmong(String[] sorted) {
        Found found = last;
        if (found == null || found.among != sorted) {
            found = new Found(sorted, find(sorted));
            last = found;
        }
        return found.places;
    }

    private int[] find(String[] sorted) {
        int[] rows = new int[names.size()];
        int next = 0;
        for (int i = 0; i < rows.length; i++) {
            String name = names.get(i);
            rows[i] = next < sorted.length && sorted[next].equals(name) ? next : Arrays.binarySearch(sorted, name);
            next = rows[i] < 0 ? next : rows[i] + 1;
        }
        return rows;
    }
}
