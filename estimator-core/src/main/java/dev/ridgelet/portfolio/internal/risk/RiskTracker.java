package dev.ridgelet.portfolio.internal.risk;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.util.Arrays;

/** Daily volatility by EWMA, tail risk by filtered historical simulation, and drawdown. Not thread-safe. */
public final class RiskTracker {

    private static final double DECAY = 0.94;
    private static final int SAMPLE = 1000;
    private static final int SMALLEST_SAMPLE = 250;
    private static final double TAIL = 0.01;
    private static final double NORMAL_QUANTILE = 2.3263478740408408;
    private static final double NORMAL_SHORTFALL = 2.665214220345808;

    /** The forecast of tomorrow's squared return. */
    private double variance;
    /** The book's value over its highest so far. */
    private double shareOfPeak = 1;
    /** Returns over their forecast volatility, oldest first. */
    private double[] standardised = {};

    public RiskTracker copy() {
        RiskTracker copy = new RiskTracker();
        copy.variance = variance;
        copy.shareOfPeak = shareOfPeak;
        copy.standardised = standardised;
        return copy;
    }

    /** A rebalance makes a new book, so the average starts again from that book's forecast. */
    public void restart(double forecastVariance) {
        variance = forecastVariance;
    }

    void observe(double heldReturn) {
        if (variance > 0) {
            int from = standardised.length == SAMPLE ? 1 : 0;
            standardised = Arrays.copyOfRange(standardised, from, standardised.length + 1);
            standardised[standardised.length - 1] = heldReturn / Math.sqrt(variance);
        }
        variance = DECAY * variance + (1 - DECAY) * heldReturn * heldReturn;
        shareOfPeak = shareOfPeakAfter(shareOfPeak, heldReturn);
    }

    /** A book that was wiped out starts again, so its drawdown does too. */
    public static double shareOfPeakAfter(double shareOfPeak, double heldReturn) {
        return Math.min(1, Math.max(0, (shareOfPeak > 0 ? shareOfPeak : 1) * (1 + heldReturn)));
    }

    /** The same average over these returns alone, which are oldest first. */
    public static double averageSquare(double[] returns) {
        double sum = 0;
        double weight = 0;
        for (double value : returns) {
            sum = DECAY * sum + value * value;
            weight = DECAY * weight + 1;
        }
        return sum / weight;
    }

    public double variance() {
        return variance;
    }

    /** Annualised. */
    public double volatility(int daysAYear) {
        return Math.sqrt(daysAYear * variance);
    }

    public double drawdown() {
        return 1 - shareOfPeak;
    }

    /** Tomorrow's 99% value at risk and expected shortfall, as positive shares of the book. */
    public record Tail(double valueAtRisk, double expectedShortfall) {}

    public Tail tail() {
        double deviation = Math.sqrt(variance);
        if (standardised.length < SMALLEST_SAMPLE) {
            return new Tail(NORMAL_QUANTILE * deviation, NORMAL_SHORTFALL * deviation);
        }
        // A new draw falls below the k-th smallest of n with probability k/(n + 1).
        double rank = TAIL * (standardised.length + 1);
        int below = (int) rank;
        double[] worst = smallest(below + 1);
        double quantile = worst[below - 1] + (rank - below) * (worst[below] - worst[below - 1]);
        return new Tail(-quantile * deviation, -Arrays.stream(worst, 0, below).sum() / below * deviation);
    }

    private double[] smallest(int count) {
        double[] smallest = new double[count];
        Arrays.fill(smallest, Double.POSITIVE_INFINITY);
        for (double value : standardised) {
            if (value < smallest[count - 1]) {
                smallest[count - 1] = value;
                Arrays.sort(smallest);
            }
        }
        return smallest;
    }

    void writeTo(StoredWriter out) {
        out.writeDouble(variance);
        out.writeDouble(shareOfPeak);
        out.writeDoubles(standardised);
    }

    public static RiskTracker readFrom(StoredReader in) {
        RiskTracker risk = new RiskTracker();
        risk.variance = in.readDouble();
        risk.shareOfPeak = in.readDouble();
        risk.standardised = in.readDoubles();
        return risk;
    }
}
