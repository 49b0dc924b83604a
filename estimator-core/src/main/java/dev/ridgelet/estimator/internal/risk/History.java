package dev.ridgelet.estimator.internal.risk;

import dev.ridgelet.estimator.internal.linalg.Vectors;
import java.util.Arrays;

/** What the models with a long memory do alike. A history has a row for each day, oldest first, with gaps as NaN. */
final class History {
    private History() {}

    static double[][] lastDays(double[][] history, int days) {
        return Arrays.copyOfRange(history, Math.max(0, history.length - days), history.length);
    }

    /** A weight for each day, which is 1 for the last. */
    static double[] decay(int days, double halfLife) {
        return Vectors.of(days, t -> StrictMath.pow(0.5, (days - 1 - t) / halfLife));
    }

    /** The places without a return. */
    static int[] gaps(double[] day) {
        int count = 0;
        for (double value : day) {
            count += Double.isNaN(value) ? 1 : 0;
        }
        int[] places = new int[count];
        for (int i = day.length - 1; count > 0; i--) {
            if (Double.isNaN(day[i])) {
                places[--count] = i;
            }
        }
        return places;
    }

    static double[] withGapsAtTheMean(double[] day) {
        double sum = 0;
        int seen = 0;
        for (double value : day) {
            if (!Double.isNaN(value)) {
                sum += value;
                seen++;
            }
        }
        double[] filled = day.clone();
        for (int i = 0; i < day.length; i++) {
            if (Double.isNaN(day[i])) {
                filled[i] = seen == 0 ? 0 : sum / seen;
            }
        }
        return filled;
    }
}
