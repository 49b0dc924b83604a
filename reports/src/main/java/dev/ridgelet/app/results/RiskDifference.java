package dev.ridgelet.app.results;

import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * One series' annual volatility less another's, with a 95% interval.
 *
 * <p>The interval is that of a circular block bootstrap, which draws the same days from both series. Its blocks are a quarter
 * long, since calm and stormy days come in runs.
 */
public record RiskDifference(double estimate, double low, double high) {
    private static final int BLOCK_DAYS = 63;
    private static final int FEWEST_BLOCKS = 8;
    private static final int SHORTEST_BLOCK = 5;
    private static final int DRAWS = 2000;
    private static final long SEED = 1;

    /** For daily returns on the same days; empty if there are too few of them. */
    static Optional<RiskDifference> of(double[] returns, double[] base, int daysAYear) {
        int n = returns.length;
        int block = Math.min(BLOCK_DAYS, n / FEWEST_BLOCKS);
        if (block < SHORTEST_BLOCK) {
            return Optional.empty();
        }
        Sums own = new Sums(returns, daysAYear);
        Sums other = new Sums(base, daysAYear);
        Random random = new Random(SEED);
        double[] draws = IntStream.range(0, DRAWS)
                .mapToDouble(draw -> {
                    int[] starts = random.ints(n / block, 0, n).toArray();
                    return own.volatility(starts, block) - other.volatility(starts, block);
                })
                .sorted()
                .toArray();
        int[] whole = {0};
        return Optional.of(new RiskDifference(
                own.volatility(whole, n) - other.volatility(whole, n),
                draws[DRAWS / 40],
                draws[DRAWS - 1 - DRAWS / 40]));
    }

    /** Running sums over two rounds of the days, so that a block may wrap. */
    private static final class Sums {
        private final double[] values;
        private final double[] squares;

        private final int daysAYear;

        Sums(double[] returns, int daysAYear) {
            this.daysAYear = daysAYear;
            values = new double[2 * returns.length + 1];
            squares = new double[values.length];
            for (int t = 1; t < values.length; t++) {
                double value = returns[(t - 1) % returns.length];
                values[t] = values[t - 1] + value;
                squares[t] = squares[t - 1] + value * value;
            }
        }

        double volatility(int[] starts, int block) {
            double sum = 0;
            double square = 0;
            for (int start : starts) {
                sum += values[start + block] - values[start];
                square += squares[start + block] - squares[start];
            }
            double n = (double) starts.length * block;
            return Math.sqrt(daysAYear * Math.max(0, square - sum * sum / n) / (n - 1));
        }
    }
}
