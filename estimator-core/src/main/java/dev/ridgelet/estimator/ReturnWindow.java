package dev.ridgelet.estimator;

import dev.ridgelet.estimator.internal.methods.Sample;
import dev.ridgelet.internal.Internal;
import dev.ridgelet.portfolio.Instrument;
import java.util.Arrays;
import java.util.List;

/** Simple daily returns as decimals: the T days to estimate from, and any history before them. Immutable. */
public final class ReturnWindow {

    /** The shortest window: each of five folds then holds out two days. */
    public static final int MIN_DAYS = 10;

    private final Sample sample;

    private final List<String> names;
    private final List<String> markets;
    private final double[] holdings;

    private ReturnWindow(Sample sample, List<String> names, List<String> markets, double[] holdings) {
        this.sample = sample;
        this.names = names;
        this.markets = markets;
        this.holdings = holdings;
    }

    /** A window of all the given days. See {@link #lastDaysOf}. */
    public static ReturnWindow of(double[][] returns) {
        return lastDaysOf(returns, returns.length);
    }

    /**
     * A window of the last {@code days} rows, with the earlier rows as history.
     *
     * @param returns one row per day, oldest first, and one column per instrument. NaN is a gap, which counts as 0 in
     *     the window.
     */
    public static ReturnWindow lastDaysOf(double[][] returns, int days) {
        if (days < MIN_DAYS || days > returns.length) {
            throw new IllegalArgumentException("a window needs at least " + MIN_DAYS
                    + " days and a row for each; found " + days + " days and " + returns.length + " rows");
        }
        int instruments = returns[0].length;
        if (instruments < 2) {
            throw new IllegalArgumentException("a window needs at least 2 instruments; found " + instruments);
        }
        double[][] history = new double[returns.length][];
        double[][] x = new double[days][];
        for (int t = 0; t < returns.length; t++) {
            history[t] = checkedCopy(returns[t], t, instruments);
        }
        Arrays.setAll(x, t -> withoutGaps(history[history.length - days + t]));
        return new ReturnWindow(new Sample(history, x), List.of(), List.of(), new double[instruments]);
    }

    private static double[] checkedCopy(double[] row, int t, int instruments) {
        if (row.length != instruments) {
            throw new IllegalArgumentException(
                    "row " + t + " has " + row.length + " returns; row 0 has " + instruments);
        }
        for (int i = 0; i < instruments; i++) {
            if (Double.isInfinite(row[i])) {
                throw new IllegalArgumentException("row " + t + ", column " + i + " is " + row[i]);
            }
        }
        return row.clone();
    }

    private static double[] withoutGaps(double[] row) {
        double[] filled = row;
        for (int i = 0; i < row.length; i++) {
            if (Double.isNaN(row[i])) {
                filled = filled == row ? row.clone() : filled;
                filled[i] = 0;
            }
        }
        return filled;
    }

    /** T. */
    public int days() {
        return sample.days();
    }

    /** N. */
    public int instruments() {
        return sample.instruments();
    }

    /** A copy of one day's returns, with gaps as 0. Day 0 is the window's oldest. */
    public double[] day(int day) {
        return sample.x()[day].clone();
    }

    /** How many days there are in all: the window's, and any before it. See {@link Estimator#historyDays}. */
    public int historyDays() {
        return sample.history().length;
    }

    /** A copy of one day's returns, with gaps as NaN. Day 0 is the oldest of all, and the last T days are the window. */
    public double[] historyDay(int day) {
        return sample.history()[day].clone();
    }

    /** A copy in which the instruments have these names, in the order of the columns. */
    public ReturnWindow withNames(List<String> names) {
        return new ReturnWindow(sample, List.copyOf(oneEach("names", names)), markets, holdings);
    }

    /** A copy in which the instruments belong to these markets. Two markets may use the same name. */
    public ReturnWindow withMarkets(List<String> markets) {
        return new ReturnWindow(sample, names, List.copyOf(oneEach("markets", markets)), holdings);
    }

    /** A copy in which the book holds these weights. */
    public ReturnWindow withHoldings(double[] weights) {
        if (weights.length != instruments() || !Arrays.stream(weights).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("holdings must be " + instruments() + " finite weights");
        }
        return new ReturnWindow(sample, names, markets, weights.clone());
    }

    private List<String> oneEach(String what, List<String> list) {
        if (list.size() != instruments()) {
            throw new IllegalArgumentException(
                    "there are " + list.size() + " " + what + " for " + instruments() + " instruments");
        }
        return list;
    }

    /** Each instrument's name; an empty list if none were given. A portfolio always gives them. */
    public List<String> names() {
        return names;
    }

    /** Each instrument's market; an empty list if none were given. A portfolio always gives them. */
    public List<String> markets() {
        return markets;
    }

    /**
     * A copy of the weights that the book holds before this rebalance, drifted to the window's last day. They are all 0 at
     * a first rebalance. A holding that is no longer eligible is not in the window, so they need not sum to 1.
     */
    public double[] holdings() {
        return holdings.clone();
    }

    /** A copy on which built-in estimators keep their risk models, as they do on copies of it. Not for new use. */
    @Internal
    public ReturnWindow shared() {
        return new ReturnWindow(sample.shared(), names, markets, holdings);
    }

    /** Has a built-in estimator make its risk models now, for a {@linkplain #shared shared} window to keep. Not for new use. */
    @Internal
    public void prepareFor(Estimator estimator) {
        if (estimator instanceof CrossValidated builtIn) {
            builtIn.method().apply(this).makeFolds();
            // The shares of risk will need it.
            sample.spectrum().factorCount();
        }
    }

    /** {@code MARKET:NAME}, or the name alone if there are no markets. */
    String qualifiedName(int instrument) {
        return new Instrument(markets.isEmpty() ? "" : markets.get(instrument), names.get(instrument)).qualifiedName();
    }

    Sample sample() {
        return sample;
    }
}
