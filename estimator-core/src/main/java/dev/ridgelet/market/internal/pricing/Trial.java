package dev.ridgelet.market.internal.pricing;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.market.internal.history.Marks;
import dev.ridgelet.market.internal.table.DayReturns;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * An instrument's corporate actions of one date, tried against its price.
 *
 * @param with the day's return, with the actions
 * @param without what the closes alone give
 */
record Trial(String instrument, double with, double without, List<Adjustment> actions) {
    static final String CAUSED = "caused by its ";

    /** How many times likelier another reading must be. */
    private static final double ODDS = 100;

    /** The least spread that is assumed for an instrument's own move, as a logarithm. */
    private static final double CALM = 0.015;

    /** On the eve of a merger, a share costs about what it will get. */
    private static final double MERGER_GAP = Math.log(1.25);

    private boolean isMerger() {
        return actions.stream().anyMatch(action -> action.kind() == InstrumentAction.Kind.MERGER);
    }

    /** Empty if the price bears the actions out. Otherwise a holding takes the return without them, unless that too is suspect and held. */
    Optional<SuspectMove> verdict(LocalDate date, DayReturns day) {
        double market = SuspectMove.median(day);
        double move = Math.log1p(with) - market;
        double plain = Math.log1p(without) - market;
        double reversed = plain
                - actions.stream()
                        .filter(action -> action.kind() == InstrumentAction.Kind.SPLIT)
                        .mapToDouble(action -> Math.log(action.size()))
                        .sum();
        if (isMerger()) {
            return found(
                    Math.abs(move - plain) > MERGER_GAP, date, Marks.Kind.REVERSAL, without, "the price does not show");
        }
        // Nearly every action is a small dividend, and is spared the search for the day's spread.
        boolean isOdd =
                Math.min(surprise(plain, CALM), surprise(reversed, CALM)) < surprise(move, CALM) - Math.log(ODDS);
        double spread = isOdd ? spread(day, market) : CALM;
        double bar = surprise(move, spread) - Math.log(ODDS);
        boolean isReversed = Math.abs(reversed) < Math.abs(plain);
        boolean isUnpriced =
                actions.stream().anyMatch(action -> action.kind().hasSuccessor() && Double.isNaN(action.price()));
        return found(
                        isReversed && surprise(reversed, spread) < bar,
                        date,
                        Marks.Kind.SUSPECT,
                        without,
                        "the price shows the other way round")
                .or(() -> found(
                        surprise(plain, spread) < bar, date, Marks.Kind.WITHHELD, without, "the price does not show"))
                .or(() -> found(isUnpriced, date, Marks.Kind.SUSPECT, with, "is left out for want of a close"));
    }

    private Optional<SuspectMove> found(boolean isFound, LocalDate date, Marks.Kind kind, double booked, String fault) {
        return Optional.of(fault)
                .filter(any -> isFound)
                .map(words -> new SuspectMove(
                        instrument,
                        with,
                        booked,
                        CAUSED + actions.stream().map(Adjustment::terms).collect(Collectors.joining(" and "))
                                + ", which " + words
                                + (with == booked ? "" : ": the closes alone give " + Phrases.percent(without)),
                        new Marks.Mark(kind, date)));
    }

    /** How unlikely a move is, as a logarithm, by Student's t with four degrees of freedom. */
    private static double surprise(double move, double spread) {
        return 2.5 * Math.log1p(move * move / (4 * spread * spread));
    }

    /** In a handful of instruments, the odd ones would set the spread. */
    private static double spread(DayReturns day, double market) {
        double[] sizes = Arrays.stream(day.values())
                .map(value -> Math.abs(Math.log1p(value) - market))
                .sorted()
                .toArray();
        return sizes.length < 5 ? CALM : Math.max(CALM, 1.5 * sizes[(sizes.length - 1) / 2]);
    }
}
