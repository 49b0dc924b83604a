package dev.ridgelet.market.internal.table;

import java.util.Arrays;

/**
 * A number or a word for each row of a {@link Table}. A row without one has NaN, or the empty word. The arrays are shared, and
 * not to be changed.
 *
 * @param numbers empty in a column of words
 * @param words empty in a column of numbers
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Column(String name, double[] numbers, String[] words) {
    /** The simple return as a decimal, as the feed sent it. */
    public static final String RETURN = "return";

    public static final String CLOSE = "close";

    /** 1 where the last return that was sent was impossible. */
    public static final String REFUSED = "refused";

    /** The day's return, where closes or corporate actions make it more than what was sent. */
    public static final String EARNED = "earned";

    private static final double[] NO_NUMBERS = {};
    private static final String[] NO_WORDS = {};

    public static Column of(String name, double[] numbers) {
        return new Column(name, numbers, NO_WORDS);
    }

    public static Column of(String name, String[] words) {
        return new Column(name, NO_NUMBERS, words);
    }

    public boolean has(int row) {
        return words.length > 0 ? !words[row].isEmpty() : !Double.isNaN(numbers[row]);
    }

    /** A {@link Double} or a {@link String}. */
    public Object value(int row) {
        return words.length > 0 ? words[row] : (Object) numbers[row];
    }

    boolean hasAny() {
        for (double number : numbers) {
            if (!Double.isNaN(number)) {
                return true;
            }
        }
        for (String word : words) {
            if (!word.isEmpty()) {
                return true;
            }
        }
        return false;
    }

    /** These rows, in this order. Row −1 has no value. */
    Column at(int[] rows) {
        if (words.length > 0) {
            String[] chosen = new String[rows.length];
            Arrays.setAll(chosen, k -> rows[k] < 0 ? "" : words[rows[k]]);
            return of(name, chosen);
        }
        double[] chosen = new double[rows.length];
        pick(numbers, rows, chosen, 0);
        return of(name, chosen);
    }

    /** Writes the numbers of these rows into an array, from a place on. A negative row gives NaN. */
    static void pick(double[] numbers, int[] rows, double[] to, int from) {
        for (int k = 0; k < rows.length; k++) {
            to[from + k] = rows[k] < 0 ? Double.NaN : numbers[rows[k]];
        }
    }
}
