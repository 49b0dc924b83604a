package dev.ridgelet.market.internal.pricing;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.internal.history.DatedTable;
import dev.ridgelet.market.internal.history.Marks;
import dev.ridgelet.market.internal.table.DayReturns;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * A return that is more likely a fault of the feed than a move of the market.
 *
 * @param cause in a user's words
 * @param booked what a holding takes in its place, if it ends a move that was held or an action causes it
 * @param mark how it is treated if the market holds such moves
 */
record SuspectMove(String instrument, double value, double booked, String cause, Marks.Mark mark) {
    private static final List<Integer> SPLITS = List.of(2, 3, 4, 5, 10, 20);
    private static final List<Integer> UNITS = List.of(100, 1000);

    // The sizes below are logarithms of a price's growth.
    /** How far the median instrument may move on an ordinary day. */
    private static final double ORDINARY = 0.03;
    /** How far a stock may move on its own on the day of a split. */
    private static final double NEAR_SPLIT = 0.05;

    private static final double NEAR_UNIT = 0.25;
    private static final double SPIKE = Math.log(1.5);
    /** What may be left of a spike the day after. */
    private static final double UNDONE = 0.1;

    /** Just above the franc's leap of 15 January 2015. */
    private static final double MOVE_OF_A_RATE = 0.16;

    /** Nothing smaller is looked at, which spares nearly every day the work. */
    private static final double LEAST_RETURN = 0.25;

    /**
     * The suspect moves of a date, by instrument.
     *
     * @param before the closed date before it
     * @param held by the names of this date
     * @param isExplained the instruments to pass over
     */
    static List<SuspectMove> among(
            LocalDate date,
            DayReturns day,
            Optional<DatedTable> before,
            Map<String, DatedTable.Held> held,
            Predicate<String> isExplained) {
        List<SuspectMove> found = new ArrayList<>(0);
        double market = Double.NaN;
        double[] values = day.values();
        for (int i = nextLarge(values, 0); i < values.length; i = nextLarge(values, i + 1)) {
            String name = day.instruments()[i];
            double value = values[i];
            if (!isExplained.test(name)) {
                market = Double.isNaN(market) ? median(day) : market;
                double own = Math.log1p(value) - market;
                boolean isOrdinary = Math.abs(market) < ORDINARY;
                Optional.ofNullable(held.get(name))
                        .flatMap(earlier -> endOfHeld(name, value, earlier))
                        .or(() -> before.flatMap(earlier -> reversal(name, value, own, earlier)))
                        .or(() -> likeness(own, isOrdinary)
                                .map(words -> new SuspectMove(
                                        name, value, value, words, new Marks.Mark(Marks.Kind.SUSPECT, date))))
                        .ifPresent(found::add);
            }
        }
        return found;
    }

    private static int nextLarge(double[] returns, int from) {
        int next = from;
        while (next < returns.length && !(Math.abs(returns[next]) > LEAST_RETURN)) {
            next++;
        }
        return next;
    }

    /** The same for exchange rates. Any large move is suspect, since a pair that is the wrong way round looks like no split. */
    static List<SuspectMove> amongRates(
            LocalDate date, DayReturns day, Map<String, DatedTable.Held> held, Predicate<String> isExplained) {
        return day.rows().stream()
                .filter(row ->
                        Math.abs(Math.log1p(row.value())) > MOVE_OF_A_RATE && !isExplained.test(row.instrument()))
                .map(row -> Optional.ofNullable(held.get(row.instrument()))
                        .flatMap(earlier -> endOfHeld(row.instrument(), row.value(), earlier))
                        .orElseGet(() -> new SuspectMove(
                                row.instrument(),
                                row.value(),
                                row.value(),
                                "like a rate that is the wrong way round",
                                new Marks.Mark(Marks.Kind.SUSPECT, date))))
                .toList();
    }

    /** A holding that did not take the way up must not take the way back alone, however many days lie between them. */
    private static Optional<SuspectMove> endOfHeld(String name, double value, DatedTable.Held earlier) {
        double both = (1 + earlier.value()) * (1 + value) - 1;
        return Math.abs(Math.log1p(both)) < Math.abs(Math.log1p(earlier.value())) / 2
                ? Optional.of(ending(name, value, both, earlier.date()))
                : Optional.empty();
    }

    private static SuspectMove ending(String name, double value, double booked, LocalDate since) {
        return new SuspectMove(
                name,
                value,
                booked,
                "like the end of a bad price on " + since,
                new Marks.Mark(Marks.Kind.REVERSAL, since));
    }

    private static Optional<String> likeness(double own, boolean isOrdinary) {
        return near(UNITS, own, NEAR_UNIT)
                .map(factor -> "like a change of unit by " + factor)
                .or(() -> near(SPLITS, own, NEAR_SPLIT)
                        .filter(factor -> isOrdinary)
                        .map(factor -> "like a split of " + (own < 0 ? factor + " for 1" : "1 for " + factor)));
    }

    private static Optional<Integer> near(List<Integer> factors, double own, double tolerance) {
        return factors.stream()
                .filter(factor -> Math.abs(Math.abs(own) - Math.log(factor)) < tolerance)
                .findFirst();
    }

    private static Optional<SuspectMove> reversal(String name, double value, double own, DatedTable earlier) {
        if (earlier.details().marks().marks().containsKey(name)) {
            return Optional.empty();
        }
        double spike = Math.log1p(earlier.returns().valueOf(name)) - median(earlier.returns());
        return Math.abs(spike) > SPIKE && Math.abs(spike + own) < UNDONE
                ? Optional.of(ending(name, value, value, earlier.version().date()))
                : Optional.empty();
    }

    static double median(DayReturns day) {
        double[] sorted = day.values().clone();
        Arrays.sort(sorted);
        return sorted.length < 3 ? 0 : Math.log1p(sorted[sorted.length / 2]);
    }

    boolean isFromAction() {
        return cause.startsWith(Trial.CAUSED);
    }

    @Override
    public String toString() {
        return instrument + " " + Phrases.percent(value) + " (" + cause + ")";
    }
}
